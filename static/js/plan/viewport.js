// Between metres and pixels. Everything is drawn in pixels, so that survey coordinates lose no precision.
import { one } from "./dom.js";
import { add, bounds, clamp, minus } from "./geometry.js";

const LEAST_SCALE = 0.2, GREATEST_SCALE = 600, FIT_SCALE = 70;

export const canvas = one("#canvas");
/** `scale` is in pixels to the metre, and `centre` is the point in the middle of the canvas. */
export const view = { scale: 36, centre: [11, 6], size: [800, 600] };

const listeners = [];
export const onMove = listener => listeners.push(listener);
const moved = () => listeners.forEach(listener => listener());

export const toScreen = ([x, y]) => [view.size[0] / 2 + (x - view.centre[0]) * view.scale, view.size[1] / 2 - (y - view.centre[1]) * view.scale];
export const toPlan = ([x, y]) => [view.centre[0] + (x - view.size[0] / 2) / view.scale, view.centre[1] - (y - view.size[1] / 2) / view.scale];
/** So many pixels, in metres. */
export const pixels = count => count / view.scale;
export const path = (points, end = "Z") => `M${points.map(point => toScreen(point).map(value => value.toFixed(1))).join("L")}${end}`;

export function onCanvas({ clientX, clientY }) {
  const box = canvas.getBoundingClientRect();
  return [clientX - box.left, clientY - box.top];
}

export function pan([right, down]) {
  view.centre = add(view.centre, [-right, down], 1 / view.scale);
  moved();
}

/** The point under the pixel `at` stays where it is. */
export function zoom(factor, at = [view.size[0] / 2, view.size[1] / 2]) {
  const fixed = toPlan(at);
  view.scale = clamp(view.scale * factor, LEAST_SCALE, GREATEST_SCALE);
  view.centre = add(view.centre, minus(fixed, toPlan(at)));
  moved();
}

function measure() {
  const { width, height } = canvas.getBoundingClientRect();
  if (width) view.size = [width, height];
}

export function fit(points) {
  measure();
  if (!points.length) return;
  const { size, centre } = bounds(points), margin = view.size[0] < 600 ? 76 : 190;
  view.centre = centre;
  view.scale = clamp(Math.min(...[0, 1].map(axis => (view.size[axis] - margin) / size[axis])), LEAST_SCALE, FIT_SCALE);
  moved();
}

export const isInSight = point => toScreen(point).every((value, axis) => value >= 0 && value <= view.size[axis]);

new ResizeObserver(() => { measure(); moved(); }).observe(canvas);
