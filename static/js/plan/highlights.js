// How a selection, or what the pointer rests on, is marked.
import { editable, svg } from "./dom.js";
import { dimension, dimensions, openingPlace, partPath, wallAt, wallDepth } from "./drawing.js";
import { add, edges, nearestOn } from "./geometry.js";
import { parts, shownRooms } from "./state.js";
import { path, toScreen } from "./viewport.js";

export function handle(point) {
  const [x, y] = toScreen(point);
  return svg("rect", { class: "handle", x: x - 3.5, y: y - 3.5, width: 7, height: 7, rx: 1 });
}

/** The found wall, floor or roof that a selection means, if it has been judged as it stands. */
export function partOf({ room, edge, at, judged }) {
  if (judged) return parts().find(part => part.judged === judged || part.also === judged);
  return edge === undefined ? undefined : wallAt(room, nearestOn(edges(shownRooms().get(room).outline_m)[edge], at));
}

export function highlight(selection, kind) {
  const own = shownRooms(), room = own.get(selection.room), chosen = kind === "chosen";
  const shape = d => svg("path", { class: kind, d });
  if (selection.rooms) {
    const outlines = selection.rooms.map(key => own.get(key).outline_m), alone = chosen && outlines.length === 1;
    return [outlines.map(outline => shape(path(outline))), alone && dimensions(outlines[0]), alone && editable && outlines[0].map(handle)];
  }
  if (!room) return [];
  if (selection.opening !== undefined) {
    const { a, b, out, centre } = openingPlace(room, room.openings[selection.opening]), depth = wallDepth(wallAt(selection.room, centre));
    return [shape(path([a, b, add(b, out, depth), add(a, out, depth)]))];
  }
  const part = partOf(selection), id = selection.judged ?? part?.judged, edge = edges(room.outline_m)[selection.edge];
  const same = id ? parts(part?.line ? "walls" : undefined).filter(other => other.judged === id || other.also === id) : part ? [part] : [];
  return [same.length ? shape(same.map(partPath).join("")) : edge && shape(path([edge.a, edge.b], "")), chosen && edge && dimension(edge)];
}
