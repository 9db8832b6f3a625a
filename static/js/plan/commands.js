// What can be done to the selection, by button or by key.
import { squareMetres, start, words } from "./dom.js";
import { define, Invalid } from "./forms.js";
import { add, area, bounds, dot, edges, least, middle, rounded } from "./geometry.js";
import { editRooms } from "./saving.js";
import { copied, each, extent, facesOfWall, mirrored, moved, movedClear, nextName, reshaped, turned, withWallMoved } from "./shaping.js";
import { model, room, rooms, state, thickness, update } from "./state.js";
import { fit, isInSight } from "./viewport.js";

let clipboard = {};

export const selected = () => Object.fromEntries((state.selection.rooms ?? []).map(key => [key, room(key)]));
export const flatOf = key => [...rooms()].filter(([other, { dwelling }]) => other === key || (dwelling && dwelling === room(key).dwelling)).map(([other]) => other);
const isCommon = use => start.commonUses.includes(use);
const change = (summary, make) => state.selection.rooms && editRooms(make(selected()), { summary });

export function bringIntoSight(points) {
  if (!points.every(isInSight)) fit([...points, ...[...rooms().values()].flatMap(own => own.outline_m)]);
}

export function addRooms(added, summary) {
  editRooms(added, { summary, then: { selection: { rooms: Object.keys(added) } } });
  bringIntoSight(Object.values(added).flatMap(own => own.outline_m));
}

function addCopies(originals) {
  if (!Object.keys(originals).length) return;
  addRooms(movedClear(copied(originals, model(), state.records.plan_rooms), [...rooms().values()], thickness("party_wall")), words.copied);
}

/** Moves a room's wall outwards, and with it the rooms behind. */
export function wallMoved(key, index, by) {
  const changed = withWallMoved(rooms(), facesOfWall(rooms(), key, index), add([0, 0], edges(room(key).outline_m)[index].out, by));
  if (!changed) throw new Invalid(words.noRoomLeft);
  return changed;
}

function corners(text) {
  const points = text.split(";").filter(corner => corner.trim()).map(corner => corner.trim().replaceAll(",", ".").replaceAll("−", "-").split(/\s+/).map(Number));
  if (points.length < 3 || points.some(point => point.length !== 2 || !point.every(Number.isFinite)) || !area(points)) throw new Invalid(words.badCorners);
  return points.map(rounded);
}

/** The fields that the side panel and the table show for a room. */
export function fieldsOf(own) {
  const { low, size } = bounds(own.outline_m), [[x, y], [width, depth]] = [rounded(low), rounded(size)];
  return { ...own, x, y, width, depth, area: squareMetres(area(own.outline_m)), corners: own.outline_m.map(point => point.join(" ")).join("; ") };
}

/** The rooms that change when one of those fields is set for the `chosen` rooms. */
export function withField(chosen, name, value) {
  const [[key, first]] = Object.entries(chosen), axis = +["y", "depth"].includes(name);
  if (name === "x" || name === "y") return moved(chosen, [0, 0].with(axis, value - extent(chosen).low[axis]));
  if (name === "turn") return turned(chosen, value ?? 0);
  if (name === "corners") return { [key]: reshaped(first, corners(value)) };
  if (name === "width" || name === "depth") {
    const far = least(edges(first.outline_m).filter(edge => edge.out[axis] > 0.999), edge => -middle(edge.a, edge.b)[axis]);
    if (!far) throw new Invalid(words.slanted);
    return wallMoved(key, far.index, value - extent(chosen).size[axis]);
  }
  // A stair that slipped into a flat would hide the wall between them.
  const mixed = Object.values(chosen).some(own => !isCommon(own.use));
  if (name === "dwelling") return each(chosen, own => value && mixed && isCommon(own.use) ? own : { ...own, dwelling: value });
  if (name === "use") return each(chosen, own => ({ ...own, use: value, dwelling: isCommon(value) && !isCommon(own.use) ? "" : own.dwelling }));
  return each(chosen, own => ({ ...own, [name]: value }));
}

/** By the arrow keys. */
export function nudge(shift) {
  const { room: key, edge, rooms: keys } = state.selection;
  if (keys) return editRooms(moved(selected(), shift), { burst: "nudge" });
  if (edge === undefined) return;
  const { out } = edges(room(key).outline_m)[edge];
  editRooms(withWallMoved(rooms(), facesOfWall(rooms(), key, edge), add([0, 0], out, dot(shift, out))) ?? {}, { burst: "nudge" });
}

define({
  select: key => update({ selection: { rooms: [key] } }),
  selectAll: () => update({ selection: { rooms: [...rooms().keys()] } }),
  selectFlat: () => update({ selection: { rooms: [...new Set(state.selection.rooms.flatMap(flatOf))] } }),
  deselect: () => update({ selection: {} }),
  use: use => change("", chosen => withField(chosen, "use", use)),
  dwelling: name => change("", chosen => withField(chosen, "dwelling", name)),
  newFlat() {
    const taken = new Set(Object.entries(state.records.plan_rooms).filter(([key]) => !state.selection.rooms.includes(key)).map(([, own]) => own.dwelling));
    const last = [...rooms().values()].map(own => own.dwelling).filter(name => name && taken.has(name)).sort().at(-1);
    change("", chosen => withField(chosen, "dwelling", nextName(last ?? words.firstFlat, taken)));
  },
  confirm: () => change(words.confirmed, chosen => withField(chosen, "guessed", false)),
  dropOverrides: () => change("", chosen => withField(chosen, "overrides", [])),
  copy: () => { if (state.selection.rooms) clipboard = selected(); },
  paste: () => addCopies(clipboard),
  duplicate: () => addCopies(selected()),
  mirror: axis => change(words.mirrored, chosen => mirrored(chosen, +axis)),
  turn: () => change(words.turned, chosen => turned(chosen, 90)),
  remove() {
    const { room: key, opening } = state.selection;
    if (opening === undefined) return change(words.deleted, chosen => each(chosen, () => null));
    editRooms({ [key]: { ...room(key), openings: room(key).openings.toSpliced(opening, 1) } }, { summary: words.removedOpening, then: { selection: {} } });
  },
});
