// Requests to the routes beside the page's own, in cltweb/plans/urls.py.
import { root, say, words } from "./dom.js";

const LONGEST_WAIT_MS = 90_000;

/** The server has understood and said no: with `problems` in the input, or a `conflict`. */
export class Refusal extends Error {
  constructor({ problems, conflict }) {
    super(conflict ?? problems.join("\n"));
    this.isConflict = Boolean(conflict);
  }
}

export const address = (route, query) => `${root.dataset.address}${route}/${query ? `?${new URLSearchParams(query)}` : ""}`;

// From the cookie, since logging in again in another tab changes it.
const token = () => document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "";

async function request(url, options) {
  let response, text;
  try {
    response = await fetch(url, { ...options, headers: { "HX-Request": "true", "X-CSRFToken": token() }, signal: AbortSignal.timeout(LONGEST_WAIT_MS) });
    text = await response.text();
  } catch {
    throw new Error(words.unreachable);
  }
  const type = response.headers.get("Content-Type") ?? "", isJson = type.startsWith("application/json");
  if (response.ok) return isJson ? JSON.parse(text) : text;
  if (isJson && [400, 409].includes(response.status)) throw new Refusal(JSON.parse(text));
  throw new Error(type.startsWith("text/plain") ? text : say("refused", { status: response.status }));
}

export const get = (route, query) => request(address(route, query));
export const postJson = (route, data) => request(address(route), { method: "POST", body: new Blob([JSON.stringify(data)], { type: "application/json" }) });

export function post(route, fields) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.append(name, value);
  return request(address(route), { method: "POST", body });
}
