// Where a point or a moving wall comes to rest: in line with other walls, a wall's thickness from them, or on the grid.
import { metres, say, svg } from "./dom.js";
import { add, cross, distance, distanceTo, dot, edges, isUpright, least, measured, meeting, minus, nearestOn, rounded } from "./geometry.js";
import { WIDEST_WALL_M } from "./shaping.js";
import { model, rooms, storeyBelow, thickness } from "./state.js";
import { path, pixels, toScreen, view } from "./viewport.js";

const REACH_PX = 8, MOST_MOVING_EDGES = 60;

const gridStep = () => view.scale > 150 ? 0.01 : view.scale > 18 ? 0.05 : view.scale > 6 ? 0.1 : 0.5;
const onGrid = point => point.map(value => Math.round(value / gridStep()) * gridStep());
const wallGaps = () => [...new Set([thickness("inner_wall"), thickness("party_wall")])].filter(gap => gap <= WIDEST_WALL_M);

/** The edges of this storey's rooms that `stay`, and those of the storey below. */
export function fixedEdges(stay = () => true) {
  const below = storeyBelow(), own = [...rooms()].flatMap(([key, room]) => edges(room.outline_m).filter(edge => stay(key, edge)));
  const lower = below && model(below) !== model() ? [...rooms(below).values()].flatMap(room => edges(room.outline_m)) : [];
  return [...own, ...lower.map(edge => ({ ...edge, below: true }))];
}

/** On the nearest of the lines, and where a second is near too, at their crossing. */
function rest(point, lines) {
  const off = line => Math.abs(cross(line.along, minus(point, line.a)));
  // Of lines that are hardly apart, one that lines up goes before one that leaves a wall, and the nearer wall's first.
  const near = lines.filter(line => off(line) < pixels(REACH_PX)), score = line => off(line) + (line.gap ? pixels(1.5) : 0) + (line.away ?? 0) / 1e4;
  const first = least(near, score);
  if (!first) return { at: rounded(onGrid(point)), guides: [] };
  const second = least(near.filter(line => meeting(first, line) && distance(meeting(first, line), point) < pixels(2 * REACH_PX)), score);
  const at = second ? meeting(first, second) : add(first.a, first.along, dot(minus(onGrid(point), first.a), first.along));
  return { at: rounded(at), guides: second ? [first, second] : [first] };
}

/** Lines through a point: upright, and along and across a direction. */
export const linesThrough = (a, [x, y] = [1, 0]) => [[1, 0], [0, 1], [x, y], [-y, x]].map(along => ({ a, along, from: a }));

export function snapPoint({ at, free }, fixed, more = []) {
  if (free) return { at: rounded(at), guides: [] };
  const lines = fixed.flatMap(edge => {
    const away = distanceTo(edge, at), from = nearestOn(edge, at);
    const beside = edge.below || away > WIDEST_WALL_M + pixels(REACH_PX) ? [] : wallGaps();
    const square = !isUpright(edge) && away < 15 ? linesThrough(edge.a, edge.along) : [];
    return [{ a: edge.a, along: edge.along, from, away }, ...square, ...beside.map(gap => ({ a: add(edge.a, edge.out, gap), along: edge.along, from: add(from, edge.out, gap), away, gap }))];
  });
  const { at: point, guides } = rest(at, [...more, ...lines]);
  return { at: point, guides: guides.map(guide => ({ ...guide, to: point })) };
}

/** For edges that move together by `shift`. Two faces line up if they look the same way, and else leave a wall between them. */
export function snapShift(shift, free, moving, fixed, more = []) {
  if (free) return { at: rounded(shift), guides: [] };
  const lines = [...more], walls = wallGaps();
  for (const edge of moving.slice(0, MOST_MOVING_EDGES)) {
    const start = add(edge.a, shift);
    for (const other of fixed) {
      const facing = dot(edge.out, other.out);
      if (Math.abs(facing) < 0.9999 || (facing < 0 && other.below) || Math.abs(measured(other, start)[1]) > WIDEST_WALL_M + pixels(REACH_PX)) continue;
      for (const gap of facing > 0 ? [0] : walls) {
        const from = add(nearestOn(other, start), other.out, gap);
        lines.push({ a: minus(from, edge.a), along: other.along, from, edge, gap, away: distance(from, start) });
      }
    }
  }
  const { at, guides } = rest(shift, lines);
  return { at, guides: guides.filter(guide => guide.edge).map(guide => ({ ...guide, to: add(guide.edge.a, at) })) };
}

export const guideShapes = guides => guides.map(({ from, to, along, gap }) => {
  const reach = Math.sign(dot(minus(to, from), along) || 1) * pixels(24), [x, y] = toScreen(to);
  return [
    svg("path", { class: "guide", d: path([add(from, along, -reach), add(to, along, reach)], "") }),
    gap && svg("text", { class: "guide-label", x: x + 9, y: y + (Math.abs(along[0]) > 0.7 ? 17 : -9) }, say("wallOf", { thickness: metres(gap) })),
  ];
});
