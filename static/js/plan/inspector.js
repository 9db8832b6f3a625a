// The side panel for selected rooms, and for a selected wall, floor or roof.
import { fieldsOf, selected, wallMoved, withField } from "./commands.js";
import { all, metres, one, say, squareMetres, words } from "./dom.js";
import { fill, list, onField, showVerdict } from "./forms.js";
import { area, edges, isRectangle, rounded } from "./geometry.js";
import { partOf } from "./highlights.js";
import { openingTitle } from "./openings.js";
import { editRooms } from "./saving.js";
import { get } from "./server.js";
import { extent } from "./shaping.js";
import { everyPart, judgedAmong, room, rooms, roomTitle, severity, state, storey, watch } from "./state.js";

const MOST_FLATS_OFFERED = 12;
const roomPanel = one("#room-panel"), partPanel = one("#part-panel");

/** Buttons for pairs and façades, the worst first. */
export function listJudged(node, ids) {
  const { judged } = state.found, surplus = id => judged[id].surplus ?? 0;
  const sorted = ids.filter(id => judged[id]).sort((a, b) => severity(a) - severity(b) || surplus(a) - surplus(b));
  list(node, sorted.map(id => [id, judged[id]]), (row, { title, verdict, spare, surplus: known }) => {
    fill(row, { title, spare: known === null ? "" : `${spare} dB` });
    showVerdict(one("[data-verdict]", row), verdict);
  });
}
export const judgedOf = key => judgedAmong(everyPart().filter(part => part.room === key));

function showRooms() {
  const chosen = Object.values(selected()), [first] = chosen, alone = chosen.length === 1, keys = state.selection.rooms;
  const shared = name => chosen.every(own => own[name] === first[name]) ? first[name] : undefined;
  const [x, y] = rounded(extent(selected()).low), overrides = chosen.reduce((sum, own) => sum + own.overrides.length, 0);
  const flats = [...new Set([...rooms().values()].map(own => own.dwelling))].filter(Boolean).sort();
  fill(roomPanel, {
    ...alone && fieldsOf(first), x, y, alone, name: shared("name"), dwelling: shared("dwelling"), height_m: shared("height_m"),
    title: alone ? roomTitle(first) : say("rooms", { count: chosen.length }),
    area: squareMetres(chosen.reduce((sum, own) => sum + area(own.outline_m), 0)),
    isRectangle: alone && isRectangle(first.outline_m), guessed: chosen.some(own => own.guessed),
    overrides: overrides && say("overrides", { count: overrides }),
    partOfFlat: [...rooms()].some(([key, own]) => own.dwelling && !keys.includes(key) && chosen.some(other => other.dwelling === own.dwelling)),
  }, keys.join());
  one("[name=height_m]", roomPanel).placeholder = metres(storey().height_m);
  for (const name of ["name", "dwelling"]) one(`[name=${name}]`, roomPanel).placeholder = shared(name) === undefined ? words.several : "";
  all("[data-do^='use:']").forEach(button => { button.ariaPressed = button.dataset.do === `use:${shared("use")}`; });
  list(one("#flats"), flats.slice(0, MOST_FLATS_OFFERED).map(name => [name, name]), (button, name) => Object.assign(button, { textContent: name, ariaPressed: name === shared("dwelling") }));
  list(one("#room-openings"), alone ? [...first.openings.entries()] : [], (row, opening) => fill(row, { title: openingTitle(opening) }));
  listJudged(one("#room-verdicts"), alone ? judgedOf(keys[0]) : []);
}

let asked = {}, partOfRoom;

/** The server says why, and again whenever the plan has been judged anew. */
async function showWhy(ids) {
  const node = one("#why"), question = { ids: ids.join(" "), found: state.found };
  if (question.ids === asked.ids && question.found === asked.found) return;
  if (question.ids !== asked.ids) node.replaceChildren();
  asked = question;
  node.ariaBusy = "true";
  try {
    const answers = await Promise.all(ids.map(key => get("why", { key })));
    if (asked === question) node.innerHTML = answers.join("");
  } catch (error) {
    if (asked === question) node.textContent = error.message;
  }
  if (asked === question) node.ariaBusy = "false";
}

function showPart() {
  const { room: key, edge, judged } = state.selection, part = partOf(state.selection);
  if (!part && state.stale && partOfRoom === key) return;
  const ids = part ? judgedAmong([part]) : [judged].filter(Boolean);
  partOfRoom = key;
  fill(partPanel, {
    title: part?.title ?? words.roles[part?.role] ?? words.wall, buildup: state.found.buildups[part?.buildup]?.title, hasRole: !part?.title, lacksBuildup: part?.role && !part.buildup, unjudged: part?.buildup && !ids.length,
    length: edge !== undefined && metres(edges(room(key).outline_m)[edge].length), room: roomTitle(room(key)),
  }, `${key} ${edge}`);
  one("[data-do=role]", partPanel).dataset.key = part?.role;
  one("[data-do=select]", partPanel).dataset.key = key;
  showWhy(ids);
}

watch(() => {
  const { rooms: keys, edge, judged } = state.selection;
  roomPanel.hidden = !keys;
  partPanel.hidden = edge === undefined && !judged;
  if (keys) showRooms();
  if (!partPanel.hidden) showPart();
});

onField(roomPanel, (name, value, _, refused) => editRooms(withField(selected(), name, value), { refused }));
onField(partPanel, (_name, by = 0, _, refused) => editRooms(wallMoved(state.selection.room, state.selection.edge, by), { summary: words.movedWall, refused }));
