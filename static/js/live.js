// Forms that save as you type (the server's half is cltweb/projects/live.py).
//
// One request is under way at a time, so replies cannot overtake each other. A reply is morphed into
// the form, which keeps focus, caret and scroll, and it never replaces what was typed since it was asked for.
(() => {
  const PAUSE_MS = 100;
  const queues = new WeakMap();

  function queueOf(form) {
    if (!queues.has(form)) queues.set(form, { typed: new Set(), actions: [], sending: null, failed: false });
    return queues.get(form);
  }
  const waiting = queue => queue.sending || queue.typed.size || queue.actions.length;
  const showBusy = form => form.classList.toggle("busy", Boolean(waiting(queueOf(form))));

  function send(form) {
    const queue = queueOf(form);
    clearTimeout(queue.timer);
    showBusy(form);
    if (queue.sending || !waiting(queue)) return;
    queue.sending = { typed: queue.typed, action: queue.actions.shift() };
    queue.typed = new Set();
    queue.failed = false;
    htmx.trigger(form, "live:send");
  }

  document.addEventListener("input", ({ target }) => {
    const form = target.form;
    if (!form?.matches("[data-live]") || !target.name.includes(":")) return;
    const queue = queueOf(form);
    queue.typed.add(target);
    showBusy(form);
    clearTimeout(queue.timer);
    queue.timer = setTimeout(send, target.matches("select, [type=checkbox], [type=radio]") ? 0 : PAUSE_MS, form);
  });

  // An action may renumber the rows, so what is typed or clicked before its reply would land on the wrong one.
  const renumbering = queue => !queue.failed && (queue.sending?.action || queue.actions.length);
  document.addEventListener("beforeinput", event => {
    if (event.target.form?.matches("[data-live]") && renumbering(queueOf(event.target.form))) event.preventDefault();
  });

  function act(form, action) {
    const queue = queueOf(form);
    if (renumbering(queue)) return;
    queue.actions = [action];
    send(form);
  }
  document.addEventListener("live:action", ({ target, detail }) => act(target, detail));
  document.addEventListener("click", ({ target }) => {
    const button = target.closest("[data-action]");
    if (!button?.form?.matches("[data-live]")) return;
    button.closest("dialog")?.close();
    act(button.form, button.dataset.action);
  });

  document.addEventListener("submit", event => {
    if (!event.target.matches("[data-live]")) return;
    event.preventDefault();
    send(event.target);
  });
  document.addEventListener("live:retry", ({ target }) => send(target));

  document.addEventListener("htmx:configRequest", ({ detail }) => {
    const action = queues.get(detail.elt)?.sending?.action;
    if (action) detail.parameters.action = action;
  });

  document.addEventListener("htmx:afterRequest", ({ detail }) => {
    const form = detail.requestConfig.elt;
    const queue = queues.get(form);
    if (!queue?.sending) return;
    const { typed, action } = queue.sending;
    queue.sending = null;
    if (detail.successful) {
      // The reply has replaced the form's classes, and more may have been typed meanwhile.
      showBusy(form);
      if (form.dataset.focus) document.getElementById(form.dataset.focus)?.focus();
      // htmx holds its own lock on the form until this event is over.
      setTimeout(send, 0, form);
    } else {
      typed.forEach(field => queue.typed.add(field));
      if (action) queue.actions.unshift(action);
      queue.failed = true;
      const status = form.querySelector(".save-status");
      status.textContent = status.dataset.failed;
      status.classList.add("unsaved");
      form.classList.remove("busy");
    }
  });

  // A link waits for the last edit to be saved; closing the page on an unsaved one asks first.
  const saving = () => [...document.querySelectorAll("form[data-live][data-saves]")];
  document.addEventListener("click", event => {
    const leaving = event.target.closest("a[href], button[form]:not([type=button])");
    const form = leaving && saving().find(form => waiting(queueOf(form)) && !queueOf(form).failed);
    if (!form || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    form.addEventListener("htmx:afterRequest", () => setTimeout(() => leaving.click()), { once: true });
    send(form);
  }, true);
  addEventListener("beforeunload", event => {
    if (saving().some(form => waiting(queueOf(form)) || form.querySelector(".unsaved"))) event.preventDefault();
  });

  htmx.defineExtension("morph", {
    handleSwap(style, target, fragment) {
      if (style !== "morph") return false;
      const queue = queues.get(target);
      const action = queue?.sending?.action;
      const beingEdited = node => !action && (queue?.typed.has(node) || (node === document.activeElement && node.matches("input[type=text], textarea")));
      Idiomorph.morph(target, fragment.firstElementChild, {
        callbacks: {
          beforeNodeMorphed(old, fresh) {
            if (old.dataset?.figure && fresh.dataset?.figure) {
              old.dataset.figure = fresh.dataset.figure;
              old.style.height = fresh.style.height;
              return false;
            }
            return !(old.hasAttribute?.("data-keep") || (old.tagName === "SELECT" && beingEdited(old)));
          },
          beforeAttributeUpdated(name, node, change) {
            if (name === "open") return change !== "remove";
            return !(["value", "checked"].includes(name) && beingEdited(node));
          },
        },
      });
      return [target];
    },
  });

  // Morphing can give an element other hx- attributes, which htmx must read again.
  document.addEventListener("htmx:afterSwap", ({ target }) => htmx.process(target));
})();
