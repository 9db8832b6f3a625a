// Mouse, fingers and keys on the canvas, handed to the tool in use. A tool may have:
//   hover(pointer, typed) → { shapes, cursor }     click, enter(pointer, typed) → whether what was typed is used up
//   drag(pointer) → { move → shapes, end }, or nothing to pan     doubleClick, back, cancel → whether there was anything to drop
import { nudge } from "./commands.js";
import { all, editable, number, one, root, svg } from "./dom.js";
import { define, Invalid, run, tell } from "./forms.js";
import { distance, middle, minus } from "./geometry.js";
import { placeDoor, placeWindow } from "./openings.js";
import { drawPolygon, drawRectangle } from "./outlining.js";
import { select } from "./selecting.js";
import { state, update, watch } from "./state.js";
import { moveUnderlay, scaleUnderlay } from "./underlay.js";
import { canvas, onCanvas, onMove, pan, toPlan, view, zoom } from "./viewport.js";

const TOOLS = { select, pan: { hover: () => ({ cursor: "grab" }) }, rectangle: drawRectangle, polygon: drawPolygon, door: placeDoor, window: placeWindow, scale: scaleUnderlay, shift: moveUnderlay };
const READING_KEYS = { v: ["tool", "select"], h: ["tool", "pan"], f: ["fit"], "+": ["zoom", 1.3], "=": ["zoom", 1.3], "-": ["zoom", 1 / 1.3], pageup: ["climb", 1], pagedown: ["climb", -1] };
const EDITING_KEYS = {
  r: ["tool", "rectangle"], p: ["tool", "polygon"], d: ["tool", "door"], w: ["tool", "window"], m: ["mirror", 0], "shift m": ["mirror", 1], t: ["turn"], n: ["newFlat"], delete: ["remove"], backspace: ["remove"],
  "ctrl z": ["undo"], "ctrl shift z": ["redo"], "ctrl y": ["redo"], "ctrl d": ["duplicate"], "ctrl c": ["copy"], "ctrl v": ["paste"], "ctrl a": ["selectAll"],
};
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const fingers = new Map();
let last = null, press = null, spaceHeld = false, inUse = "";

const tool = () => TOOLS[state.tool];
const bar = () => one(`[data-tool-bar=${state.tool}]`);
const fields = () => bar() ? all("input[data-typed]", bar()) : [];
const typed = () => Object.fromEntries(fields().map(field => [field.name, number(field.value)]));
const pointerOf = event => ({ pixel: onCanvas(event), shift: event.shiftKey || event.ctrlKey || event.metaKey, free: event.altKey, touch: event.pointerType === "touch" });
const placed = pointer => ({ ...pointer, at: toPlan(pointer.pixel) });
const sketch = shapes => one("#layer-tool").replaceChildren(svg("g", {}, [shapes].flat(Infinity)));

function hover() {
  if (press?.gesture) return;
  const { shapes, cursor } = last && !press?.panning && !(last.touch && state.tool === "select") ? tool().hover(placed(last), typed()) : {};
  sketch(shapes);
  canvas.style.cursor = press?.panning ? "grabbing" : spaceHeld ? "grab" : cursor ?? "crosshair";
}

function act(name) {
  try {
    if (tool()[name]?.(placed(last ?? { pixel: view.size.map(side => side / 2) }), typed())) {
      fields().forEach(field => { field.value = ""; });
      canvas.focus({ preventScroll: true });
    }
  } catch (error) {
    if (!(error instanceof Invalid)) throw error;
    tell(error.message);
  }
  hover();
}

function abandon() {
  const wasDragging = Boolean(press?.gesture);
  press = null;
  const dropped = tool().cancel?.() || wasDragging;
  update({ preview: {} });
  return dropped;
}

canvas.addEventListener("pointerdown", event => {
  canvas.focus({ preventScroll: true }); // first, so that a field is saved for what is selected now
  canvas.classList.add("pointed");
  canvas.setPointerCapture(event.pointerId);
  last = pointerOf(event);
  fingers.set(event.pointerId, last.pixel);
  if (fingers.size > 1 && press?.gesture) abandon();
  press = { from: placed(last), panning: fingers.size > 1 || event.button > 0 || spaceHeld };
});

canvas.addEventListener("pointermove", event => {
  last = pointerOf(event);
  const before = fingers.get(event.pointerId), other = [...fingers].find(([id]) => id !== event.pointerId)?.[1];
  if (!press || !before) return hover();
  if (!press.gesture && !press.panning) {
    if (distance(last.pixel, press.from.pixel) < (last.touch ? 9 : 4)) return;
    press.gesture = tool().drag?.(press.from);
    press.panning = !press.gesture;
  }
  fingers.set(event.pointerId, last.pixel);
  if (press.gesture) return sketch(press.gesture.move(placed(last)));
  if (!other) return pan(minus(last.pixel, before));
  pan(minus(middle(last.pixel, other), middle(before, other)));
  zoom(distance(last.pixel, other) / (distance(before, other) || 1), middle(last.pixel, other));
});

canvas.addEventListener("pointerup", event => {
  fingers.delete(event.pointerId);
  if (fingers.size || !press) return;
  const { gesture, panning } = press;
  press = null;
  if (gesture) gesture.end(placed(last));
  else if (!panning) act("click");
  hover();
});
canvas.addEventListener("pointercancel", () => { fingers.clear(); abandon(); });
canvas.addEventListener("pointerleave", () => { if (state.tool === "select") { last = null; hover(); } });
canvas.addEventListener("dblclick", () => last && act("doubleClick"));
canvas.addEventListener("contextmenu", event => event.preventDefault());

// A wheel zooms. A touchpad pans once it has moved sideways, which no wheel does, and a pinch on it comes with Ctrl.
let sidewaysAt = -Infinity;
canvas.addEventListener("wheel", event => {
  event.preventDefault();
  const down = event.deltaY * (event.deltaMode ? 30 : 1);
  if (event.deltaX || event.timeStamp - sidewaysAt < 300) sidewaysAt = event.timeStamp;
  if (sidewaysAt === event.timeStamp && !event.ctrlKey) pan([-event.deltaX, -down]);
  else zoom(Math.exp(-Math.max(-100, Math.min(100, down * (event.ctrlKey ? 4 : 1))) / 450), onCanvas(event));
}, { passive: false });

function escape() {
  fields().forEach(field => { field.value = ""; });
  if (!abandon()) update(state.tool === "select" ? { selection: {} } : { tool: "select" });
}

function onCanvasKey(event) {
  const arrow = ARROWS[event.key], { rooms, edge } = state.selection;
  if (event.key === " ") spaceHeld = true;
  else if (event.key === "Enter") act("enter");
  else if (event.key === "Backspace" && tool().back?.()) hover();
  else if (arrow && editable && (rooms || edge !== undefined)) nudge(arrow.map(step => step * (event.shiftKey ? 0.5 : event.altKey ? 0.01 : 0.05)));
  else if (arrow) pan([-60 * arrow[0], 60 * arrow[1]]);
  else return false;
  return true;
}

document.addEventListener("keydown", event => {
  const { target, key = "" } = event, control = event.ctrlKey || event.metaKey;
  if (target.closest("dialog, header") || (press?.gesture && key !== "Escape")) return;
  if (target.matches("[data-typed]") && key === "Enter") {
    const empty = fields().find(field => field.required && field !== target && !field.value && target.value);
    return empty ? empty.focus() : act("enter");
  }
  if (key === "Escape") return target.matches("input:not([data-typed])") ? target.blur() : (escape(), state.table || canvas.focus({ preventScroll: true }));
  if (target.matches("input:not([type=checkbox]), select, textarea")) return;
  if (!control && /^[\d.,]$/.test(key)) return fields()[0]?.focus();
  if (target === canvas && onCanvasKey(event)) return event.preventDefault();
  const name = `${control ? "ctrl " : ""}${event.shiftKey && /^[a-z]$/i.test(key) ? "shift " : ""}${key.toLowerCase()}`;
  const command = READING_KEYS[name] ?? (editable && EDITING_KEYS[name]);
  if (!command || event.altKey || (name === "ctrl c" && String(getSelection())) || (name === "ctrl v" && state.table)) return;
  event.preventDefault();
  run(...command);
});
document.addEventListener("keyup", ({ key }) => { if (key === " ") spaceHeld = false; });
// The focus is shown only to those who came by the Tab key.
document.addEventListener("keydown", ({ key }) => key === "Tab" && canvas.classList.remove("pointed"));
root.addEventListener("input", ({ target }) => target.matches("[data-typed]") && hover());

define({
  tool(name) {
    update({ tool: name, table: false });
    canvas.focus({ preventScroll: true });
  },
  enter: () => act("enter"),
  zoom: factor => zoom(+factor),
});

onMove(hover);
watch(() => {
  if (inUse !== `${state.tool} ${state.storey}`) Object.values(TOOLS).forEach(other => other.cancel?.());
  inUse = `${state.tool} ${state.storey}`;
  root.dataset.tool = state.tool;
  all("[data-tool-bar]").forEach(node => { node.hidden = node !== bar(); });
  tool().show?.(bar());
  hover();
});
