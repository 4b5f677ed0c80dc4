// Strong components and shortest paths of dense graphs.
import type { Context } from '../runtime/context.js';
import { lowerRow } from '../runtime/kernels.js';

const SHORT_ARCS = 6;

/** Numbers the strong components, by Kosaraju's two searches, so that no arc leads to an earlier one. */
export function strongComponents(
  size: number,
  hasArc: (from: number, to: number) => boolean,
  context: Context,
): { components: number; componentOf: Int32Array } {
  const finished: number[] = [];
  const cursor = new Int32Array(size).fill(-1);
  for (let top = 0; top < size; top++) {
    if (cursor[top] >= 0) continue;
    cursor[top] = 0;
    for (const stack = [top]; stack.length > 0; ) {
      context.poll();
      const node = stack[stack.length - 1];
      let to = cursor[node];
      while (to < size && !(cursor[to] < 0 && hasArc(node, to))) to++;
      cursor[node] = to;
      if (to < size) {
        cursor[to] = 0;
        stack.push(to);
      } else finished.push(stack.pop() as number);
    }
  }
  let components = 0;
  const componentOf = new Int32Array(size).fill(-1);
  for (const top of finished.reverse()) {
    if (componentOf[top] >= 0) continue;
    componentOf[top] = components;
    const members = [top];
    for (const node of members) {
      context.poll();
      for (let from = 0; from < size; from++) {
        if (componentOf[from] >= 0 || !hasArc(from, node)) continue;
        componentOf[from] = components;
        members.push(from);
      }
    }
    components++;
  }
  return { components, componentOf };
}

/**
 * Replaces each length, none of which is negative, by that of the shortest path.
 *
 * Shortest paths mostly use a few short arcs of each node. So rows are first relaxed along those,
 * dropping each arc that a path has beaten. If that does not settle, Floyd and Warshall finish.
 */
export function closeUnderPaths(lengths: Float64Array, size: number, context: Context): void {
  const given = lengths.slice();
  const rows = Array.from({ length: size }, (_, node) => lengths.subarray(node * size, (node + 1) * size));
  let budget = (size * size) / 2;
  for (const limit of [SHORT_ARCS, size]) {
    // At most `limit` of each node's arcs that no path has beaten, shortest first.
    const arcs = rows.map((row, node) => {
      context.poll();
      const list: number[] = [];
      const byLength = (a: number, b: number): number => row[a] - row[b];
      for (let to = 0, cutoff = Number.POSITIVE_INFINITY; to < size; to++) {
        if (row[to] >= cutoff || given[node * size + to] !== row[to] || to === node || list.push(to) < 2 * limit)
          continue;
        list.sort(byLength).length = limit;
        cutoff = row[list[limit - 1]];
      }
      return list.sort(byLength).slice(0, limit);
    });
    const changedAt = new Float64Array(size);
    const relaxedAt = new Float64Array(size).fill(-1);
    for (let changed = true, backwards = false, clock = 1; changed && budget > 0; backwards = !backwards) {
      changed = false;
      for (let turn = 0; turn < size && budget > 0; turn++, clock++) {
        context.poll();
        const node = backwards ? size - 1 - turn : turn;
        for (const to of arcs[node]) {
          const length = given[node * size + to];
          if (changedAt[to] < relaxedAt[node] || length > rows[node][to]) continue;
          budget--;
          if (!lowerRow(rows[node], rows[to], length, 1)) continue;
          changedAt[node] = clock;
          changed = true;
        }
        relaxedAt[node] = clock;
      }
    }
  }
  for (let via = 0; budget <= 0 && via < size; via++) {
    context.poll();
    for (const row of rows) lowerRow(row, rows[via], row[via], 1);
  }
}
