// Undo and redo for the page's live forms, by button and by key.
//
// A step is a record before and after one of this user's changes. The server takes a step back in the record
// as it is now, so what a colleague has changed meanwhile stays.
(() => {
  const MAX_STEPS = 200;
  const steps = { undo: [], redo: [] };
  const wanted = [];
  let typing;  // the step that further typing in the same field extends
  let taken;  // the step that is on its way to the server

  const refusedField = () => document.querySelector("form[data-live] [aria-invalid=true]");
  const idle = () => !document.querySelector("form.busy, form[data-live] [data-unsent]");

  function show() {
    for (const button of document.querySelectorAll("[data-step]")) {
      const way = button.dataset.step;
      button.ariaDisabled = !steps[way].length && !(way === "undo" && refusedField());
    }
  }

  function next() {
    while (wanted.length && idle()) {
      const way = wanted.shift();
      const act = (form, detail) => form.dispatchEvent(new CustomEvent("live:action", { bubbles: true, detail }));
      // Refused text was never saved, so it goes first, with the valid keystrokes that led up to it.
      const refused = way === "undo" && refusedField();
      const step = steps[way].at(-1);
      if (refused && typing?.field !== refused.name) {
        act(refused.form, "discard:");
      } else if (step) {
        taken = { way, step };
        const [from, to] = way === "undo" ? [step.after, step.before] : [step.before, step.after];
        act(document.getElementById(step.form), `step:{"from":${from},"to":${to}}`);
      }
      typing = null;
    }
  }

  function remember(form, { before, action, typed }) {
    const after = form.querySelector("[data-mine]")?.dataset.mine ?? form.elements.state.value;
    if (after === before || (!action && !typed.length)) return;
    const field = !action && typed.length === 1 ? typed[0] : null;
    if (field && typing?.field === field.name && typing.form === form.id && typing.after === before) {
      typing.after = after;
      if (typing.before === after) { steps.undo.pop(); typing = null; }
    } else {
      steps.undo = [...steps.undo.slice(1 - MAX_STEPS), { form: form.id, before, after, field: field?.name }];
      typing = field?.matches("input[type=text], textarea") ? steps.undo.at(-1) : null;
    }
    steps.redo = [];
  }

  document.addEventListener("live:settled", ({ target: form, detail }) => {
    const name = detail.action?.split(":")[0];
    if (name === "step") {
      steps[taken.way].pop();
      if (form.querySelector(".live-notices > .error")) wanted.length = 0;
      else steps[taken.way === "undo" ? "redo" : "undo"].push(taken.step);
    } else if (name === "use-theirs") {
      for (const way in steps) steps[way] = steps[way].filter(step => step.form !== form.id);
      typing = null;
    } else if (name !== "discard") {
      remember(form, detail);
    }
    show();
    next();
  });
  document.addEventListener("focusin", () => { if (idle()) typing = null; });

  function want(way, event) {
    event.preventDefault();
    if (document.querySelector("[data-unsent]")) return;
    wanted.push(way);
    next();
  }
  // Other text, such as a comment or a search, keeps the browser's own undo.
  const isOurs = ({ target }) => document.querySelector("[data-step]") && !document.querySelector("dialog[open]")
    && (!target.matches("input, textarea") || (target.form?.matches("[data-live]") && target.name.includes(":")));

  document.addEventListener("click", event => {
    const way = event.target.closest("[data-step]")?.dataset.step;
    if (way) want(way, event);
  });
  document.addEventListener("keydown", event => {
    const way = { z: event.shiftKey ? "redo" : "undo", y: event.ctrlKey && "redo" }[event.key?.toLowerCase()];
    if (way && (event.ctrlKey || event.metaKey) && !event.altKey && isOurs(event)) want(way, event);
  });
  document.addEventListener("beforeinput", event => {
    const way = { historyUndo: "undo", historyRedo: "redo" }[event.inputType];
    if (way && isOurs(event)) want(way, event);
  });
})();
