// Points are [x, y] in metres, with y upwards. An outline is a list of them, in either sense.
export const add = (a, b, times = 1) => [a[0] + b[0] * times, a[1] + b[1] * times];
export const minus = (a, b) => add(a, b, -1);
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
export const cross = (a, b) => a[0] * b[1] - a[1] * b[0];
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const middle = (a, b) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
export const toMillimetres = value => Math.round(value * 1000) / 1000 + 0;
export const rounded = point => point.map(toMillimetres);

/** The item with the lowest score, of those whose score is below `limit`. */
export function least(items, score, limit = Infinity) {
  let best;
  for (const item of items) {
    const own = score(item);
    if (own < limit) [best, limit] = [item, own];
  }
  return best;
}

/** Outlines are never changed in place, so what follows from one is kept with it. */
function kept(compute) {
  const results = new WeakMap();
  return outline => results.get(outline) ?? results.set(outline, compute(outline)).get(outline);
}

const signedArea = outline =>
  outline.reduce((sum, point, i) => sum + cross(minus(point, outline[0]), minus(outline[(i + 1) % outline.length], outline[0])), 0) / 2;
export const area = outline => Math.abs(signedArea(outline));

/** A stretch from `a` to `b`. `out` points to its right, or with a `sense` of -1 to its left. */
export function segment(a, b, sense = 1) {
  const length = distance(a, b);
  const along = length ? [(b[0] - a[0]) / length, (b[1] - a[1]) / length] : [1, 0];
  return { a, b, length, along, out: [along[1] * sense, -along[0] * sense] };
}

/** The sides of an outline, each with `out` pointing out of the room. */
export const edges = kept(outline => {
  const sense = Math.sign(signedArea(outline)) || 1;
  return outline.map((a, index) => ({ index, ...segment(a, outline[(index + 1) % outline.length], sense) }));
});

/** How far a point lies along an edge, and how far outside it. */
export const measured = (edge, point) => [dot(minus(point, edge.a), edge.along), dot(minus(point, edge.a), edge.out)];
export const nearestOn = (edge, point) => add(edge.a, edge.along, clamp(measured(edge, point)[0], 0, edge.length));
export const distanceTo = (edge, point) => distance(point, nearestOn(edge, point));
export const nearestEdge = (outline, point) => least(edges(outline), edge => distanceTo(edge, point));

export function contains(outline, [x, y]) {
  return edges(outline).filter(({ a, b }) => a[1] > y !== b[1] > y && x < a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1])).length % 2 === 1;
}

export function bounds(points) {
  const low = [Infinity, Infinity], high = [-Infinity, -Infinity];
  for (const point of points) {
    for (const axis of [0, 1]) [low[axis], high[axis]] = [Math.min(low[axis], point[axis]), Math.max(high[axis], point[axis])];
  }
  return { low, high, size: minus(high, low), centre: middle(low, high) };
}

export function rectangle(a, b) {
  const { low, high } = bounds([a, b]);
  return [low, [high[0], low[1]], high, [low[0], high[1]]];
}
export const isUpright = ({ along }) => Math.abs(along[0] * along[1]) < 1e-6;
export const isRectangle = outline => outline.length === 4 && edges(outline).every(isUpright);

/** Where two lines meet, each given by a point `a` and a direction `along`. Nothing if they hardly do. */
export function meeting(first, second) {
  const sine = cross(first.along, second.along);
  return Math.abs(sine) < 0.1 ? undefined : add(first.a, first.along, cross(minus(second.a, first.a), second.along) / sine);
}

/** The gap to an edge that faces this one for some length: negative where the rooms overlap, else NaN. */
export function gapBetween(edge, other) {
  if (dot(edge.out, other.out) > -0.999) return NaN;
  const [[from], [to]] = [measured(edge, other.a), measured(edge, other.b)];
  const shared = Math.min(Math.max(from, to), edge.length) - Math.max(Math.min(from, to), 0);
  return shared > 0.05 ? measured(edge, nearestOn(other, middle(edge.a, edge.b)))[1] : NaN;
}

/** The outline with one edge moved by `shift`. The edges next to it keep their directions. */
export function withEdgeMoved(outline, index, shift) {
  const sides = edges(outline), edge = sides[index], next = (index + 1) % outline.length;
  const line = { a: add(edge.a, shift), along: edge.along };
  return outline
    .with(index, rounded(meeting(line, sides.at(index - 1)) ?? line.a))
    .with(next, rounded(meeting(line, sides[next]) ?? add(edge.b, shift)));
}

/** A point well inside an outline, for its label, and the room that there is around it. */
export const heart = kept(outline => {
  const { low, size, centre } = bounds(outline);
  if (isRectangle(outline)) return { at: centre, size };
  const steps = [...Array(9).keys()].map(step => (step + 1) / 10);
  const inside = steps.flatMap(x => steps.map(y => [low[0] + x * size[0], low[1] + y * size[1]])).filter(point => contains(outline, point));
  const clear = point => distanceTo(nearestEdge(outline, point), point);
  const at = least(inside, point => distance(point, centre) / 20 - clear(point)) ?? centre;
  return { at, size: [2 * clear(at), 2 * clear(at)] };
});
