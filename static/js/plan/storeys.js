// The storeys: going from one to another, and adding, repeating, detaching and deleting them.
import { metres, number, one, say, words } from "./dom.js";
import { complain, define, fill, list, onField, options } from "./forms.js";
import { toMillimetres } from "./geometry.js";
import { failing } from "./results.js";
import { allSaved, edit } from "./saving.js";
import { post } from "./server.js";
import { newKey } from "./shaping.js";
import { model, repeatsOf, rooms, state, storey, storeyName, storeys, storeyTitle, thickness, traced, update, watch } from "./state.js";
import { underlay } from "./underlay.js";

const MOST_REPEATS = 199;
const panel = one("#tab-storeys"), chooser = one("#storey");
const patch = (key, values) => ["storeys", key, { ...storey(key), ...values }];

/** New storeys on top of the highest, each a floor's thickness above the last. */
function stacked(count, values) {
  const [, top] = storeys().at(-1), { height_m } = storey(), slab = thickness("separating_floor");
  const above = storeys().filter(([, other]) => other.level_m > -1).length;
  return Array.from({ length: count }, (_, place) => ["storeys", newKey("storey"), {
    name: storeyName(above + place), level_m: toMillimetres(top.level_m + top.height_m + slab + place * (height_m + slab)), height_m, same_dwellings: false, ...values,
  }]);
}

/** A room's own level counts from the same zero as its storey's, and so moves with it. */
function lifted(key, by) {
  const own = storey(key).repeats ? [] : [...rooms(key)].filter(([, room]) => room.level_m !== undefined);
  return own.map(([id, room]) => ["plan_rooms", id, { ...room, level_m: toMillimetres(room.level_m + by) }]);
}

/** Repeats that were as high follow, and the storeys above make room. */
function withHeight(height_m) {
  const old = storey().height_m;
  let rise = 0;
  return storeys().flatMap(([key, other]) => {
    const follows = key === state.storey || (other.repeats === state.storey && other.height_m === old);
    const patches = [patch(key, { level_m: toMillimetres(other.level_m + rise), ...follows && { height_m } }), ...lifted(key, rise)];
    if (follows) rise += height_m - old;
    return patches;
  });
}

/** The lowest of its repeats takes over its rooms. */
function without(key) {
  const [[heir] = [], ...others] = repeatsOf(key), gone = storey(key), own = [...rooms(key)];
  const kept = room => ({ ...room, overrides: room.overrides.filter(override => override.storey !== key) });
  if (gone.repeats) return [["storeys", key, null], ...own.map(([id, room]) => ["plan_rooms", id, kept(room)])];
  if (!heir) return [["storeys", key, null], ...own.map(([id]) => ["plan_rooms", id, null])];
  const level = room => room.level_m === undefined ? undefined : toMillimetres(room.level_m + storey(heir).level_m - gone.level_m);
  return [
    ["storeys", key, null],
    patch(heir, { repeats: undefined, same_dwellings: false, underlay: storey(heir).underlay ?? gone.underlay }),
    ...others.map(([other]) => patch(other, { repeats: heir })),
    ...own.map(([id, room]) => ["plan_rooms", id, { ...kept(room), storey: heir, level_m: level(room) }]),
  ];
}

onField(panel, (name, value, _, refused) => {
  const patches = name === "height_m" ? withHeight(value) : [patch(state.storey, { [name]: value })];
  edit([...patches, ...name === "level_m" ? lifted(state.storey, value - storey().level_m) : []], { refused });
});
chooser.addEventListener("change", () => update({ storey: chooser.value }));

watch(() => {
  const topFirst = storeys().reverse(), own = storey(), alike = repeatsOf(model()).length + 1;
  const title = key => failing(key) ? say("failing", { name: storeyTitle(key), count: failing(key) }) : storeyTitle(key);
  options(chooser, topFirst.map(([key]) => [key, title(key)]));
  chooser.value = state.storey;
  fill(one("#alike"), { text: alike > 1 && say("alike", { count: alike }) || "" });
  if (panel.hidden) return;
  list(one("#storey-list"), topFirst, (row, other, key) => {
    fill(row, { title: title(key), level: `${other.level_m > 0 ? "+" : ""}${metres(other.level_m)}`, repeats: other.repeats && say("repeats", { name: storeyTitle(other.repeats) }) });
    one("button", row).ariaCurrent = key === state.storey ? "true" : null;
  });
  const missing = storey(traced()).underlay && !underlay();
  fill(panel, { ...own, hasRooms: rooms().size, stored: state.records.storeys[state.storey], underlay: underlay(), noUnderlay: !underlay(), missing }, state.storey);
});

define({
  storey: key => update({ storey: key }),
  climb: by => update({ storey: storeys()[storeys().findIndex(([key]) => key === state.storey) + by]?.[0] ?? state.storey }),
  addStorey() {
    const added = stacked(1);
    edit(added, { summary: words.addedStorey, then: { storey: added[0][1] } });
  },
  repeat() {
    const field = one("#repeats"), count = number(field.value), isUsable = Number.isInteger(count) && count > 0 && count <= MOST_REPEATS;
    complain(field, !isUsable && say("badCount", { limit: MOST_REPEATS }));
    if (isUsable) edit(stacked(count, { repeats: model() }), { summary: words.repeated });
  },
  async detach() {
    const key = state.storey;
    await allSaved();
    const { changes } = await post("detach", { storey: key }), base = { storeys: { ...state.records.storeys }, plan_rooms: {} };
    for (const change of changes) base[change.section][change.key] = change.before;
    edit(changes.map(change => [change.section, change.key, change.after]), { summary: words.detached, base });
  },
  removeStorey: () => edit(without(state.storey), { summary: words.deletedStorey }),
});
