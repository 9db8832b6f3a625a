// New rooms made from old ones. Nothing here touches the state: each function gives rooms by key.
import { add, area, bounds, distance, dot, edges, gapBetween, least, measured, minus, nearestEdge, clamp, rounded, withEdgeMoved } from "./geometry.js";

// As in acoustics: rooms share a wall across at most this.
export const WIDEST_WALL_M = 0.75;
const THINNEST_WALL_M = 0.04, SHORTEST_EDGE_M = 0.05, AT_A_CORNER_M = 0.2;

export const newKey = stem => `${stem}-${crypto.getRandomValues(new Uint32Array(1))[0].toString(36)}`;
export const newRoom = (storey, outline) =>
  ({ name: "", use: "living", dwelling: "", outline_m: outline.map(rounded), openings: [], overrides: [], ifc_spaces: [], guessed: false, storey });
export const each = (rooms, change) => Object.fromEntries(Object.entries(rooms).map(([key, room]) => [key, change(room, key)]));
export const extent = rooms => bounds(Object.values(rooms).flatMap(room => room.outline_m));

const placed = (room, move) => {
  const moved = item => item.at_m ? { ...item, at_m: rounded(move(item.at_m, item)) } : item;
  return { ...room, openings: room.openings.map(moved), overrides: room.overrides.map(moved) };
};

/** With everything that has a place in them. */
export const mapped = (rooms, move) => each(rooms, room => ({ ...placed(room, move), outline_m: room.outline_m.map(point => rounded(move(point))) }));
export const moved = (rooms, shift) => mapped(rooms, point => add(point, shift));

export function mirrored(rooms, axis) {
  const { centre } = extent(rooms);
  return mapped(rooms, point => point.with(axis, 2 * centre[axis] - point[axis]));
}

export function turned(rooms, clockwiseDegrees) {
  const { centre } = extent(rooms), angle = clockwiseDegrees * Math.PI / 180, [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return mapped(rooms, point => {
    const [x, y] = minus(point, centre);
    return add(centre, [x * cos + y * sin, y * cos - x * sin]);
  });
}

/** A room with its corners moved. Doors, windows and exceptions stay on the walls that they were on. */
export function reshaped(room, outline) {
  const old = room.outline_m;
  const follow = (point, item) => {
    const corner = least(old.keys(), index => distance(old[index], point), AT_A_CORNER_M);
    if (item.part === "end" && corner !== undefined) return add(point, minus(outline[corner], old[corner]));
    const edge = nearestEdge(old, point), now = edges(outline)[edge.index];
    const margin = Math.min((item.width_m ?? 0.1) / 2, now.length / 2);
    return add(add(now.a, now.along, clamp(measured(now, point)[0], margin, now.length - margin)), now.out, measured(edge, point)[1]);
  };
  // The volume that a model stated no longer holds for another floor area.
  const volume_m3 = room.volume_m3 && Math.max(1, Math.round(room.volume_m3 * area(outline) / (area(old) || 1) * 100) / 100);
  return { ...(outline.length === old.length ? placed(room, follow) : room), outline_m: outline, volume_m3 };
}

const keepsItsShape = (old, outline) => edges(outline).every((edge, index) => {
  const before = edges(old)[index];
  return !before.length || (dot(edge.along, before.along) > 0.9 && edge.length >= Math.min(SHORTEST_EDGE_M, before.length));
});

/** The faces of one wall as [key, edge]: this one, those across the wall from it, and those across from them. */
export function facesOfWall(rooms, key, index) {
  const faces = [[key, edges(rooms.get(key).outline_m)[index]]];
  for (const [, face] of faces) {
    for (const [other, room] of rooms) {
      for (const edge of edges(room.outline_m)) {
        const gap = gapBetween(face, edge);
        if (gap > -0.01 && gap <= WIDEST_WALL_M && !faces.some(([, known]) => known === edge)) faces.push([other, edge]);
      }
    }
  }
  return faces;
}

/** Nothing, if a room would be turned inside out. */
export function withWallMoved(rooms, faces, shift) {
  const changed = {};
  for (const [key, { index }] of faces) {
    const room = changed[key] ?? rooms.get(key), outline = withEdgeMoved(room.outline_m, index, shift);
    if (!keepsItsShape(room.outline_m, outline)) return undefined;
    changed[key] = reshaped(room, outline);
  }
  return changed;
}

/** An outline drawn onto its neighbours, or a little into them, drawn back to leave a wall's thickness. */
export function keptClear(outline, neighbours, thickness) {
  const others = neighbours.flatMap(room => edges(room.outline_m));
  for (const index of outline.keys()) {
    const edge = edges(outline)[index];
    const gap = Math.min(...others.map(other => gapBetween(edge, other)).filter(gap => gap > -0.3 && gap < THINNEST_WALL_M));
    const cleared = gap < Infinity && withEdgeMoved(outline, index, add([0, 0], edge.out, gap - thickness));
    if (cleared && keepsItsShape(outline, cleared)) outline = cleared;
  }
  return outline;
}

/** "Flat B" after "Flat A", and "Top 13" after "Top 12": the first that is not `taken`. */
export function nextName(name, taken) {
  while (taken.has(name)) {
    if (/\d$/.test(name)) name = name.replace(/\d{1,9}$/, digits => String(+digits + 1).padStart(digits.length, "0"));
    else if (/(^|\W)[A-Ya-y]$/.test(name)) name = name.slice(0, -1) + String.fromCharCode(name.charCodeAt(name.length - 1) + 1);
    else name += " 2";
  }
  return name;
}

/**
 * Copies for a storey of a plan that has the rooms `existing`. They are in new dwellings, but for part of a
 * flat on its own storey. An exception towards a room that is not copied has no place to go, and is left out.
 */
export function copied(rooms, storey, existing) {
  const keys = each(rooms, () => newKey("room")), taken = new Set(Object.values(existing).map(room => room.dwelling)), names = new Map([["", ""]]);
  for (const { dwelling } of Object.values(rooms)) {
    if (names.has(dwelling)) continue;
    const isPart = Object.entries(existing).some(([key, room]) => room.dwelling === dwelling && room.storey === storey && !rooms[key]);
    names.set(dwelling, isPart ? dwelling : nextName(dwelling, taken));
    taken.add(names.get(dwelling));
  }
  const overrides = room => room.overrides.filter(one => (!one.towards || keys[one.towards]) && (!one.storey || room.storey === storey))
    .map(one => ({ ...one, towards: keys[one.towards] }));
  return Object.fromEntries(Object.entries(rooms).map(([key, room]) => [keys[key], {
    ...room, storey, dwelling: names.get(room.dwelling), overrides: overrides(room), ifc_spaces: [], level_m: room.storey === storey ? room.level_m : undefined,
  }]));
}

/** Moved to the right, a `gap` past each of the `others` that they would lie on. */
export function movedClear(rooms, others, gap) {
  const { low, high } = extent(rooms);
  const boxes = others.map(room => bounds(room.outline_m)).filter(box => box.low[1] < high[1] && box.high[1] > low[1]).sort((a, b) => a.low[0] - b.low[0]);
  const shift = boxes.reduce((by, box) => box.low[0] < high[0] + by && box.high[0] > low[0] + by - (by && gap) ? box.high[0] + gap - low[0] : by, 0);
  return moved(rooms, [shift, 0]);
}
