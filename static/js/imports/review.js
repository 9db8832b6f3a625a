// The review of a model. Only what was changed is sent, since a large model has more fields than a request may.
(() => {
  const form = document.getElementById("review");
  const unsent = new Map();
  let sent;

  const note = field => unsent.set(field.name, field.type === "checkbox" ? String(Number(field.checked)) : field.value);
  form.addEventListener("change", ({ target }) => target.name && note(target), true);

  form.addEventListener("formdata", ({ formData }) => {
    const token = formData.get("csrfmiddlewaretoken");
    for (const name of new Set(formData.keys())) formData.delete(name);
    formData.set("csrfmiddlewaretoken", token);
    unsent.forEach((value, name) => formData.set(name, value));
  });
  form.addEventListener("htmx:configRequest", ({ detail }) => {
    sent = new Map(unsent);
    detail.parameters = Object.fromEntries(sent);
    form.classList.add("busy");
  });
  // A reply to older choices would take the newer ones off the page.
  form.addEventListener("htmx:beforeSwap", ({ detail }) => {
    if (detail.isError) return;
    sent.forEach((value, name) => unsent.get(name) === value && unsent.delete(name));
    detail.shouldSwap = !unsent.size;
  });
  form.addEventListener("htmx:afterRequest", ({ detail }) => form.classList.toggle("busy", detail.successful && unsent.size > 0));

  form.querySelector("[data-confirm-all]").addEventListener("click", () => {
    for (const box of form.querySelectorAll("[data-confirms]")) {
      box.checked = true;
      note(box);
    }
    form.dispatchEvent(new Event("change"));
  });

  function light({ target }) {
    const room = target.closest("[data-room]")?.dataset.room;
    form.querySelectorAll(".lit").forEach(one => one.classList.remove("lit"));
    if (room) form.querySelectorAll(`[data-room="${CSS.escape(room)}"]`).forEach(one => one.classList.add("lit"));
  }
  form.addEventListener("mouseover", light);
  form.addEventListener("focusin", light);
})();
