// What lies under the pointer.
import { marks, openingPlace, wallAt, wallDepth } from "./drawing.js";
import { area, contains, distance, edges, least, measured } from "./geometry.js";
import { parts, room, rooms, severity, state } from "./state.js";
import { pixels } from "./viewport.js";

const reach = ({ touch }) => pixels(touch ? 12 : 5);

/** How far a point is from a face, if it is on that face or in the wall behind it. */
function onFace(key, face, pointer, walls) {
  const [along, out] = measured(face, pointer.at);
  if (along < 0 || along > face.length || out < -reach(pointer) || out > 1 + reach(pointer)) return NaN;
  return out <= Math.max(wallDepth(wallAt(key, pointer.at, walls)), reach(pointer)) ? Math.abs(out) : NaN;
}

function nearestFace(pointer, facesOf) {
  const walls = parts("walls"), faces = [...rooms()].flatMap(([key, own]) => facesOf(own).map((face, index) => ({ key, face, index })));
  return least(faces, ({ key, face }) => onFace(key, face, pointer, walls));
}

export const roomAt = point => least([...rooms()].filter(([, own]) => contains(own.outline_m, point)), ([, own]) => area(own.outline_m))?.[0];
export const markAt = ({ pixel, touch }) => least(marks, mark => distance(mark.at, pixel), touch ? 18 : 11);

/** The index of a corner of the one selected room. */
export function cornerAt(pointer) {
  if (state.selection.rooms?.length !== 1) return undefined;
  const outline = room(state.selection.rooms[0]).outline_m;
  return least(outline.keys(), index => distance(outline[index], pointer.at), 1.6 * reach(pointer));
}

export function edgeAt(pointer) {
  const found = nearestFace(pointer, own => edges(own.outline_m));
  return found && { room: found.key, edge: found.index, at: pointer.at };
}

export function openingAt(pointer) {
  const found = nearestFace(pointer, own => own.openings.map(opening => openingPlace(own, opening)));
  return found && { room: found.key, opening: found.index };
}

/** As a selection. In a view of floors or roofs, those come before the rooms that they belong to. */
export function thingAt(pointer) {
  if (state.view !== "walls") {
    const under = parts().filter(part => part.judged && part.rings.filter(ring => contains(ring, pointer.at)).length % 2);
    const slab = least(under, part => severity(part.judged));
    if (slab) return { room: slab.room, judged: slab.judged };
  }
  const key = roomAt(pointer.at);
  return openingAt(pointer) ?? edgeAt(pointer) ?? (key ? { rooms: [key] } : {});
}
