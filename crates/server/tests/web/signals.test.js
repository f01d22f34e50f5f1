// The server as a process: reloading and stopping.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { connect } from "node:net";
import { once } from "node:events";
import { test } from "node:test";

import { FROM, TIME, TO, buildTown, serve, temporaryFolder } from "./harness.js";

test("SIGHUP loads a good snapshot, keeps the old one for a bad one, and drops no request", async () => {
  const folder = temporaryFolder();
  const graph = buildTown(folder, "Zebra Old");
  const { url, child, logged } = await serve("-g", graph);
  const name = async () => (await (await fetch(`${url}/v1/places?q=zebra`)).json()).places[0].name;
  assert.equal(await name(), "Zebra Old");
  buildTown(folder, "Zebra New");

  const statuses = new Set();
  let busy = true;
  const traffic = Array.from({ length: 4 }, async () => {
    while (busy) {
      const response = await fetch(`${url}/v1/plan?from=${FROM}&to=${TO}&depart=${TIME}`);
      statuses.add(`${response.status} ${(await response.json()).journeys.length}`);
    }
  });
  try {
    child.kill("SIGHUP");
    await logged(/reloaded/);
    assert.equal(await name(), "Zebra New");
    writeFileSync(graph, "no snapshot");
    child.kill("SIGHUP");
    await logged(/kept the old snapshot: .*town\.graph/);
    assert.equal(await name(), "Zebra New");
  } finally {
    busy = false;
    await Promise.all(traffic);
  }
  assert.deepEqual([...statuses], ["200 1"]);
  const metrics = await (await fetch(`${url}/metrics`)).text();
  assert.match(metrics, /reloads_total\{outcome="ok"\} 1\n/);
  assert.match(metrics, /reloads_total\{outcome="failed"\} 1\n/);
});

test("SIGTERM lets a request under way finish, and exits with 0", async () => {
  const { url, child, exited, logged } = await serve("--demo");
  const body = JSON.stringify({ origins: [FROM, TO], depart: TIME });
  const socket = connect(new URL(url).port, "127.0.0.1").setEncoding("utf8");
  socket.write(`POST /v1/matrix HTTP/1.1\r\nhost: test\r\nexpect: 100-continue\r\ncontent-length: ${body.length}\r\n\r\n`);
  assert.match((await once(socket, "data"))[0], /100 Continue/);
  child.kill("SIGTERM");
  await logged(/finishing/);
  socket.write(body);
  assert.match((await socket.toArray()).join(""), /^HTTP\/1.1 200 .*duration_s/s);
  assert.deepEqual(await exited, [0, null]);
});
