// Edits show at once and go to the server one by one. Each says what it started from, so that it can be
// merged with others' work, sent twice, or undone. What is not saved yet outlives a reload of the tab.
import { editable, one, root, start, words } from "./dom.js";
import { define, tell } from "./forms.js";
import { get, postJson, Refusal } from "./server.js";
import { state, storeys, update, watch } from "./state.js";

const UNDO_STEPS = 200, BURST_MS = 1500, KEPT_AS = `unsaved ${root.dataset.address}`;

let saved = start.records, { version } = start, sending = false, stuck = false, unjudged = false;
const queue = [], done = [], undone = [], waiting = [];

function withChanges(records, changes) {
  const next = Object.fromEntries(Object.entries(records).map(([section, own]) => [section, { ...own }]));
  for (const { section, key, after } of changes) {
    if (after) next[section][key] = after;
    else delete next[section][key];
  }
  return next;
}

function show(values = {}) {
  try {
    if (queue.length) sessionStorage.setItem(KEPT_AS, JSON.stringify(queue.map(({ summary, changes }) => ({ summary, changes }))));
    else sessionStorage.removeItem(KEPT_AS);
  } catch { /* Too much to keep: leaving the page still asks first. */ }
  update({ records: withChanges(saved, queue.flatMap(step => step.changes)), stale: queue.length > 0 || unjudged, ...values });
  if (!queue.length) waiting.splice(0).forEach(resolve => resolve());
}

function take(reply) {
  [saved, version, unjudged] = [reply.records, reply.version, false];
  Object.assign(state, { found: reply.found, judgedRooms: saved.plan_rooms, comments: reply.comments, pictures: { ...state.pictures, ...reply.pictures } });
  document.dispatchEvent(new CustomEvent("project:version", { detail: version }));
}

function drop() {
  const step = queue.shift();
  for (const steps of [done, undone]) if (steps.includes(step)) steps.splice(steps.indexOf(step), 1);
  return step;
}

async function send() {
  if (sending || stuck || !queue.length) return;
  const [step] = queue;
  sending = true;
  try {
    const reply = await postJson("change", { summary: step.summary, changes: step.changes, insist: Boolean(step.insist), judge: queue.length === 1 });
    queue.shift();
    if (reply.records) take(reply);
    else [saved, unjudged] = [withChanges(saved, step.changes), true];
  } catch (error) {
    if (error instanceof Refusal && !error.isConflict) (drop().refused ?? tell)(error.message);
    else {
      stuck = true;
      if (error.isConflict) tell(error.message, "conflict");
      else tell(`${error.message} ${words.kept}`, "retry");
    }
  }
  sending = false;
  show();
  if (queue.length) send();
  else if (unjudged) refresh();
}

/** Brings in what others have saved. */
async function refresh() {
  if (queue.length) return;
  const known = version;
  try {
    const reply = await get("state", { version: unjudged ? "" : version });
    if (!reply.records || queue.length || known !== version) return;
    take(reply);
    show();
  } catch (error) {
    if (unjudged) tell(error.message, "retry");
  }
}

function resume() {
  stuck = false;
  tell("", "retry");
  show();
  return queue.length ? send() : refresh();
}

function push(step, steps, values) {
  queue.push(step);
  steps.push(step);
  steps.splice(0, steps.length - UNDO_STEPS);
  tell();
  show(values);
  send();
}

/**
 * Sets records: `patches` are [section, key, record], with null to remove one. Without a `summary` the
 * history describes the step itself. `base` is what they were made from, and `then` a state to go to.
 * Quick steps of one `burst` are undone as one.
 */
export function edit(patches, { summary = "", base = state.records, then, refused, burst } = {}) {
  const [[first, unsaved]] = storeys();
  if (!base.storeys[first] && !patches.some(([section, key]) => section === "storeys" && key === first)) patches = [["storeys", first, unsaved], ...patches];
  const changes = patches.map(([section, key, after]) => ({ section, key, before: base[section][key] ?? null, after }))
    .filter(({ before, after }) => JSON.stringify(before) !== JSON.stringify(after));
  if (!changes.length) return update(then);
  const last = done.at(-1), places = list => list.map(({ section, key }) => section + key).join();
  const step = { summary, changes, refused, burst, time: Date.now(), storey: state.storey };
  if (burst && last?.burst === burst && step.time - last.time < BURST_MS && places(last.changes) === places(changes)) step.first = done.pop().first ?? last;
  undone.length = 0;
  push(step, done, then);
}

/** The same for rooms alone, given by key. */
export const editRooms = (changed, settings) => edit(Object.entries(changed).map(([key, room]) => ["plan_rooms", key, room]), settings);

function takeBack(from, to, summary) {
  const step = from.pop();
  if (!step) return;
  const changes = step.changes.map((change, index) => ({ ...change, before: change.after, after: (step.first ?? step).changes[index].before }));
  push({ summary, changes, storey: step.storey }, to, { storey: step.storey });
}

/** Waits until everything is saved. */
export const allSaved = () => queue.length ? new Promise(resolve => waiting.push(resolve)) : Promise.resolve();

define({
  undo: () => takeBack(done, undone, words.undid),
  redo: () => takeBack(undone, done, words.redid),
  retry: resume,
  insist: () => { queue[0].insist = true; resume(); },
  yield: () => { drop(); unjudged = true; resume(); },
  dismiss: () => tell(),
});

watch(() => {
  root.classList.toggle("stale", state.stale);
  root.dataset.version = version;
  if (!editable) return;
  const status = one("#save-status");
  status.textContent = stuck ? words.notSaved : state.stale ? words.saving : words.saved;
  status.classList.toggle("unsaved", stuck);
  one("[data-do=undo]").disabled = !done.length;
  one("[data-do=redo]").disabled = !undone.length;
});

addEventListener("focus", refresh);
addEventListener("pageshow", ({ persisted }) => persisted && refresh());
document.addEventListener("project:refresh", event => { event.preventDefault(); refresh(); });
addEventListener("online", () => stuck && resume());
addEventListener("beforeunload", event => queue.length && event.preventDefault());

export function sendWhatWasLeft() {
  if (editable) for (const step of JSON.parse(sessionStorage.getItem(KEPT_AS) ?? "[]")) push({ ...step, storey: state.storey }, done);
}
