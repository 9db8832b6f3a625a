// The tools that draw a room: a rectangle by two corners, and a polygon corner by corner.
import { svg, words } from "./dom.js";
import { dimension, dimensions } from "./drawing.js";
import { add, area, bounds, distance, least, minus, rectangle, rounded, segment } from "./geometry.js";
import { handle } from "./highlights.js";
import { editRooms } from "./saving.js";
import { keptClear, newKey, newRoom } from "./shaping.js";
import { fixedEdges, guideShapes, linesThrough, snapPoint } from "./snapping.js";
import { model, rooms, thickness } from "./state.js";
import { path, pixels } from "./viewport.js";

const SMALLEST_M = 0.2;
let corners = [];

const cleared = (outline, { free }) => free ? outline : keptClear(outline, [...rooms().values()], thickness("inner_wall"));
const sketch = (points, end) => svg("path", { class: "sketch", d: path(points, end) });

function finish(outline) {
  corners = [];
  if (Math.min(...bounds(outline).size) < SMALLEST_M || !area(outline)) return;
  const key = newKey("room");
  editRooms({ [key]: newRoom(model(), outline) }, { summary: words.drewRoom, then: { selection: { rooms: [key] } } });
}

function cancel() {
  return corners.splice(0).length > 0;
}

/** Typed sizes hold exactly, so a rectangle that starts on a neighbour is moved off it, not cut. */
function rectangleTo(pointer, { width, depth } = {}) {
  const { at, guides } = snapPoint(pointer, fixedEdges()), [first = at] = corners;
  const reach = minus(at, first), size = [width, depth].map((typed, axis) => typed ? typed * (Math.sign(reach[axis]) || 1) : reach[axis]);
  const outline = cleared(rectangle(first, add(first, size)), pointer);
  if (!width && !depth) return { outline, guides };
  const start = least(outline, corner => distance(corner, first));
  const far = outline[(outline.indexOf(start) + 2) % 4].map((value, axis) => [width, depth][axis] ? start[axis] + size[axis] : value);
  return { outline: rectangle(start, far).map(rounded), guides: [] };
}

export const drawRectangle = {
  cancel,
  hover(pointer, typed) {
    if (!corners.length && !(typed.width && typed.depth)) {
      const { at, guides } = snapPoint(pointer, fixedEdges());
      return { shapes: [guideShapes(guides), handle(at)] };
    }
    const { outline, guides } = rectangleTo(pointer, typed);
    return { shapes: [guideShapes(guides), sketch(outline), dimensions(outline)] };
  },
  click(pointer, typed) {
    if (corners.length || (typed.width && typed.depth)) return this.enter(pointer, typed);
    corners = [snapPoint(pointer, fixedEdges()).at];
  },
  enter(pointer, typed) {
    finish(rectangleTo(pointer, typed).outline);
    return true;
  },
  drag(from) {
    if (!corners.length) this.click(from, {});
    return { move: pointer => this.hover(pointer, {}).shapes, end: pointer => this.enter(pointer, {}) };
  },
};

/** The angle turns anticlockwise from the right. Without one, a typed length runs towards the pointer. */
function nextCorner(pointer, { length, angle }) {
  const last = corners.at(-1), direction = corners.length > 1 ? segment(corners.at(-2), last).along : undefined;
  const snapped = snapPoint(pointer, fixedEdges(), last ? [...linesThrough(last, direction), ...corners.flatMap(corner => linesThrough(corner, direction))] : []);
  if (!last || (!length && angle === undefined)) return snapped;
  const along = angle === undefined ? segment(last, snapped.at).along : [Math.cos(angle * Math.PI / 180), Math.sin(angle * Math.PI / 180)];
  return { at: rounded(add(last, along, length || distance(last, snapped.at))), guides: [] };
}

export const drawPolygon = {
  cancel,
  back: () => corners.pop(),
  hover(pointer, typed) {
    const { at, guides } = nextCorner(pointer, typed);
    return { shapes: [guideShapes(guides), corners.length && [sketch([...corners, at], ""), dimension(segment(corners.at(-1), at))], [...corners, at].map(handle)] };
  },
  click(pointer, typed) {
    const { at } = nextCorner(pointer, typed), isAt = corner => distance(corner, at) < (typed.length ? 0.01 : pixels(pointer.touch ? 16 : 7));
    if (corners.length > 2 && (isAt(corners[0]) || isAt(corners.at(-1)))) finish(cleared(corners, pointer));
    else if (!corners.length || !isAt(corners.at(-1))) corners = [...corners, at];
    return true;
  },
  enter(pointer, typed) {
    if (typed.length || !corners.length) return this.click(pointer, typed);
    if (corners.length > 2) finish(cleared(corners, pointer));
    return true;
  },
};
