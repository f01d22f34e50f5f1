// Pointers, wheels and keys, turned into moves of the camera and of the pins.

/** @typedef {import("./camera.js").XY} XY */

/** A pointer that travels fewer pixels than this has clicked. */
const SLOP = 5;
/** @type {Record<string, XY>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {MouseEvent} event
 * @param {Element} map
 * @returns {XY}
 */
function spotOf(event, map) {
  const { left, top, width, height } = map.getBoundingClientRect();
  return [event.clientX - left - width / 2, event.clientY - top - height / 2];
}

/**
 * The middle of the pointers that are down, and the gap between the first two.
 * @param {Map<number, XY>} pointers
 * @returns {{ middle: XY, gap: number }}
 */
function grip(pointers) {
  const [a = [0, 0], b = a] = pointers.values();
  return { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], gap: Math.hypot(a[0] - b[0], a[1] - b[1]) || 1 };
}

/**
 * @param {HTMLElement} canvas
 * @param {import("./camera.js").Camera} camera
 * @param {(spot: XY) => void} click
 */
export function steer(canvas, camera, click) {
  /** @type {Map<number, XY>} */
  const pointers = new Map();
  let travelled = 0;
  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    travelled = pointers.size > 0 ? Infinity : 0;
    pointers.set(event.pointerId, spotOf(event, canvas));
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!pointers.has(event.pointerId)) return;
    const from = grip(pointers);
    const to = grip(pointers.set(event.pointerId, spotOf(event, canvas)));
    travelled += Math.hypot(to.middle[0] - from.middle[0], to.middle[1] - from.middle[1]);
    camera.move(from.middle, to.middle, Math.log2(to.gap / from.gap));
  };
  canvas.onpointerup = canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
  canvas.onclick = (event) => travelled < SLOP && click(spotOf(event, canvas));
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    // A pinch on a touchpad comes as a wheel with the control key, in much smaller steps.
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
    const spot = spotOf(event, canvas);
    camera.move(spot, spot, Math.max(-1, Math.min(1, -pixels / 300)));
  }, { passive: false });
  canvas.onkeydown = (event) => {
    const [arrow, levels] = [ARROWS[event.key], { "+": 1, "=": 1, "-": -1 }[event.key]];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow) camera.move([60 * arrow[0], 60 * arrow[1]], [0, 0]);
    else if (levels) camera.glide(levels);
    else if (event.key === "Enter" || event.key === " ") click([0, 0]);
    else return;
    event.preventDefault();
  };
}

/**
 * @param {HTMLElement} pin
 * @param {() => XY} where Its spot on the screen.
 * @param {(spot: XY, dropped: boolean) => void} move
 */
export function makeDraggable(pin, where, move) {
  pin.onpointerdown = (down) => {
    const [x, y] = where();
    pin.setPointerCapture(down.pointerId);
    pin.onpointermove = (event) => move([x + event.clientX - down.clientX, y + event.clientY - down.clientY], false);
    pin.onlostpointercapture = () => {
      pin.onpointermove = null;
      if (Math.hypot(where()[0] - x, where()[1] - y) >= 1) move(where(), true);
    };
  };
  pin.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    move([where()[0] + 12 * arrow[0], where()[1] + 12 * arrow[1]], true);
  };
}
