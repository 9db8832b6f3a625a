// What holds for the whole building: the build-up of each role, and the noise on each side.
import { all, one, say, words } from "./dom.js";
import { define, fill, list, onField } from "./forms.js";
import { edit } from "./saving.js";
import { get, post } from "./server.js";
import { newKey } from "./shaping.js";
import { plan, state, watch } from "./state.js";

// Assumed, and shown in its field: the level indoors that an outdoor level is first paired with.
const USUAL_INDOOR_DB = 30;
const dialog = one("#role-dialog"), roles = one("#tab-buildups"), noise = one("#tab-noise");
const change = (values, settings) => edit([["floorplan", "", { ...plan(), ...values }]], settings);

let choosing;

function choose(key) {
  dialog.close();
  change({ elements: { ...plan().elements, [choosing]: key } });
}

/** The four quarters are offered until a side faces that way. One is stored with its first value. */
function sides() {
  const own = plan().sides, isFree = facing => Object.values(own).every(side => Math.abs((side.facing_deg - facing + 540) % 360 - 180) > 45);
  const offered = ["north", "east", "south", "west"].map((key, quarter) => [key, { name: words.compass[2 * quarter], facing_deg: 90 * quarter }]);
  return [...Object.entries(own), ...offered.filter(([key, side]) => !own[key] && isFree(side.facing_deg))].sort(([, a], [, b]) => a.facing_deg - b.facing_deg);
}

function withField(side, name, value) {
  if (name.startsWith("noise.")) return { ...side, noise: { ...side.noise, [name.slice("noise.".length)]: value === "" ? undefined : value } };
  if (name === "outdoor_dB") return { ...side, outdoor_dB: value, indoor_dB: value && (side.indoor_dB ?? USUAL_INDOOR_DB), required_dB: value ? undefined : side.required_dB };
  if (name === "required_dB" && value) return { ...side, required_dB: value, outdoor_dB: undefined, indoor_dB: undefined };
  return { ...side, [name]: value };
}

onField(noise, (name, value, key, refused) => change({ sides: { ...plan().sides, [key]: withField(new Map(sides()).get(key), name, value) } }, { refused }));

watch(() => {
  for (const row of roles.hidden ? [] : all("[data-role]")) {
    const { role } = row.dataset, own = plan().elements[role], buildup = state.found.buildups[own ?? state.found.roles[role]];
    const title = buildup && `${buildup.title} ·\u00a0${Math.round(buildup.thickness_m * 1000)}\u00a0mm`;
    fill(row, { chosen: own ? title ?? words.saving : "", other: !own && (title ? say("standsIn", { title: buildup.title }) : words.notChosen) || "" });
  }
  if (noise.hidden) return;
  list(one("#sides"), sides(), (row, side, key) => {
    const levels = Object.entries(side.noise ?? {}).map(([name, value]) => [`noise.${name}`, value]);
    fill(row, { descriptor: "R'res,w", ...side, ...Object.fromEntries(levels), title: side.name || key, stored: plan().sides[key] });
    one(".needle", row).style.rotate = `${side.facing_deg}deg`;
  });
});

define({
  async role(role) {
    dialog.innerHTML = await get("buildups", { role });
    choosing = role;
    if (!dialog.open) dialog.showModal();
  },
  buildup: choose,
  async template(template) {
    dialog.close();
    const role = choosing, { key } = await post("buildups", { template });
    change({ elements: { ...plan().elements, [role]: key } });
  },
  noBuildup: () => choose(undefined),
  addSide: () => change({ sides: { ...plan().sides, [newKey("side")]: { name: words.compass[1], facing_deg: 45 } } }),
  removeSide: key => change({ sides: Object.fromEntries(Object.entries(plan().sides).filter(([other]) => other !== key)) }),
});
