// The plan editor. `state` is the only truth; every module watches it and draws its own part of the page.
import { all, one, root, svg } from "./dom.js";
import { draw } from "./drawing.js";
import { define, fill } from "./forms.js";
import { highlight } from "./highlights.js";
import { sendWhatWasLeft } from "./saving.js";
import { foundIn, reveal, rooms, severity, state, storeys, update, watch } from "./state.js";
import { drawUnderlay, underlay, underlayCorners } from "./underlay.js";
import { fit, onMove } from "./viewport.js";
import "./building.js";
import "./storeys.js";
import "./table.js";
import "./tools.js";

function drawAll() {
  if (state.table) return;
  draw();
  drawUnderlay();
  one("#layer-selection").replaceChildren(svg("g", {}, highlight(state.selection, "chosen")));
}

function fitAll() {
  const own = [...rooms().values()], shown = own.length ? own : Object.values(state.records.plan_rooms);
  fit(!own.length && underlay() ? underlayCorners() : shown.flatMap(room => room.outline_m));
}

/** Before all others, which skip what is hidden. */
function showFrame() {
  const isSelecting = Object.keys(state.selection).length > 0, isEmpty = !Object.keys(state.records.plan_rooms).length;
  const current = { tool: state.tool, view: state.view, tab: isSelecting ? "" : state.tab, table: String(state.table) };
  for (const [name, value] of Object.entries(current)) {
    all(`[data-switch] [data-do^="${name}:"]`).forEach(button => { button.ariaPressed = button.dataset.do === `${name}:${value}`; });
  }
  all(".panel-tab").forEach(tab => { tab.hidden = tab.id !== `tab-${current.tab}`; });
  root.classList.toggle("selecting", isSelecting);
  one(".stage").hidden = state.table;
  one("#welcome").hidden = !isEmpty || Boolean(underlay()) || state.tool !== "select";
  const isBare = !isEmpty && state.view !== "walls" && !foundIn()[state.view].length;
  one("#bare").hidden = !isBare;
  fill(one("#bare"), { [state.view]: true });
}

define({
  fit: fitAll,
  tab: tab => update({ tab, selection: {} }),
  table: shown => update({ table: shown === "true", tool: "select" }),
  /** The lowest storey has no floors to judge and only the highest has roofs, so go to one that has. */
  view(view) {
    const storey = [state.storey, ...storeys().map(([key]) => key)].find(key => foundIn(key)[view].length) ?? state.storey;
    update({ view, storey: view === "walls" ? state.storey : storey, table: false, selection: {} });
  },
});

let frame;
onMove(() => { frame ??= requestAnimationFrame(() => { frame = null; drawAll(); }); });
watch(drawAll);
watch(showFrame, { first: true });
// Open where there is something to see: a cellar often has no verdict.
const hasVerdict = key => foundIn(key).walls.some(part => severity(part.judged) < severity());
update({ storey: storeys().map(([key]) => key).find(hasVerdict) });
reveal(new URLSearchParams(location.search).get("show") ?? "");
fitAll();
drawAll();
sendWhatWasLeft();
