// Profits by column: one number a tree for each sink.
import type { Context } from '../runtime/context.js';

export type Columns = Float64Array[];

/** Makes sure that there are at least `count` columns. */
export function ensure(columns: Columns, count: number, sources: number, context: Context): void {
  if (count <= columns.length) return;
  const added = Math.max(count - columns.length, columns.length >> 2);
  context.reserve(added * (8 * sources + 100));
  const chunk = new Float64Array(added * sources);
  for (let k = 0; k < added; k++) columns.push(chunk.subarray(k * sources, (k + 1) * sources));
}
