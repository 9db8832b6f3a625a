// The search of a whole project. The server sends a line of JSON for each stage, and then one with the result.
const form = document.getElementById("search");
const found = document.getElementById("found");
const progress = document.getElementById("progress");

async function* lines(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const whole = (rest + part.value).split("\n");
    rest = whole.pop();
    for (const line of whole) yield JSON.parse(line);
  }
}

function show({ share, text }) {
  progress.querySelector("progress").value = share;
  progress.querySelector("span").textContent = text;
}

async function result() {
  const query = new URLSearchParams([["search", "1"], ...new FormData(form)]);
  const response = await fetch(`${location.pathname}?${query}`);
  if (response.status === 429) return { problem: form.dataset.busy };
  let last = {};
  for await (last of lines(response)) if (!last.html) show(last);
  return last;
}

async function search() {
  if (!progress.hidden) return;
  const button = form.querySelector("button");
  show({ share: 0, text: "" });
  found.replaceChildren();
  progress.hidden = false;
  button.ariaDisabled = "true";
  const { html, problem = form.dataset.failed } = await result().catch(() => ({}));
  if (html) found.innerHTML = html;
  else found.append(Object.assign(document.createElement("p"), { className: "notice error", textContent: problem }));
  progress.hidden = true;
  button.ariaDisabled = null;
}

form.addEventListener("submit", event => {
  event.preventDefault();
  search();
});
search();
