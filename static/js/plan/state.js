// What the editor knows, and who is told when it changes. Records have the names of the design file.
import { say, start, words } from "./dom.js";

// Assumed, for drawing and snapping until a build-up is chosen.
const USUAL_THICKNESS_M = { inner_wall: 0.15, party_wall: 0.3, external_wall: 0.35, separating_floor: 0.4 };
const NOTHING_FOUND = { walls: [], floors: [], roofs: [], markers: [] };
export const VIEWS = ["walls", "floors", "roofs"];
export const VERDICTS = ["fail", "unknown", "tight", "pass", "no-requirement"];

export const state = {
  records: start.records, // with the changes that are still on their way
  found: start.found,
  judgedRooms: start.records.plan_rooms, // the rooms that `found` is about
  stale: false, // whether `found` is about an older plan
  pictures: start.pictures,
  comments: start.comments,
  preview: {}, // rooms as they would be if the drag ended here
  storey: null,
  view: "walls",
  tab: "results",
  table: false,
  tool: "select",
  // `rooms`; or a `room` with its `edge` or `opening`; or a `room` and the id of what is `judged` there.
  // An edge has the point `at` which it was picked.
  selection: {},
};

const listeners = [];
export const watch = (listener, { first } = {}) => first ? listeners.unshift(listener) : listeners.push(listener);

export function update(values = {}) {
  Object.assign(state, values);
  if (!storeys().some(([key]) => key === state.storey)) state.storey = storeys()[0][0];
  state.selection = stillThere(state.selection);
  listeners.forEach(listener => listener());
}

function stillThere(selection) {
  const own = rooms();
  if (selection.rooms) {
    const left = selection.rooms.filter(key => own.has(key));
    return left.length === selection.rooms.length && left.length ? selection : left.length ? { rooms: left } : {};
  }
  const room = own.get(selection.room);
  if (selection.judged && !state.found.judged[selection.judged]) return {};
  return !room || selection.edge >= room.outline_m.length || selection.opening >= room.openings.length ? {} : selection;
}

export const storeyName = number => words.storeyNames[number] ?? say("storeyNumber", { number });
const FIRST_STOREY = { name: storeyName(0), level_m: 0, height_m: 2.6, same_dwellings: false };

/** [key, storey] from the lowest up. An empty plan shows one, which is saved with the first edit. */
export function storeys() {
  const stored = Object.entries(state.records.storeys).sort(([, a], [, b]) => a.level_m - b.level_m);
  return stored.length ? stored : [["ground", FIRST_STOREY]];
}
export const storey = (key = state.storey) => state.records.storeys[key] ?? FIRST_STOREY;
export const storeyTitle = key => storey(key).name || key;
export const storeyBelow = () => storeys().findLast(([, other]) => other.level_m < storey().level_m)?.[0];
/** The storey in which a storey's rooms are stored. */
export const model = (key = state.storey) => storey(key).repeats ?? key;
export const repeatsOf = key => storeys().filter(([, other]) => other.repeats === key);
/** The key of the storey whose underlay this one shows. */
export const traced = () => storey().underlay ? state.storey : model();
export const plan = () => state.records.floorplan[""] ?? { elements: {}, details: {}, sides: {} };

/** A storey's rooms by key. */
export function rooms(key = state.storey) {
  const stored = model(key);
  return new Map(Object.entries(state.records.plan_rooms).filter(([, room]) => room.storey === stored));
}
export const room = key => state.records.plan_rooms[key];
export const roomTitle = ({ name, use }) => name || words.uses[use];
export const shownRooms = () => new Map([...rooms()].map(([key, own]) => [key, state.preview[key] ?? own]));

export const thickness = role => state.found.buildups[state.found.roles[role]]?.thickness_m || USUAL_THICKNESS_M[role];
export const foundIn = (key = state.storey) => state.found.storeys[key] ?? NOTHING_FOUND;
export const everyPart = key => [...VIEWS, "markers"].flatMap(view => foundIn(key)[view]);
export const severity = key => VERDICTS.indexOf(state.found.judged[key]?.verdict ?? "no-requirement");

/** The walls, floors or roofs of a view, or by default all that is shown, but for those of rooms that have moved since they were judged. */
export function parts(view) {
  const stands = key => (state.preview[key] ?? room(key))?.outline_m === state.judgedRooms[key]?.outline_m;
  return (view ? foundIn()[view] : [...foundIn()[state.view], ...foundIn().markers]).filter(part => stands(part.room));
}

/** The ids of the subjects that these parts show. */
export const judgedAmong = list => [...new Set(list.flatMap(part => [part.judged, part.also]))].filter(Boolean);

/** Shows a found subject, on this storey if it is there. Gives the points that it spans. */
export function reveal(id) {
  for (const key of [state.storey, ...storeys().map(([other]) => other)]) {
    for (const view of [...VIEWS, "markers"]) {
      const found = foundIn(key)[view].filter(part => part.judged === id || part.also === id);
      if (!found.length) continue;
      update({ storey: key, view: VIEWS.includes(view) ? view : state.view, table: false, selection: { room: found[0].room, judged: id } });
      return found.flatMap(part => part.line ?? part.rings[0]);
    }
  }
  return [];
}
