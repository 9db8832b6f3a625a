// The page, its words and its numbers.
export const root = document.getElementById("planner");
export const start = JSON.parse(document.getElementById("plan-start").textContent);
export const { words } = start;
export const editable = "editable" in root.dataset;

export const one = (selector, within = root) => within.querySelector(selector);
export const all = (selector, within = root) => [...within.querySelectorAll(selector)];
export const say = (name, values = {}) => words[name].replace(/\{(\w+)\}/g, (_, key) => values[key]);

/** An SVG element. Strings among the children stay text. */
export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) if (value != null) element.setAttribute(name, value);
  for (const child of children.flat(3)) if (child) element.append(child);
  return element;
}

/** "12,5" as well as "12.5". NaN for anything else, and undefined for nothing. */
export function number(text) {
  const plain = text.trim().replace(",", ".").replace("−", "-");
  if (!plain) return undefined;
  return /^[-+]?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : NaN;
}

export const figure = value => String(value).replace(".", start.decimalMark).replace("-", "−");
/** Two decimals, or three where there are millimetres. */
export const metres = value => figure(value.toFixed(3).replace(/0$/, "").replace(/^-(?=[0.]+$)/, ""));
export const squareMetres = value => figure(value.toFixed(1));
