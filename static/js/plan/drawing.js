// The plan of one storey, from the ground up: grid, walls, rooms, verdicts, openings and labels.
import { figure, metres, one, squareMetres, svg } from "./dom.js";
import { add, area, bounds, distance, edges, heart, isRectangle, least, middle, nearestEdge, nearestOn, segment } from "./geometry.js";
import { parts, plan, rooms, roomTitle, severity, shownRooms, state, storeyBelow, thickness } from "./state.js";
import { path, pixels, toScreen, view } from "./viewport.js";

const TINTS = 6, LETTER_PX = 6.3, LINE_PX = 14, LEAST_WALL_PX = 5, SMALL_SCALE = 11;
const SIGNS = { pass: "M-3 .3l2.2 2.2L3.2 -2.2", tight: "M0-3.3v3.8M0 3.2v.1", fail: "M-2.6-2.6l5.2 5.2M2.6-2.6l-5.2 5.2", unknown: "M-2-1.7a2 2 0 1 1 2 2v.5M0 3.4v.1" };

const BUBBLE = "M2 0h10a2 2 0 0 1 2 2v6a2 2 0 0 1-2 2H6l-3.5 3v-3H2a2 2 0 0 1-2-2V2a2 2 0 0 1 2-2z";

/** The badges as last drawn: each has its `part`, and the pixel `at` which it stands. */
export let marks = [];

const shifted = ([x, y]) => `translate(${x.toFixed(1)} ${y.toFixed(1)})`;
const verdictOf = part => state.found.judged[part.judged]?.verdict;
const hasComments = part => state.comments[part.judged] || state.comments[part.also];
const worstLast = list => list.filter(verdictOf).sort((a, b) => severity(b.judged) - severity(a.judged));
export const wallDepth = wall => wall?.gap ?? thickness("external_wall");

/** A wall's face and its back, wide enough to be seen. */
export function wallCorners(wall) {
  const { a, b, out } = segment(...wall.line), depth = wallDepth(wall);
  const extra = Math.max(0, pixels(LEAST_WALL_PX) - depth) / 2;
  return [add(a, out, -extra), add(b, out, -extra), add(b, out, depth + extra), add(a, out, depth + extra)];
}
export const partPath = part => part.line ? path(wallCorners(part)) : part.rings.map(ring => path(ring)).join("");

/** The found wall of a room that is nearest to a point: of several above one another, the worst. */
export function wallAt(key, point, walls = parts("walls")) {
  const away = wall => distance(point, nearestOn(segment(...wall.line), point));
  return least(walls.filter(wall => wall.room === key), wall => away(wall) + severity(wall.judged) / 1e4);
}

/** Where a door, window or vent stands in its room's wall. */
export function openingPlace(room, opening) {
  const edge = nearestEdge(room.outline_m, opening.at_m), centre = nearestOn(edge, opening.at_m);
  const width = opening.width_m ?? (opening.kind === "vent" ? 0.3 : opening.area_m2 / (opening.kind === "door" ? 2.1 : 1.5));
  return { edge, centre, width, ...segment(add(centre, edge.along, -width / 2), add(centre, edge.along, width / 2)), out: edge.out };
}

export function openingShape(room, opening, depth) {
  const { a, b, out, width, along } = openingPlace(room, opening);
  const hole = svg("path", { class: "hole", d: path([a, b, add(b, out, depth), add(a, out, depth)]) });
  let lines = path([add(a, out, depth / 2), add(b, out, depth / 2)], "");
  if (opening.kind === "door") {
    const radius = width * view.scale, sweep = +(along[0] * out[1] - along[1] * out[0] < 0);
    lines = `${path([a, add(a, out, -width)], "")}A${radius} ${radius} 0 0 ${sweep} ${toScreen(b)}`;
  }
  return svg("g", { class: `opening ${opening.kind}` }, hole, svg("path", { d: lines }));
}

function grid() {
  const step = [1, 5, 20, 100].find(size => size * view.scale >= 16) ?? 500, size = step * view.scale;
  const [x, y] = toScreen(view.centre.map(value => Math.round(value / step) * step));
  for (const [name, value] of Object.entries({ x: x - 1, y: y - 1, width: size, height: size })) one("#dots").setAttribute(name, value);
  const bar = [0.2, 0.5, 1, 2, 5, 10, 20, 50, 100].find(length => length * view.scale >= 48) ?? 500;
  Object.assign(one("#scale-bar"), { textContent: `${figure(bar)} m` }).style.width = `${bar * view.scale}px`;
}

function label(room) {
  const { at, size } = heart(room.outline_m), [width, height] = size.map(length => length * view.scale);
  const letters = Math.floor((width - 6) / LETTER_PX);
  if (letters < 3) return null;
  const cut = text => text.length > letters ? `${text.slice(0, letters - 1).trim()}…` : text;
  const lines = [roomTitle(room) + (room.guessed ? " ?" : ""), room.dwelling, state.view === "walls" && `${squareMetres(area(room.outline_m))} m²`]
    .filter(Boolean).slice(0, Math.floor((height - (state.view === "walls" ? 6 : 26)) / LINE_PX));
  const top = 4 - (lines.length - 1) * LINE_PX / 2 - (state.view === "walls" ? 0 : 10);
  return svg("g", { class: "room-label", transform: shifted(toScreen(at)) },
    lines.map((text, line) => svg("text", { y: top + line * LINE_PX, class: line ? null : "name" }, cut(text))));
}

function badge({ part, at }) {
  const { verdict, spare, surplus } = state.found.judged[part.judged];
  const text = surplus !== null && (verdict !== "pass" || !part.line) && view.scale > 2 * SMALL_SCALE ? spare : "";
  const width = 15 + (text && text.length * 6 + 3);
  return svg("g", { class: `badge ${verdict}`, transform: shifted([at[0] - width / 2 + 7.5, at[1]]), "data-judged": part.judged },
    svg("rect", { x: -7.5, y: -7.5, width, height: 15, rx: 7.5 }), svg("path", { d: SIGNS[verdict] ?? "M-3 0h6" }), text && svg("text", { x: 6, y: 3.5 }, text),
    hasComments(part) && svg("path", { class: "bubble", transform: `translate(${width - 11} -20)`, d: BUBBLE }));
}

function badgePlace(part) {
  if (!part.line) {
    const { at, size } = heart(least(part.rings, ring => -area(ring)));
    return add(toScreen(at), [0, size[1] * view.scale > 44 ? 15 : 0]);
  }
  const wall = segment(...part.line), centre = middle(wall.a, wall.b);
  return toScreen(add(centre, wall.out, part.gap === null ? wallDepth(part) + pixels(Math.abs(wall.out[0]) * 7 + 12) : part.gap / 2));
}

/** One for each pair or façade, on its largest part. */
function badges(judged) {
  const extent = part => part.line ? distance(...part.line) : area(part.rings[0]);
  const largest = new Map();
  for (const part of judged) {
    const verdict = verdictOf(part), known = largest.get(part.judged);
    if (!hasComments(part) && (!SIGNS[verdict] || (verdict === "pass" && view.scale < SMALL_SCALE))) continue;
    if (!known || extent(part) > extent(known)) largest.set(part.judged, part);
  }
  return [...largest.values()].map(part => ({ part, at: badgePlace(part) }));
}

/** The noise on each side, written along it. */
function sideLabels(own) {
  if (!own.size) return [];
  const { centre, size } = bounds([...own.values()].flatMap(room => room.outline_m));
  return Object.values(plan().sides).map(side => {
    const { noise = {} } = side, levels = [side.outdoor_dB, noise.day_dB, noise.den_dB, noise.whole_day_dB, noise.night_dB];
    const level = levels.find(value => value !== undefined);
    if (level === undefined) return null;
    const angle = side.facing_deg * Math.PI / 180, out = [Math.sin(angle), Math.cos(angle)];
    const reach = Math.min(...[0, 1].map(axis => size[axis] / 2 / Math.abs(out[axis]))) + thickness("external_wall") + pixels(view.size[0] < 600 ? 27 : 48);
    const turn = (side.facing_deg + 90) % 180 - 90;
    return svg("text", { class: "side-label", y: 4, transform: `${shifted(toScreen(add(centre, out, reach)))} rotate(${turn})` },
      [side.name, `${figure(level)} dB`].filter(Boolean).join(" · "));
  });
}

/** The rooms of this storey that an error names. */
function faulty() {
  const notes = state.found.notes.filter(group => group.level === "error").flatMap(group => group.notes);
  return new Set(notes.flatMap(note => note.rooms).filter(([storey]) => (storey ?? state.storey) === state.storey).map(([, key]) => key));
}

export function dimension(edge, inset = 11) {
  if (edge.length * view.scale < 34) return null;
  const turn = (Math.atan2(-edge.along[1], edge.along[0]) * 180 / Math.PI + 450) % 180 - 90;
  const at = toScreen(add(middle(edge.a, edge.b), edge.out, -pixels(inset)));
  return svg("text", { class: "dimension", y: 3.5, transform: `${shifted(at)} rotate(${turn})` }, metres(edge.length));
}
/** A rectangle's are written once, at its lower and its left side. */
export const dimensions = outline => edges(outline).filter(({ out }) => !isRectangle(outline) || out[0] + out[1] < 0).map(edge => dimension(edge));

export function draw() {
  grid();
  const own = shownRooms(), list = [...own], walls = parts("walls"), judged = worstLast(parts()), errors = faulty();
  const dwellings = [...new Set(list.map(([, room]) => room.dwelling).filter(Boolean))].sort();
  const tint = room => room.dwelling && state.view === "walls" ? `tint-${dwellings.indexOf(room.dwelling) % TINTS}` : "";
  const outlines = shapes => [...shapes.values()].map(room => path(room.outline_m)).join("");
  const below = storeyBelow();
  marks = badges(judged);

  one("#layer-rooms").replaceChildren(svg("g", {},
    svg("path", { class: "mass", d: outlines(own), "stroke-width": 2 * thickness("external_wall") * view.scale }),
    list.map(([key, room]) => svg("path", { class: `room ${tint(room)}`, d: path(room.outline_m), "data-room": key })),
    below && svg("path", { class: "below", d: outlines(rooms(below)) })));
  one("#layer-verdicts").replaceChildren(svg("g", {},
    judged.map(part => svg("path", { class: `part ${part.line ? "wall" : "slab"} ${verdictOf(part)}`, d: partPath(part) }))));
  one("#layer-lines").replaceChildren(svg("g", {},
    list.map(([key, room]) => [
      svg("path", { class: `outline${errors.has(key) ? " faulty" : room.guessed ? " guessed" : ""}`, d: path(room.outline_m) }),
      room.openings.map(opening => openingShape(room, opening, wallDepth(wallAt(key, opening.at_m, walls)))),
    ])));
  one("#layer-labels").replaceChildren(svg("g", {}, list.map(([, room]) => label(room)), sideLabels(own)));
  one("#layer-badges").replaceChildren(svg("g", {}, marks.map(badge)));
}
