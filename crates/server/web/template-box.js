// The presets, and the box in which a template is checked as it is typed.

import { Refusal, explain, get } from "./api.js";
import { fill, find, latestOnly, make } from "./dom.js";
import { badge } from "./modes.js";
import { MOST_COMPARED } from "./state.js";

export class TemplateBox {
  #input = find("template", HTMLInputElement);
  #verdict = find("verdict", HTMLElement);
  #chips = find("presets", HTMLElement);
  #add = find("add", HTMLButtonElement);
  #next = latestOnly();
  #state;
  /** The template of the query when the box was last filled or typed in. */
  #shown = /** @type {string | null} */ (null);

  /** @param {import("./state.js").State} state */
  constructor(state) {
    this.#state = state;
    this.#input.oninput = async () => {
      const text = this.#input.value;
      if (!(await this.#check(text)) || state.view === "compare") return;
      this.#shown = text;
      state.set({ template: text }, true);
    };
    this.#add.onclick = async () => {
      const text = this.#input.value.trim() || "any";
      const name = state.setup.presets.find((preset) => preset.expression === text)?.name ?? text;
      if ((await this.#check(text)) && !state.compared.includes(name)) this.#toggle(name);
    };
    this.#input.onkeydown = (event) => {
      if (event.key === "Enter" && state.view === "compare") this.#add.click();
    };
  }

  /** Brings the box and the presets in line with the query. */
  show() {
    const { setup, template, view, compared } = this.#state;
    const chosen = view === "compare" ? compared : [template];
    const offered = setup.presets.filter((preset) => preset.useful).map((preset) => preset.name);
    const names = new Set(view === "compare" ? [...offered, ...compared] : offered);
    // Chips that stay are kept, since one may have the focus or be half way through a click.
    const chips = [...this.#chips.querySelectorAll("button")];
    for (const chip of chips) if (!names.delete(chip.value)) chip.remove();
    this.#chips.append(...[...names].map((name) => this.#chip(name)));
    for (const chip of this.#chips.querySelectorAll("button")) chip.ariaPressed = String(chosen.includes(chip.value));
    // On a phone the chips are one row, which scrolls.
    const pressed = this.#chips.querySelector('[aria-pressed="true"]');
    if (chips.length === 0 && pressed instanceof HTMLElement) this.#chips.scrollLeft = pressed.offsetLeft - 60;
    this.#add.disabled = compared.length >= MOST_COMPARED;
    if (template === this.#shown) return;
    this.#shown = template;
    this.#input.value = setup.presets.find((preset) => preset.name === template)?.expression ?? template;
    this.#check(this.#input.value);
  }

  /**
   * @param {string} name
   * @returns {HTMLElement}
   */
  #chip(name) {
    const onclick = () => {
      if (this.#state.view === "compare") return this.#toggle(name);
      this.#state.set({ template: name });
      // The preset may be the one in force already, with something else half typed over it.
      this.#shown = null;
      this.show();
    };
    const title = this.#state.setup.presets.find((preset) => preset.name === name)?.about ?? "";
    return make("button", { type: "button", value: name, title, onclick }, name || "any");
  }

  /** @param {string} name */
  #toggle(name) {
    const { compared } = this.#state;
    const compare = compared.includes(name) ? compared.filter((other) => other !== name) : [...compared, name];
    if (compare.length > 0 && compare.length <= MOST_COMPARED) this.#state.set({ compare });
  }

  /**
   * Shows what `text` allows, or what is wrong with it.
   * @param {string} text
   * @returns {Promise<boolean>} Whether it is a template, and still the latest one typed.
   */
  async #check(text) {
    const signal = this.#next();
    try {
      const { words } = await get("v1/template", [["template", text]], signal);
      const word = (/** @type {string} */ letters) =>
        make("span", { className: "word" }, ...[...letters].map((letter) => badge(letter)));
      // As many as fit on one line.
      const few = words.filter((_, index) => index === 0 || (index < 5 && words.slice(0, index + 1).join(" ").length < 19));
      fill(this.#verdict, "Allows", ...few.map(word), few.length < words.length && " …");
      this.#input.ariaInvalid = "false";
      return true;
    } catch (error) {
      if (signal.aborted) return false;
      const message = explain(error).replace(/^template: /, "").replace(/, at character \d+ of [^;]*/, "");
      const at = error instanceof Refusal ? error.position : undefined;
      const letters = [...text];
      const spot = at !== undefined &&
        make("code", {}, letters.slice(0, at).join(""), make("mark", {}, letters[at] ?? " "), letters.slice(at + 1).join(""));
      fill(this.#verdict, make("div", { className: "bad" }, spot, message));
      this.#input.ariaInvalid = "true";
      return false;
    }
  }
}
