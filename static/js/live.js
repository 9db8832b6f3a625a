// Forms that save as you type (the server's half is cltweb/projects/live.py).
//
// One request is under way at a time, so replies cannot overtake each other. A reply is morphed into
// the form, which keeps focus, caret and scroll, and it never replaces what was typed since it was asked for.
(() => {
  const PAUSE_MS = 100;
  const queues = new WeakMap();
  let ready = false;  // htmx has read the page

  function queueOf(form) {
    if (!queues.has(form)) queues.set(form, { typed: new Set(), actions: [], sending: null, failed: false });
    return queues.get(form);
  }
  const waiting = queue => queue.sending || queue.typed.size || queue.actions.length || queue.stale;
  const showBusy = form => form.classList.toggle("busy", Boolean(waiting(queueOf(form))));

  function send(form) {
    const queue = queueOf(form);
    clearTimeout(queue.timer);
    showBusy(form);
    if (!ready || queue.sending || !waiting(queue)) return;
    // What was typed goes before an action and apart from it, so that each can be undone by itself.
    const action = queue.typed.size && !queue.repeats ? undefined : queue.actions.shift();
    queue.sending = { typed: queue.typed, action, before: form.elements.state.value };
    queue.stale = queue.repeats = false;
    queue.typed = new Set();
    queue.failed = false;
    htmx.trigger(form, "live:send");
  }

  function noteTyping(target) {
    const form = target.form;
    if (!form?.matches("[data-live]") || !target.name.includes(":")) return;
    const queue = queueOf(form);
    queue.typed.add(target);
    showBusy(form);
    clearTimeout(queue.timer);
    queue.timer = setTimeout(send, target.matches("select, [type=checkbox], [type=radio]") ? 0 : PAUSE_MS, form);
  }
  document.addEventListener("input", ({ target }) => noteTyping(target));

  // On a slow line the fields can be used before this script has come.
  const wasUsed = field => {
    if (field.options) return field.selectedIndex !== Math.max([...field.options].findIndex(option => option.defaultSelected), 0);
    return field.matches("[type=checkbox], [type=radio]") ? field.checked !== field.defaultChecked : field.value !== field.defaultValue;
  };
  const forms = () => [...document.querySelectorAll("form[data-live]")];
  forms().forEach(form => [...form.querySelectorAll("input, select, textarea")].filter(field => field.options?.length !== 0 && wasUsed(field)).forEach(noteTyping));
  document.addEventListener("htmx:load", () => { ready = true; forms().forEach(send); }, { once: true });

  // On leaving a field, "6 cm" gives way to the 60 that it was read as.
  document.addEventListener("focusout", ({ target }) => {
    if (target.readAs !== undefined && !waiting(queueOf(target.form)) && document.hasFocus()) target.value = target.readAs;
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
    showBusy(form);
    setTimeout(send, 0, form);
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

  // A request with nothing typed brings the newest version. Unasked, it does not pull a row from under a dialog.
  document.addEventListener("project:refresh", event => {
    const [form, another] = saving();
    if (!form || another || (event.detail.own && document.querySelector("dialog[open]"))) return;
    event.preventDefault();
    queueOf(form).stale = true;
    send(form);
  });

  document.addEventListener("htmx:configRequest", ({ detail }) => {
    const action = queues.get(detail.elt)?.sending?.action;
    if (action) detail.parameters.action = action;
  });

  document.addEventListener("htmx:afterRequest", ({ detail }) => {
    const form = detail.requestConfig.elt;
    const queue = queues.get(form);
    if (!queue?.sending) return;
    const { typed, action, before } = queue.sending;
    queue.sending = null;
    if (detail.successful) {
      // The reply has replaced the form's classes, and more may have been typed meanwhile.
      showBusy(form);
      if (form.dataset.focus) document.getElementById(form.dataset.focus)?.focus();
      form.dispatchEvent(new CustomEvent("live:settled", { bubbles: true, detail: { before, action, typed: [...typed] } }));
      // htmx holds its own lock on the form until this event is over.
      setTimeout(send, 0, form);
    } else {
      typed.forEach(field => queue.typed.add(field));
      if (action) queue.actions.unshift(action);
      queue.failed = true;
      // Only the reply may have been lost. Sent as it was, the action is known again and not done twice.
      queue.repeats = action && !/^(step|discard):/.test(action);
      const status = form.querySelector(".save-status");
      status.textContent = status.dataset.failed;
      status.classList.add("unsaved");
      status.toggleAttribute("data-unsent", true);
      form.classList.remove("busy");
    }
  });

  // A link waits for the last edit to be saved; closing the page on an unsaved one asks first.
  const saving = () => forms().filter(form => form.matches("[data-saves]"));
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
    saving().forEach(send);
  });

  // A colleague's change has renumbered the rows: what is being typed follows its row. Gives what puts it there.
  function follow(form, queue, moved) {
    const active = document.activeElement;
    const carried = [...new Set([...queue.typed, ...(active.form === form && active.name.includes(":") ? [active] : [])])].map(field => {
      const row = field.name.match(/:(\w+\.\d+)\./)?.[1];
      const name = row in moved ? moved[row] && field.name.replace(row, moved[row]) : field.name;
      const { type, value, checked, selectionStart, selectionEnd } = field;
      return { name, type, value, checked, selectionStart, selectionEnd, typed: queue.typed.has(field), focused: field === active };
    });
    Object.assign(queue, { typed: new Set(), actions: [] });
    document.querySelector("dialog[open]")?.close();
    if (active.form === form) active.blur();
    return () => carried.forEach(was => {
      const field = [...form.elements].find(one => one.name === was.name && one.type === was.type && (one.type !== "radio" || one.value === was.value));
      if (!field) return;
      if (was.typed) queue.typed.add(Object.assign(field, { value: was.value, checked: was.checked }));
      if (!was.focused) return;
      field.focus();
      if (was.type === "text") field.setSelectionRange(was.selectionStart, was.selectionEnd);
    });
  }

  const held = (form, field) => field.name.split(":")[1]?.split(".").reduce((data, step) => data?.[step], JSON.parse(form.querySelector("[name=state]").value));

  htmx.defineExtension("morph", {
    handleSwap(style, target, fragment) {
      if (style !== "morph") return false;
      const queue = queues.get(target);
      const reply = fragment.firstElementChild;
      const putBack = queue && reply.dataset.moved && follow(target, queue, JSON.parse(reply.dataset.moved));
      // The field with the caret keeps its text, unless a colleague has changed its value.
      const active = document.activeElement;
      const keepsText = active.matches("input[type=text], textarea")
        && (!queue || active.form !== target || queue.sending?.typed.has(active) || held(target, active) === held(reply, active));
      const beingEdited = node => !queue?.sending?.action && (queue?.typed.has(node) || (node === active && keepsText));
      Idiomorph.morph(target, reply, {
        callbacks: {
          beforeNodeMorphed(old, fresh) {
            if (queue && old.inputMode === "decimal") old.readAs = fresh.getAttribute("value") ?? "";
            if ((old instanceof SVGElement || old.tagName === "TABLE") && !old.querySelector("input, select") && old.isEqualNode(fresh)) return false;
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
      if (putBack) putBack();
      return [target];
    },
  });

  // Morphing can give an element other hx- attributes, which htmx must read again.
  document.addEventListener("htmx:afterSwap", ({ target }) => htmx.process(target));
})();
