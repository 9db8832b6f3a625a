// The first tab: what is still to do, the verdicts, the plan's faults, and what no verdict covers.
import { bringIntoSight } from "./commands.js";
import { all, one, say } from "./dom.js";
import { define, fill, list, showVerdict } from "./forms.js";
import { listJudged } from "./inspector.js";
import { everyPart, judgedAmong, plan, reveal, room, state, storeys, storeyTitle, update, VERDICTS, watch } from "./state.js";

const panel = one("#tab-results");
const WORRYING = VERDICTS.slice(0, 3);

export const judgedIn = key => judgedAmong(everyPart(key));
export const failing = key => judgedIn(key).filter(id => state.found.judged[id]?.verdict === "fail").length;

function showSteps() {
  const own = Object.values(state.records.plan_rooms), lacks = kind => state.found.notes.some(group => group.kind === kind);
  const done = {
    rooms: own.length > 1,
    flats: own.some(({ dwelling }) => dwelling) && !lacks("no-dwelling"),
    openings: own.some(({ openings }) => openings.length),
    storeys: storeys().length > 1,
    buildups: Object.keys(plan().elements).length > 0 && !lacks("element"),
    noise: Object.keys(plan().sides).length > 0,
  };
  all("[data-step]").forEach(step => fill(step, { done: done[step.dataset.step], open: !done[step.dataset.step] }));
  return !Object.values(done).every(Boolean);
}

function showNotes(node, groups) {
  list(node, groups.map(group => [`${group.level} ${group.kind}`, group]), (fold, group) => {
    fold.className = `notes ${group.level}-notes`;
    fill(fold, { ...group, more: group.count > group.notes.length && say("more", { count: group.count - group.notes.length }), selectable: group.kind === "guessed" });
    list(one("ul", fold), [...group.notes.entries()], (row, { text, rooms }) => fill(row, { text, placed: rooms.length, unplaced: !rooms.length }));
  });
}

let shown = [];

watch(() => {
  const { notes, judged } = state.found, faults = notes.filter(group => group.level === "error" && group.kind !== "element");
  one("#fault").hidden = !faults.length;
  fill(one("#fault"), { text: faults[0]?.notes[0].text });
  const now = [state.found, state.storey, state.records];
  if (panel.hidden || now.every((value, place) => value === shown[place])) return;
  shown = now;
  const verdicts = Object.values(judged).map(result => result.verdict), here = judgedIn(state.storey);
  const worries = here.filter(id => WORRYING.includes(judged[id]?.verdict)), unjudged = notes.filter(group => group.level === "unjudged");
  fill(panel, {
    steps: showSteps(), judged: verdicts.length, storey: storeyTitle(state.storey), mendable: verdicts.some(verdict => verdict === "fail" || verdict === "tight"),
    others: here.length > worries.length && say("others", { count: here.length - worries.length }), unjudged: unjudged.length, here: here.length,
  });
  list(one("#counts"), VERDICTS.slice(0, 4).map(verdict => [verdict, verdicts.filter(other => other === verdict).length]).filter(([, count]) => count), (row, count, verdict) => {
    fill(row, { count });
    showVerdict(one("[data-verdict]", row), verdict);
  });
  listJudged(one("#worries"), worries);
  listJudged(one("#others"), here.filter(id => !worries.includes(id)));
  showNotes(one("#messages"), notes.filter(group => group.level !== "unjudged"));
  showNotes(one("#unjudged"), unjudged);
});

/** Rooms come as [storey, key]. Those of this storey are shown if there are any, and else the first one's. */
function showRooms(places) {
  const known = places.filter(([, key]) => room(key)).map(([storey, key]) => [storey ?? room(key).storey, key]);
  const storey = known.some(([own]) => own === state.storey) ? state.storey : known[0]?.[0] ?? state.storey;
  const rooms = [...new Set(known.filter(([own]) => own === storey).map(([, key]) => key))];
  update({ storey, selection: { rooms } });
  bringIntoSight(rooms.flatMap(key => room(key).outline_m));
}

const groupOf = ({ target }) => state.found.notes.find(group => `${group.level} ${group.kind}` === target.closest(".notes").dataset.key);

define({
  reveal: id => bringIntoSight(reveal(id)),
  note: (place, event) => showRooms(groupOf(event).notes[place].rooms),
  notes: (_, event) => showRooms(groupOf(event).notes.flatMap(note => note.rooms)),
  fault: () => showRooms(state.found.notes.find(group => group.level === "error" && group.kind !== "element").notes[0].rooms),
});
