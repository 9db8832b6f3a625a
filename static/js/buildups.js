// The editor's shortcuts: dragging a layer by its number, and Enter to take the first material found.
(() => {
  let dragged;
  const unmark = () => document.querySelectorAll(".layer.drop").forEach(layer => layer.classList.remove("drop"));

  document.addEventListener("dragstart", ({ target, dataTransfer }) => {
    dragged = target.matches?.(".layer-number") ? target.closest(".layer") : null;
    if (!dragged) return;
    dataTransfer.setData("application/x-layer", dragged.dataset.index);
    dataTransfer.setDragImage(dragged, 10, 16);
  });
  document.addEventListener("dragover", event => {
    const layer = dragged && event.target.closest?.(".layer");
    unmark();
    if (!layer) return;
    event.preventDefault();
    layer.classList.add("drop");
  });
  document.addEventListener("drop", event => {
    const layer = dragged && event.target.closest(".layer");
    if (!layer) return;
    event.preventDefault();
    const detail = `move:${dragged.dataset.index}:${layer.dataset.index}`;
    layer.closest("form").dispatchEvent(new CustomEvent("live:action", { bubbles: true, detail }));
  });
  document.addEventListener("dragend", () => { dragged = null; unmark(); });

  document.addEventListener("htmx:afterSwap", ({ detail }) => {
    if (detail.target.id === "materials" && detail.requestConfig.triggeringEvent?.type === "submit") {
      detail.target.querySelector("button")?.click();
    }
  });
})();
