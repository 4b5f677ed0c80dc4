// The Fermat-Weber set of small whole-number points, by a textbook method that shares nothing with the engines:
// augmenting along best paths, then Corollary 17's bounds over the coordinates.

const sum = (values) => values.reduce((a, b) => a + b, 0);

export const centred = (point) => point.map((value) => value - sum(point) / point.length);

export function distance(from, to) {
  const steps = to.map((value, j) => value - from[j]);
  return sum(steps) - steps.length * Math.min(...steps);
}

function optimalFlow(points, weights) {
  const [m, n] = [points.length, points[0].length];
  const supply = weights.map((weight) => weight * n);
  const demand = points[0].map(() => sum(weights));
  const flow = points.map((point) => point.map(() => 0));
  while (sum(supply) > 0) {
    const gain = [...supply.map((left) => (left > 0 ? 0 : -Infinity)), ...demand.map(() => -Infinity)];
    const from = [];
    for (let changed = true; changed; ) {
      changed = false;
      const relax = (a, b, profit) => {
        if (gain[a] + profit > gain[b]) [gain[b], from[b], changed] = [gain[a] + profit, a, true];
      };
      for (let i = 0; i < m; i++) {
        for (let j = 0; j < n; j++) {
          relax(i, m + j, points[i][j]);
          if (flow[i][j] > 0) relax(m + j, i, -points[i][j]);
        }
      }
    }
    const path = [m + [...demand.keys()].filter((j) => demand[j] > 0).sort((a, b) => gain[m + b] - gain[m + a])[0]];
    while (from[path[0]] !== undefined) path.unshift(from[path[0]]);
    const arcs = path.slice(1).map((b, k) => (b >= m ? [path[k], b - m, 1] : [b, path[k] - m, -1]));
    const amount = Math.min(
      supply[path[0]],
      demand[path.at(-1) - m],
      ...arcs.filter((arc) => arc[2] < 0).map(([i, j]) => flow[i][j]),
    );
    for (const [i, j, sign] of arcs) flow[i][j] += sign * amount;
    supply[path[0]] -= amount;
    demand[path.at(-1) - m] -= amount;
  }
  return flow;
}

export function oracle(points, weights = points.map(() => 1)) {
  const flow = optimalFlow(points, weights);
  const all = [...points[0].keys()];
  const bounds = all.map((k) =>
    all.map((l) => Math.min(...points.flatMap((v, i) => (flow[i][k] > 0 ? [v[k] - v[l]] : [])))),
  );
  for (const j of all)
    for (const k of all) for (const l of all) bounds[k][l] = Math.min(bounds[k][l], bounds[k][j] + bounds[j][l]);
  const distinct = new Map(
    bounds.map((row) => row.map((bound) => row[0] - bound)).map((vertex) => [String(vertex), vertex]),
  );
  const vertices = [...distinct.values()];
  return {
    bounds,
    vertices: vertices.map(centred),
    median: centred(all.map((j) => sum(vertices.map((vertex) => vertex[j])) / vertices.length)),
    dimension: vertices.length - 1,
    distanceSum: sum(points.map((point, i) => weights[i] * distance(point, vertices[0]))),
  };
}

/** For comparing doubles that stand for small fractions. */
export const rounded = (value) =>
  Array.isArray(value) ? value.map(rounded) : Math.round(value * 1e7 + 0.123) / 1e7 + 0;
export const asSet = (rows) => rounded(rows).map(String).sort();
