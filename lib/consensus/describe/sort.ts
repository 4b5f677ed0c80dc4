// Sorts a row of numbers by dealing them into buckets, which is several times faster than the built-in sort on the ages
// and rates of a sample. Where the values are spread too unevenly for that, the built-in sort takes over.

const FEW = 24;
const MOST_DEPTH = 3;

let spare = new Float64Array(0);
/** By depth. */
let counts: Int32Array[] = [];

function insertionSort(values: Float64Array, from: number, to: number): void {
  for (let k = from + 1; k < to; k++) {
    const value = values[k];
    let at = k;
    for (; at > from && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}

/** Leaves the values in order, but for those within small buckets. */
function deal(values: Float64Array, from: number, to: number, depth: number): void {
  let least = values[from];
  let most = least;
  for (let k = from; k < to; k++) {
    if (values[k] < least) least = values[k];
    if (values[k] > most) most = values[k];
  }
  if (least === most) return;
  const size = to - from;
  const scale = (size - 1) / (most - least);
  if (depth === MOST_DEPTH || !(scale > 0 && scale < Number.MAX_VALUE)) {
    values.subarray(from, to).sort();
    return;
  }
  const [ends, room] = [counts[depth].fill(0, 0, size + 1), spare];
  for (let k = from; k < to; k++) ends[(((room[k] = values[k]) - least) * scale + 1) | 0]++;
  let largest = 0;
  for (let bucket = 1; bucket <= size; bucket++) {
    largest = Math.max(largest, ends[bucket]);
    ends[bucket] += ends[bucket - 1];
  }
  for (let k = from; k < to; k++) values[from + ends[(((room[k] - least) * scale + 1) | 0) - 1]++] = room[k];
  for (let bucket = 0, begin = 0; largest > FEW && bucket < size; begin = ends[bucket++])
    if (ends[bucket] - begin > FEW) deal(values, from + begin, from + ends[bucket], depth + 1);
}

/** The values that are not NaN, in order. They are written over those given. */
export function sortedInPlace(values: Float64Array): Float64Array {
  let size = 0;
  for (let k = 0; k < values.length; k++) if (!Number.isNaN(values[k])) values[size++] = values[k];
  if (spare.length < size) {
    spare = new Float64Array(values.length);
    counts = Array.from({ length: MOST_DEPTH }, () => new Int32Array(values.length + 1));
  }
  if (size > FEW) deal(values, 0, size, 0);
  insertionSort(values, 0, size);
  return values.subarray(0, size);
}
