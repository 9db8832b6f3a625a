// The plan of a project, coloured by its verdicts.
import { all, one, root } from "./dom.js";
import { draw } from "./drawing.js";
import { rooms, state, storeys, storeyTitle, update, watch } from "./state.js";
import { fit, onMove } from "./viewport.js";

watch(draw);
onMove(draw);
one("#storey").append(...storeys().map(([key]) => new Option(storeyTitle(key), key)));
one("#storey").addEventListener("change", ({ target }) => update({ storey: target.value }));
root.addEventListener("click", ({ target }) => target.dataset.view && update({ view: target.dataset.view }));
watch(() => all("[data-view]").forEach(button => { button.ariaPressed = button.dataset.view === state.view; }));
update();
fit([...rooms().values()].flatMap(room => room.outline_m));
