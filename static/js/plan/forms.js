// Between the page's templates and the state: filling them in, and hearing their buttons and fields.
//   data-do="name:argument"  a button that runs an action       data-show="name"  an element that shows a value
//   data-if="name"           hidden unless the value is true    name="name"       a field for the value
import { all, editable, figure, number, one, root, words } from "./dom.js";

const actions = {}, subjects = new WeakMap(), typedIn = new WeakSet();

export const define = named => Object.assign(actions, named);
export const run = (name, ...given) => actions[name](...given);
const keyOf = element => element.closest("[data-key]")?.dataset.key;

root.addEventListener("click", async event => {
  const button = event.target.closest("[data-do]");
  if (!button) return;
  const [name, argument] = button.dataset.do.split(/:(.*)/s);
  try {
    await run(name, argument ?? keyOf(button), event);
  } catch (error) {
    if (error instanceof TypeError) throw error;
    tell(error.message);
  }
});

root.addEventListener("input", ({ target }) => typedIn.add(target));
for (const name of ["change", "focusout"]) root.addEventListener(name, ({ target }) => typedIn.delete(target), true);

/** A message over the plan. Without text, it goes. One about saving has its own place, and buttons of one `kind`. */
export function tell(text, kind) {
  const node = one(kind ? "#unsaved" : "#alert");
  fill(node, { text, [kind]: true });
  node.hidden = !text;
}

/** Puts a message beside a field, or takes it away. */
export function complain(field, message) {
  const holder = field.closest(".field, td");
  one(".error", holder)?.remove();
  field.ariaInvalid = message ? "true" : null;
  if (message) holder.append(Object.assign(document.createElement("span"), { className: "error", role: "alert", textContent: message }));
}

/** A field keeps what is being typed, and what was refused, until its `subject` becomes another. */
export function fill(node, values, subject) {
  const isNew = subjects.get(node) !== subject;
  subjects.set(node, subject);
  const row = element => element.closest("[data-list] > *");
  const own = selector => all(selector, node).filter(element => row(element) === row(node));
  for (const element of own("[data-show]")) {
    const text = String(values[element.dataset.show] ?? "");
    if (element.textContent !== text) element.textContent = text;
  }
  for (const element of own("[data-if]")) element.hidden = !values[element.dataset.if];
  for (const field of own("[name]:not([data-typed])")) {
    if (isNew) typedIn.delete(field);
    if (isNew && field.ariaInvalid) complain(field);
    field.disabled = !editable && !("reads" in field.dataset);
    const given = values[field.name] ?? "", value = field.inputMode === "decimal" ? figure(given) : given;
    if (field.type === "checkbox") field.checked = Boolean(value);
    else if (!typedIn.has(field) && !field.ariaInvalid && field.value !== String(value)) field.value = value;
  }
}

/** Makes the children of `node` match `entries` of [key, item], from the template that its data-list names. */
export function list(node, entries, show) {
  const known = new Map([...node.children].map(child => [child.dataset.key, child])), keys = new Set(entries.map(([key]) => String(key)));
  for (const [key, child] of known) if (!keys.has(key)) child.remove();
  entries.forEach(([key, item], place) => {
    const child = known.get(String(key)) ?? one(`#${node.dataset.list}`).content.firstElementChild.cloneNode(true);
    child.dataset.key = key;
    if (node.children[place] !== child) node.insertBefore(child, node.children[place] ?? null);
    show(child, item, key);
  });
}

export function options(select, entries) {
  if (JSON.stringify([...select.options].map(option => [option.value, option.text])) === JSON.stringify(entries)) return;
  select.replaceChildren(...entries.map(([value, text]) => new Option(text, value)));
}

/** What a handler throws for a value that it cannot use. */
export class Invalid extends Error {}

function valueOf(field) {
  if (field.type === "checkbox") return field.checked;
  if (field.inputMode !== "decimal") return field.value.trim();
  const value = number(field.value);
  if (Number.isNaN(value) || (value === undefined && field.required)) throw new Invalid(words.notANumber);
  return value;
}

/** `handle` gets a changed field's name and value, its row's key, and a function for a later refusal. */
export function onField(node, handle) {
  node.addEventListener("change", ({ target: field }) => {
    if (!field.name) return;
    const text = field.value, subject = subjects.get(node);
    const refused = message => {
      if (!field.checkVisibility() || subjects.get(node) !== subject) return tell(message);
      if (field.matches("input")) field.value = text;
      complain(field, message);
    };
    if (field.ariaInvalid) complain(field);
    try {
      handle(field.name, valueOf(field), keyOf(field), refused);
    } catch (error) {
      if (!(error instanceof Invalid)) throw error;
      refused(error.message);
    }
  });
}

/** A verdict as sign, word and colour. */
export function showVerdict(node, verdict) {
  if (node.dataset.verdict === (verdict ?? "")) return;
  node.dataset.verdict = verdict ?? "";
  node.replaceChildren(verdict ? one(`.${verdict}`, one("#verdicts").content).cloneNode(true) : "");
}
