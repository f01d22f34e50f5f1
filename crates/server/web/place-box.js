// A text box for a place, which offers stops as one types.

import { get } from "./api.js";
import { fill, latestOnly, make } from "./dom.js";
import { badge } from "./modes.js";

/**
 * @param {HTMLInputElement} input
 * @param {(place: string) => void} choose
 */
export function suggestPlaces(input, choose) {
  const list = make("ul", { id: `${input.id}-list`, role: "listbox", ariaLabel: "Stops" });
  const next = latestOnly();
  /** @type {import("./api.js").Suggestion[]} */
  let found = [];
  let active = -1;

  function show() {
    const option = (/** @type {typeof found[0]} */ stop, /** @type {number} */ index) => {
      const properties = { id: `${list.id}-${index}`, role: "option", ariaSelected: String(index === active) };
      const name = make("span", {}, stop.name);
      return make("li", { ...properties, onclick: () => accept(stop.place) }, name, ...stop.modes.map((mode) => badge(mode)));
    };
    fill(list, ...found.map(option)).hidden = found.length === 0;
    input.ariaExpanded = String(!list.hidden);
    input.setAttribute("aria-activedescendant", list.children[active]?.id ?? "");
  }

  function close() {
    next();
    [found, active] = [[], -1];
    show();
  }

  /** @param {string} place */
  function accept(place) {
    close();
    input.value = place;
    choose(place.trim());
  }

  Object.assign(input, { role: "combobox", ariaAutoComplete: "list" });
  input.setAttribute("aria-controls", list.id);
  input.after(list);
  close();
  // Keeps the focus in the box, whose blur would close the list before the click lands.
  list.onmousedown = (event) => event.preventDefault();
  input.onblur = () => accept(input.value);
  input.oninput = async () => {
    const text = input.value.trim();
    if (!text || /^[-\d.]+,[-\d. ]*$/.test(text)) return close();
    // Until the new stops come, Enter means the text itself.
    active = -1;
    const reply = await get("v1/places", [["q", text], ["limit", "7"]], next()).catch(() => null);
    if (!reply) return;
    [found, active] = [reply.places, 0];
    show();
  };
  input.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: found.length - 1 }[event.key];
    if (event.key === "Enter") accept(found[active]?.place ?? input.value);
    else if (event.key === "Escape") close();
    else if (step !== undefined && found.length > 0) active = (active + step) % found.length;
    else return;
    event.preventDefault();
    show();
  };
}
