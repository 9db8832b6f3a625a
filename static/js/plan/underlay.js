// The picture that is traced over: bringing it in, drawing it, and the tools that scale and move it.
import { editable, one, root, say, start, svg, words } from "./dom.js";
import { dimension } from "./drawing.js";
import { define, fill, Invalid, tell } from "./forms.js";
import { add, distance, minus, rounded, segment, toMillimetres } from "./geometry.js";
import { handle } from "./highlights.js";
import { edit } from "./saving.js";
import { address, post } from "./server.js";
import { extent } from "./shaping.js";
import { rooms, state, storey, storeys, traced, update } from "./state.js";
import { fit, path, toScreen, view, zoom } from "./viewport.js";

// Assumed until it is scaled: a PDF is at 1:100, and a picture is this wide.
const USUAL_SCALE = 100, USUAL_WIDTH_M = 30;
const image = one("#underlay"), chooser = one("#underlay-file");
let held = null, points = [], dragged = null;

export const underlay = () => state.pictures[storey(traced()).underlay?.image] && storey(traced()).underlay;
const set = (placed, summary, then) => edit([["storeys", traced(), { ...storey(traced()), underlay: placed }]], { summary, then });

export function underlayCorners() {
  const own = underlay();
  return own ? [own.at_m, add(own.at_m, [1, -state.pictures[own.image]], own.width_m)] : [];
}

export function drawUnderlay() {
  const own = dragged ?? underlay();
  root.classList.toggle("tracing", Boolean(own));
  if (!own) return image.removeAttribute("href");
  const [x, y] = toScreen(own.at_m), width = own.width_m * view.scale, href = address(`pictures/${own.image}`);
  if (image.getAttribute("href") !== href) image.setAttribute("href", href);
  for (const [name, value] of Object.entries({ x, y, width, height: width * state.pictures[own.image] })) image.setAttribute(name, value);
}

async function bringIn(file, page = 1) {
  if (file.size > start.maxUpload) return tell(say("tooLarge", { limit: start.maxUpload / 2 ** 20 }));
  const into = state.storey;
  one("#reading").hidden = false;
  try {
    const { image: key, width, height, inked, pages, paper_m } = await post("pictures", { file, page });
    const width_m = toMillimetres(paper_m ? paper_m * USUAL_SCALE : USUAL_WIDTH_M), size = [width_m, width_m * height / width];
    const centre = rooms().size ? extent(Object.fromEntries(rooms())).centre : add([0, 0], size, 0.5);
    // It lies where a missing one lay, as after importing a design file, or like another storey's sheet of its shape.
    const missing = !state.pictures[storey(into).underlay?.image] && storey(into).underlay;
    const alike = storeys().filter(([other]) => other !== into).map(([, other]) => other.underlay).find(other => state.pictures[other?.image] === height / width);
    state.pictures[key] = height / width;
    [held, points] = [{ file, page, pages, key }, []];
    const placed = { at_m: rounded(add(centre, [-size[0], size[1]], 0.5)), width_m, ...alike, ...missing, image: key };
    edit([["storeys", into, { ...storey(into), underlay: placed }]], { summary: words.addedUnderlay, then: { storey: into, table: false, tool: "scale", selection: {} } });
    fit([inked.slice(0, 2), inked.slice(2)].map(([x, y]) => add(placed.at_m, [x, -y], placed.width_m / width)));
  } catch (error) {
    tell(error.message);
  } finally {
    one("#reading").hidden = true;
  }
}

export const scaleUnderlay = {
  cancel: () => points.splice(0).length > 0,
  show(bar) {
    const isHeld = held && held.key === underlay()?.image;
    fill(bar, { picking: points.length < 2, picked: points.length === 2, paged: isHeld && held.pages > 1, page: held?.page, pages: held?.pages }, held?.key);
  },
  hover({ at }) {
    const ends = [...points, at].slice(0, 2);
    return { shapes: [ends.length === 2 && [svg("path", { class: "sketch", d: path(ends, "") }), dimension(segment(...ends))], ends.map(handle)] };
  },
  click({ at }) {
    points = points.length === 1 ? [points[0], at] : [at];
    update();
    if (points.length === 2) one("[name=distance]").focus();
  },
  enter(_, typed) {
    if (points.length < 2 || !underlay()) return false;
    const own = underlay(), [fixed] = points, factor = typed.distance / distance(...points);
    if (!(factor * own.width_m >= 0.1 && factor * own.width_m <= 10_000)) throw new Invalid(words.badDistance);
    points = [];
    set({ ...own, at_m: rounded(add(fixed, minus(own.at_m, fixed), factor)), width_m: toMillimetres(own.width_m * factor) }, words.scaledUnderlay, { tool: "rectangle" });
    zoom(1 / factor, toScreen(fixed));
    return true;
  },
};

export const moveUnderlay = {
  hover: () => ({ cursor: "move" }),
  cancel() { dragged = null; },
  drag: from => underlay() && {
    move({ at }) {
      dragged = { ...underlay(), at_m: rounded(add(underlay().at_m, minus(at, from.at))) };
      drawUnderlay();
    },
    end() {
      const placed = dragged;
      dragged = null;
      set(placed, words.movedUnderlay);
    },
  },
};

if (editable) {
  chooser.addEventListener("change", () => {
    if (chooser.files.length) bringIn(chooser.files[0]);
    chooser.value = "";
  });
  one("[name=page]").addEventListener("change", ({ target }) => bringIn(held.file, target.value.trim()));
  one(".stage").addEventListener("dragover", event => event.preventDefault());
  one(".stage").addEventListener("drop", event => {
    event.preventDefault();
    if (event.dataTransfer.files.length) bringIn(event.dataTransfer.files[0]);
  });
}
one("#underlay-strength").addEventListener("input", ({ target }) => { image.style.opacity = target.value; });

define({
  trace: () => chooser.click(),
  removeUnderlay: () => set(undefined, words.removedUnderlay, { tool: "select" }),
});
