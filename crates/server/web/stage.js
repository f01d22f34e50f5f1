// The maps: one, or several side by side, with one camera, one store of tiles and the same two pins.

import { get } from "./api.js";
import { Camera, asPlace, project } from "./camera.js";
import { fill, find, make } from "./dom.js";
import { MapView } from "./map.js";
import { graphTiles, rasterTiles } from "./tiles.js";

/** @typedef {import("./camera.js").XY} XY */
/** @typedef {import("./map.js").Scene} Scene */
/** @typedef {"from" | "to"} End */

/** @type {End[]} */
const ENDS = ["from", "to"];

export class Stage {
  camera = new Camera();
  /** @type {Partial<Record<End, XY>>} */
  pins = {};
  #element = find("maps", HTMLElement);
  /** @type {MapView[]} */
  #maps = [];
  #state;
  #tiles;
  #frame = 0;
  /** What the camera was last aimed for. It is left alone while the user works on the map itself. */
  #aimedFor = "";

  /** @param {import("./state.js").State} state */
  constructor(state) {
    const { tiles, credit, corners } = state.setup;
    const redraw = () => this.redraw();
    this.#state = state;
    this.#tiles = {
      plain: tiles ? [rasterTiles(tiles, redraw), graphTiles("services", redraw)] : [graphTiles("all", redraw)],
      users: [graphTiles("users", redraw)],
    };
    if (credit) find("credit", HTMLElement).append(` · ${credit}`);
    find("zoom-in", HTMLElement).onclick = () => this.camera.glide(1);
    find("zoom-out", HTMLElement).onclick = () => this.camera.glide(-1);
    this.camera.addEventListener("move", redraw);
    new ResizeObserver(() => this.#arrange()).observe(this.#element);
    this.show([{}]);
    this.camera.fit((corners ?? []).map(project), this.#room());
  }

  get layers() {
    return this.#state.view === "streets" ? this.#tiles.users : this.#tiles.plain;
  }

  /** The ends that the view has a use for. */
  get ends() {
    return ENDS.slice(0, { reach: 1, streets: 0 }[this.#state.view] ?? 2);
  }

  /** @param {Scene[]} scenes */
  show(scenes) {
    const regrouped = scenes.length !== this.#maps.length;
    this.#maps = scenes.map((scene, index) => (this.#maps[index] ?? new MapView(this)).show(scene));
    if (regrouped) fill(this.#element, ...this.#maps.map((map) => map.element));
    this.#arrange();
    const legs = scenes.find((scene) => scene.journey)?.journey?.legs;
    for (const [end, place] of /** @type {const} */ ([["from", legs?.[0]?.from], ["to", legs?.at(-1)?.to]])) {
      if (place) this.pins[end] = project([place.lon, place.lat]);
    }
    const lines = scenes.flatMap(({ journey, areas }) =>
      journey?.legs.map((leg) => leg.geometry) ?? areas?.at(-1)?.geometry.coordinates.flat() ?? []);
    const pins = this.ends.map((end) => this.pins[end]).filter((pin) => pin !== undefined);
    const points = lines.length > 0 ? lines.flat().map(project) : pins;
    const [width, height] = this.#room(1);
    const isSeen = (/** @type {XY} */ [x, y]) => Math.abs(x) < width / 2 && Math.abs(y) < height / 2;
    const byHand = this.#aimedFor === location.search;
    const isNew = lines.length > 0 && this.#aimedFor !== this.#subject();
    if ((regrouped && lines.length > 0) || (!byHand && (isNew || !points.every((point) => isSeen(this.camera.toScreen(point)))))) {
      this.camera.fit(points, this.#room());
    }
    this.#aimedFor = this.#subject();
  }

  /** Puts the pins where the query says. A journey places those that only the server can resolve. */
  placePins() {
    for (const end of ENDS) {
      const text = this.#state.get(end);
      const [, lat, lon] = /(?:^|@) *(-?[\d.]+) *, *(-?[\d.]+) *$/.exec(text) ?? [];
      this.pins[end] = lat && lon ? project([Number(lon), Number(lat)]) : undefined;
      if (!text || lat) continue;
      get("v1/places", [["q", text], ["limit", "1"]]).then(({ places: [found] }) => {
        if (found?.place !== this.#state.get(end)) return;
        this.pins[end] ??= project([found.lon, found.lat]);
        this.redraw();
      }, () => {});
    }
    this.redraw();
  }

  /**
   * @param {End} end
   * @param {XY} spot
   * @param {boolean} dropped Whether it has come to rest, and the query should follow.
   */
  movePin(end, spot, dropped) {
    const point = this.camera.toWorld(spot);
    this.pins[end] = point;
    this.redraw();
    if (!dropped) return;
    this.#state.set({ [end]: asPlace(point) });
    this.#aimedFor = location.search;
  }

  /**
   * Sets the end that is missing, or else asks which one is meant.
   * @param {MapView} map
   * @param {XY} spot
   */
  click(map, spot) {
    const end = this.ends.length === 1 ? "from" : this.ends.find((end) => !this.#state.get(end));
    if (end) return this.movePin(end, spot, true);
    map.offer(spot, this.ends.map((end) =>
      make("button", { onclick: () => this.movePin(end, spot, true) }, end === "from" ? "Start here" : "Go here")));
  }

  redraw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#maps.forEach((map) => map.draw()));
  }

  #subject() {
    return JSON.stringify([this.#state.view, ...ENDS.map((end) => this.#state.get(end))]);
  }

  /** Chooses the number of columns that makes the maps most nearly square. */
  #arrange() {
    const [count, { clientWidth, clientHeight }] = [this.#maps.length, this.#element];
    const side = (/** @type {number} */ columns) => Math.min(clientWidth / columns, clientHeight / Math.ceil(count / columns));
    const columns = [1, 2, 3, 4].filter((it) => it <= count).reduce((best, it) => (side(it) > side(best) ? it : best), 1);
    this.#element.style.setProperty("--columns", String(columns));
    this.redraw();
  }

  /**
   * The size of a map, or of the part that a journey should fill.
   * @param {number} [share]
   * @returns {XY}
   */
  #room(share = 0.76) {
    const { clientWidth, clientHeight } = this.#maps[0]?.element ?? this.#element;
    // A small map needs a larger share for its caption.
    return [clientWidth * share, clientHeight - Math.max(clientHeight, 300) * (1 - share)];
  }
}
