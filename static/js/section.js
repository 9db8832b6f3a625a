// The section as a control: a click selects a layer, and the selected layer's edge drags its thickness.
(() => {
  let selected, hovered, pressing, drag, wasDragged;
  const indexAt = target => target.closest?.(".part, .layer")?.dataset.index;
  const thickness = index => document.querySelector(`.layer[data-index="${index}"] .layer-main .thickness input`);

  function show() {
    for (const part of document.querySelectorAll(".part, .layer")) {
      part.classList.toggle("selected", part.dataset.index === selected);
      part.classList.toggle("hovered", part.dataset.index === hovered);
    }
  }
  document.addEventListener("htmx:afterSwap", ({ target }) => {
    selected = target.dataset.focus?.match(/layers\.(\d+)/)?.[1] ?? selected;  // it follows a layer that was moved or added
    show();
  });
  document.addEventListener("mouseover", ({ target }) => { hovered = indexAt(target); show(); });
  // A press selects only once it is a click: on a phone the rows change their height, and the click would miss.
  for (const type of ["mousedown", "mouseup", "keydown"]) document.addEventListener(type, () => { pressing = type === "mousedown"; });
  document.addEventListener("focusin", ({ target }) => {
    if (!pressing) selected = indexAt(target) ?? selected;
    show();
  });
  document.addEventListener("click", ({ target }) => {
    const index = indexAt(target);
    if (index === undefined && (wasDragged || !target.closest(".section"))) return;
    selected = index;
    show();
    if (!target.closest(".part")) return;
    // A finger may only want the grip, and the focus would call up the keyboard.
    if (matchMedia("(hover: none)").matches) return;
    thickness(index).focus();
    thickness(index).select();
  });

  document.addEventListener("pointerdown", event => {
    const field = event.target.matches(".grip") && thickness(indexAt(event.target));
    wasDragged = field && !field.disabled;
    if (!wasDragged) return;
    event.preventDefault();
    const svg = event.target.ownerSVGElement, axis = svg.matches(".upright") ? "clientX" : "clientY";
    const layer = JSON.parse(field.form.elements.state.value).layers[indexAt(event.target)];
    const perMillimetre = svg.dataset.scale * svg.getScreenCTM().a * layer.count;
    drag = { field, axis, from: event[axis], start: layer.thickness_mm, perMillimetre };
  });
  document.querySelector(".section")?.addEventListener("touchstart", event => { if (drag) event.preventDefault(); }, { passive: false });
  document.addEventListener("pointermove", event => {
    if (!drag) return;
    const { field, axis, from, start, perMillimetre } = drag;
    const wanted = start + (event[axis] - from) / perMillimetre, step = wanted < 30 ? 1 : 5;
    const value = String(Math.max(Math.round(wanted / step) * step, 1));
    if (field.value === value || Math.abs(event[axis] - from) < 2) return;
    field.value = value;
    field.dispatchEvent(new Event("input", { bubbles: true }));
  });
  for (const end of ["pointerup", "pointercancel"]) document.addEventListener(end, () => { drag = null; });
})();
