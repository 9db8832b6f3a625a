// The rooms of a storey as a table, and rows pasted from a spreadsheet.
import { addRooms, fieldsOf, withField } from "./commands.js";
import { all, editable, metres, one, say, words } from "./dom.js";
import { complain, define, fill, list, onField, showVerdict, tell } from "./forms.js";
import { least, rectangle, toMillimetres } from "./geometry.js";
import { editRooms } from "./saving.js";
import { post } from "./server.js";
import { extent, newKey, newRoom } from "./shaping.js";
import { everyPart, judgedAmong, model, room, rooms, roomTitle, severity, state, storey, thickness, update, watch } from "./state.js";

const sheet = one("#table"), body = one("tbody", sheet), dialog = one("#paste-dialog");
const rightOfAll = gap => rooms().size ? toMillimetres(extent(Object.fromEntries(rooms())).high[0] + gap) : 0;

watch(() => {
  sheet.hidden = !state.table;
  if (sheet.hidden) return;
  const byRoom = Map.groupBy(everyPart(), part => part.room), chosen = new Set(state.selection.rooms);
  list(body, [...rooms()], (row, own, key) => {
    fill(row, { ...fieldsOf(own), chosen: chosen.has(key) });
    one("[name=name]", row).placeholder = roomTitle(own);
    one("[name=height_m]", row).placeholder = metres(storey().height_m);
    showVerdict(one("[data-verdict]", row), state.found.judged[least(judgedAmong(byRoom.get(key) ?? []), severity)]?.verdict);
  });
});

onField(body, (name, value, key, refused) => {
  if (name !== "chosen") return editRooms(withField({ [key]: room(key) }, name, value), { refused });
  const others = (state.selection.rooms ?? []).filter(other => other !== key);
  update({ selection: { rooms: value ? [...others, key] : others } });
});

// Enter and the arrows go up and down a column, as in a spreadsheet.
body.addEventListener("keydown", event => {
  const way = { ArrowUp: "previousElementSibling", ArrowDown: "nextElementSibling", Enter: "nextElementSibling" }[event.key];
  const field = way && event.target.matches("input") && event.target.closest("tr")[way]?.querySelector(`[name=${event.target.name}]`);
  if (!field) return;
  event.preventDefault();
  field.focus();
  field.select();
});

function openPaste(text) {
  if (text) one("textarea", dialog).value = text;
  dialog.showModal();
}

document.addEventListener("paste", event => {
  const text = event.clipboardData.getData("text/plain");
  if (!editable || !state.table || dialog.open || !text.trim().includes("\t")) return;
  event.preventDefault();
  openPaste(text);
});

define({
  addRoom() {
    const key = newKey("room"), x = rightOfAll(thickness("inner_wall")), y = rooms().size ? extent(Object.fromEntries(rooms())).low[1] : 0;
    addRooms({ [key]: newRoom(model(), rectangle([x, y], [x + 4, y + 3])) }, words.drewRoom);
    all("[name=name]", body).at(-1).focus();
  },
  openPaste: () => openPaste(),
  async readRows() {
    const field = one("textarea", dialog), chooser = one("[type=file]", dialog), [file] = chooser.files;
    try {
      const read = await post("paste", { ...file ? { file } : { rows: field.value }, free_x: rightOfAll(1) });
      complain(field);
      field.value = chooser.value = "";
      dialog.close();
      addRooms(Object.fromEntries(read.rooms.map(own => [newKey("room"), { ...own, storey: model() }])), words.pasted);
      tell([!read.placed && words.unplaced, read.unread.length && say("unread", { columns: read.unread.join(", ") })].filter(Boolean).join(" "));
    } catch (error) {
      complain(field, error.message);
    }
  },
});
