// The usual tool: a click selects, and a drag moves a corner, an opening, a wall or rooms, or spans a selection.
import { flatOf, selected } from "./commands.js";
import { editable, svg, words } from "./dom.js";
import { dimensions } from "./drawing.js";
import { add, bounds, dot, edges, heart, minus, nearestOn, rectangle, rounded } from "./geometry.js";
import { highlight } from "./highlights.js";
import { onWall } from "./openings.js";
import { cornerAt, edgeAt, markAt, openingAt, roomAt, thingAt } from "./picking.js";
import { editRooms } from "./saving.js";
import { facesOfWall, moved, reshaped, withWallMoved } from "./shaping.js";
import { fixedEdges, guideShapes, linesThrough, snapPoint, snapShift } from "./snapping.js";
import { room, rooms, state, update } from "./state.js";
import { path } from "./viewport.js";

/** A drag that changes rooms. `step` gives them as `changed`, or nothing where the pointer has gone too far. */
function reshaping(summary, step, { measured = true } = {}) {
  const base = state.records;
  return {
    move(pointer) {
      const { changed, guides = [] } = step(pointer);
      if (changed) update({ preview: changed });
      return [guideShapes(guides), measured && Object.values(state.preview).map(own => dimensions(own.outline_m))];
    },
    end: () => editRooms(state.preview, { summary, base, then: { preview: {} } }),
  };
}

function dragCorner(index) {
  const [key] = state.selection.rooms, own = room(key), outline = own.outline_m, fixed = fixedEdges(other => other !== key);
  const lines = [outline.at(index - 1), outline[(index + 1) % outline.length]].flatMap(point => linesThrough(point));
  return reshaping(words.movedCorner, pointer => {
    const { at, guides } = snapPoint(pointer, fixed, lines);
    return { changed: { [key]: reshaped(own, outline.with(index, at)) }, guides };
  }, { measured: false });
}

function dragOpening(selection, from) {
  const own = room(selection.room), opening = own.openings[selection.opening];
  update({ selection });
  return reshaping(words.movedOpening, ({ at }) => {
    const placed = onWall(own, opening, add(opening.at_m, minus(at, from.at)));
    return { changed: { [selection.room]: { ...own, openings: own.openings.with(selection.opening, placed) } } };
  }, { measured: false });
}

/** With Shift, the one face moves and the room behind stays. */
function dragWall(selection, from) {
  const own = rooms(), faces = facesOfWall(own, selection.room, selection.edge).slice(0, from.shift ? 1 : undefined), [[, face]] = faces;
  const fixed = fixedEdges((_, edge) => !faces.some(([, moving]) => moving === edge));
  const across = shift => add([0, 0], face.out, dot(shift, face.out));
  update({ selection });
  return reshaping(words.movedWall, ({ at, free }) => {
    const snapped = snapShift(across(minus(at, from.at)), free, faces.map(([, edge]) => edge), fixed);
    return { changed: withWallMoved(own, faces, across(snapped.at)), guides: snapped.guides };
  });
}

function dragRooms(key, from) {
  if (!state.selection.rooms?.includes(key)) update({ selection: { rooms: [key] } });
  const chosen = selected(), fixed = fixedEdges(other => !chosen[other]);
  const moving = [chosen[key], ...Object.values(chosen)].flatMap(own => edges(own.outline_m));
  return reshaping(words.movedRooms, ({ at, free }) => {
    const snapped = snapShift(minus(at, from.at), free, moving, fixed, linesThrough([0, 0]));
    return { changed: moved(chosen, snapped.at), guides: snapped.guides };
  }, { measured: false });
}

/** Takes the rooms whose middles it covers. */
function span(from) {
  const before = from.shift && state.selection.rooms || [];
  const covered = ({ at }) => {
    const { low, high } = bounds([from.at, at]);
    return [...rooms()].filter(([, own]) => heart(own.outline_m).at.every((value, axis) => value >= low[axis] && value <= high[axis])).map(([key]) => key);
  };
  return {
    move: pointer => [highlight({ rooms: covered(pointer) }, "hovered"), svg("path", { class: "span", d: path(rectangle(from.at, pointer.at)) })],
    end: pointer => update({ selection: { rooms: [...new Set([...before, ...covered(pointer)])] } }),
  };
}

function pointedAt(pointer) {
  const { part } = markAt(pointer) ?? {};
  return part ? { room: part.room, judged: part.judged } : thingAt(pointer);
}

function cursorFor(thing, pointer) {
  if (editable && cornerAt(pointer) !== undefined) return "crosshair";
  if (editable && thing.edge !== undefined) return Math.abs(edges(room(thing.room).outline_m)[thing.edge].out[0]) > 0.7 ? "col-resize" : "row-resize";
  return thing.room || markAt(pointer) ? "pointer" : "";
}

export const select = {
  hover(pointer) {
    const thing = pointedAt(pointer);
    return { shapes: highlight(thing, "hovered"), cursor: cursorFor(thing, pointer) };
  },

  click(pointer) {
    const key = roomAt(pointer.at), chosen = state.selection.rooms ?? [];
    if (pointer.shift && key) return update({ selection: { rooms: chosen.includes(key) ? chosen.filter(other => other !== key) : [...chosen, key] } });
    if (cornerAt(pointer) === undefined) update({ selection: pointedAt(pointer) });
  },

  /** Removes a corner, adds one to a wall, or selects a flat. */
  doubleClick(pointer) {
    const corner = cornerAt(pointer), wall = edgeAt(pointer), key = roomAt(pointer.at);
    const reshape = (own, outline, summary) => editRooms({ [own]: reshaped(room(own), outline) }, { summary, then: { selection: { rooms: [own] } } });
    if (editable && corner !== undefined) {
      const [own] = state.selection.rooms, outline = room(own).outline_m;
      if (outline.length > 3) reshape(own, outline.toSpliced(corner, 1), words.removedCorner);
    } else if (editable && wall && !markAt(pointer) && !openingAt(pointer)) {
      const outline = room(wall.room).outline_m;
      reshape(wall.room, outline.toSpliced(wall.edge + 1, 0, rounded(nearestOn(edges(outline)[wall.edge], pointer.at))), words.addedCorner);
    } else if (key) update({ selection: { rooms: flatOf(key) } });
  },

  /** Nothing stands for panning. A finger moves only what it has selected. */
  drag(from) {
    if (!editable) return undefined;
    const corner = cornerAt(from), opening = openingAt(from), wall = edgeAt(from), key = roomAt(from.at), chosen = state.selection;
    if (corner !== undefined) return dragCorner(corner);
    if (opening && (!from.touch || (chosen.room === opening.room && chosen.opening === opening.opening))) return dragOpening(opening, from);
    if (wall && (!from.touch || chosen.edge !== undefined && facesOfWall(rooms(), wall.room, wall.edge).some(([own, { index }]) => own === chosen.room && index === chosen.edge))) return dragWall(wall, from);
    if (from.touch) return chosen.rooms?.includes(key) ? dragRooms(key, from) : undefined;
    return key && !from.shift ? dragRooms(key, from) : span(from);
  },
};
