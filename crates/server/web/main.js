// Starts the page, and shows the query's answer whenever the query changes.

import { Refusal, explain, get } from "./api.js";
import { fill, find, latestOnly } from "./dom.js";
import { connectForm } from "./form.js";
import { Stage } from "./stage.js";
import { State } from "./state.js";
import { notice, views } from "./views.js";

const results = find("results", HTMLElement);
const setup = await get("map/setup").catch((error) => {
  fill(results, notice(explain(error), true));
  throw error;
});
const state = new State(setup);
const showForm = connectForm(state);
const stage = new Stage(state);
const next = latestOnly();

async function refresh() {
  const signal = next();
  showForm();
  stage.placePins();
  results.ariaBusy = "true";
  const show = (/** @type {import("./map.js").Scene[]} */ scenes) => signal.aborted || stage.show(scenes);
  let culprit = "";
  const answer = await views[state.view]?.({ state, signal, show }).catch((error) => {
    if (error instanceof Refusal) culprit = error.parameter ?? "";
    show([{}]);
    return [notice(explain(error), true)];
  });
  if (signal.aborted) return;
  for (const input of document.querySelectorAll("input:not(#template)")) {
    input.ariaInvalid = String(input.id === culprit.replace(/^(depart|arrive)$/, "time") && culprit !== "");
  }
  // A button that is replaced by its like keeps the keyboard's focus.
  const focused = results.querySelector(":focus")?.textContent;
  fill(results, ...(answer ?? [])).ariaBusy = "false";
  [...results.querySelectorAll("button")].find((button) => button.textContent === focused)?.focus();
}

state.addEventListener("change", refresh);
// The canvas holds its colours as pixels, and the URL holds all else.
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => location.reload());
await refresh();
