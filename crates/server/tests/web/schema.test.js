// Schemathesis makes requests from the OpenAPI document, and holds the replies against it.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { test } from "node:test";

import { serve, temporaryFolder } from "./harness.js";

test("no request gets a 5xx, or a reply outside the schema", async () => {
  const { url } = await serve("--demo", "--time-limit", "1");
  const config = fileURLToPath(new URL("schemathesis.toml", import.meta.url));
  const flags = ["--config-file", config, "run", `${url}/openapi.json`];
  const run = spawn("schemathesis", flags, { cwd: temporaryFolder(), stdio: ["ignore", "pipe", "inherit"] });
  const [report, [status]] = await Promise.all([run.stdout.toArray(), once(run, "close")]);
  assert.equal(status, 0, report.join(""));

  // Refusals alone would leave the replies' schemas untested.
  const metrics = await (await fetch(`${url}/metrics`)).text();
  for (const route of Object.keys((await (await fetch(`${url}/openapi.json`)).json()).paths)) {
    assert.ok(metrics.includes(`route="${route}",status="200"`), `${route} never answered`);
  }
});
