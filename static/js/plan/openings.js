// Doors, windows and vents: the tools that place them, and their side panel.
import { figure, metres, one, say, start, words } from "./dom.js";
import { openingPlace, openingShape, wallAt, wallDepth } from "./drawing.js";
import { define, fill, Invalid, onField, options } from "./forms.js";
import { add, clamp, distanceTo, edges, least, measured, middle, nearestEdge, rounded, toMillimetres } from "./geometry.js";
import { roomAt } from "./picking.js";
import { editRooms } from "./saving.js";
import { each } from "./shaping.js";
import { room, rooms, state, update, watch } from "./state.js";
import { pixels } from "./viewport.js";

const panel = one("#opening-panel");
const RATING = ["name", "Rw", "Dnew", "Ctr", "R", "Dne"];
// The first has no rating, so nothing passes on it. Each further one is like the last that was selected.
const FIRST = { window: { kind: "window", width_m: 1.4, area_m2: 2.1 }, door: { kind: "door", width_m: 1, area_m2: 2.1 } };
const last = {};

function next(kind) {
  const like = room(last[kind]?.room)?.openings[last[kind].opening];
  return like?.kind === kind ? { ...like, count: 1 } : FIRST[kind];
}

const ratingOf = opening => Object.fromEntries(RATING.map(name => [name, opening[name]]));
const isRated = opening => ["Rw", "Dnew", "R", "Dne"].some(name => opening[name] !== undefined);
const unrated = kind => Object.values(state.records.plan_rooms).flatMap(own => own.openings).filter(other => other.kind === kind && !isRated(other));

/** On the room's wall that is nearest to a point, and within its ends. */
export function onWall(own, opening, point, edge = nearestEdge(own.outline_m, point)) {
  const margin = Math.min(opening.width_m ?? 0.3, edge.length) / 2;
  return { ...opening, at_m: rounded(add(edge.a, edge.along, clamp(Math.round(measured(edge, point)[0] * 20) / 20, margin, edge.length - margin))) };
}

function addOpening(key, opening) {
  const { openings } = room(key);
  editRooms({ [key]: { ...room(key), openings: [...openings, opening] } }, { summary: words.addedOpening, then: { selection: { room: key, opening: openings.length } } });
}

function placing(kind) {
  function place({ at }) {
    const away = key => distanceTo(nearestEdge(room(key).outline_m, at), at);
    const key = roomAt(at) ?? least(rooms().keys(), away, Math.max(0.8, pixels(24)));
    return key && { key, opening: onWall(room(key), next(kind), at) };
  }
  return {
    hover(pointer) {
      const { key, opening } = place(pointer) ?? {};
      return { shapes: key && openingShape(room(key), opening, wallDepth(wallAt(key, opening.at_m))) };
    },
    click(pointer) {
      const { key, opening } = place(pointer) ?? {};
      if (key) addOpening(key, opening);
    },
  };
}
export const placeWindow = placing("window"), placeDoor = placing("door");

function withField(own, opening, name, value) {
  const { edge, width, centre } = openingPlace(own, opening), height = opening.area_m2 / width;
  if (["width", "height"].includes(name) && !(value > 0)) throw new Invalid(words.notPositive);
  if (name === "wall") {
    const other = edges(own.outline_m)[value];
    return onWall(own, opening, middle(other.a, other.b), other);
  }
  if (name === "along") return onWall(own, opening, add(edge.a, edge.along, value), edge);
  if (name === "width") return onWall(own, { ...opening, width_m: value, area_m2: toMillimetres(value * height) }, centre, edge);
  if (name === "height") return { ...opening, width_m: toMillimetres(width), area_m2: toMillimetres(width * value) };
  if (name === "product") {
    const product = start.products[value] ?? { kind: opening.kind }, { kind } = product;
    const size = kind === "vent" ? { area_m2: undefined, width_m: undefined } : { area_m2: opening.area_m2 ?? product.area_m2 };
    return { ...opening, ...ratingOf(product), kind, ...size };
  }
  // A typed rating is no longer the product's.
  return name === "count" ? { ...opening, count: value } : { ...opening, name: "", R: undefined, Dne: undefined, [name]: value };
}

onField(panel, (name, value, _, refused) => {
  const { room: key, opening: index } = state.selection, own = room(key), changed = withField(own, own.openings[index], name, value);
  editRooms({ [key]: { ...own, openings: own.openings.with(index, changed) } }, { refused });
});

export const openingTitle = opening => opening.name || words.kinds[opening.kind];

watch(() => {
  const { room: key, opening: index } = state.selection;
  panel.hidden = index === undefined;
  if (panel.hidden) return;
  const own = room(key), opening = own.openings[index], { edge, width, centre } = openingPlace(own, opening), isVent = opening.kind === "vent";
  last[opening.kind] = state.selection;
  const offered = [...start.products.entries()].filter(([, product]) => (product.kind === "door") === (opening.kind === "door"));
  const product = offered.find(([, { name }]) => name === opening.name)?.[0], others = isRated(opening) ? unrated(opening.kind).length : 0;
  options(one("[name=product]", panel), [["", product === undefined && isRated(opening) ? opening.name || words.ownRating : words.notChosen], ...offered.map(([place, { name, Rw, Dnew }]) => [String(place), Rw ?? Dnew ? `${figure(Rw ?? Dnew)} dB · ${name}` : name])]);
  options(one("[name=wall]", panel), edges(own.outline_m).map(({ index: place, out, length }) =>
    [String(place), `${words.compass[(Math.round(Math.atan2(...out) * 4 / Math.PI) + 8) % 8]}, ${metres(length)} m`]));
  fill(panel, {
    ...opening, title: words.kinds[opening.kind], product, wall: edge.index, along: toMillimetres(measured(edge, centre)[0]),
    width: toMillimetres(width), height: toMillimetres(opening.area_m2 / width), count: opening.count ?? 1, isVent, hasSize: !isVent,
    unrated: !isRated(opening), spectrum: opening.R ?? opening.Dne, assumed: opening.name?.endsWith(start.assumedMark), others: others && say("rateOthers", { count: others }),
  }, `${key} ${index}`);
});

define({
  opening: index => update({ selection: { room: state.selection.rooms[0], opening: +index } }),
  /** Without a pointer: in the longest wall that is an outer one for a window, and a shared one for a door. */
  addOpening(kind) {
    const [key] = state.selection.rooms, own = room(key), centre = edge => middle(edge.a, edge.b);
    const suits = edge => (wallAt(key, centre(edge))?.gap === null) === (kind === "window");
    const edge = least(edges(own.outline_m), side => -side.length - 1000 * suits(side));
    addOpening(key, onWall(own, next(kind), centre(edge), edge));
    one("[name=product]", panel).focus();
  },
  rateOthers() {
    const like = room(state.selection.room).openings[state.selection.opening], wanting = new Set(unrated(like.kind));
    const rated = opening => wanting.has(opening) ? { ...opening, ...ratingOf(like) } : opening;
    editRooms(each(state.records.plan_rooms, own => ({ ...own, openings: own.openings.map(rated) })), { summary: words.ratedOpenings });
  },
});
