// The loops over all trees.

export const floorLog2 = (value: number): number => 31 - Math.clz32(value);

/** Spreads consecutive numbers over 0 to count - 1. */
export const scatter = (value: number, count: number): number => (Math.imul(value, 2654435761) >>> 0) % count;

/** The greatest profits[i] - shift[i]. */
export function bestValue(profits: Float64Array, shift: Float64Array): number {
  let best = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < shift.length; i++) {
    const value = profits[i] - shift[i];
    if (value > best) best = value;
  }
  return best;
}

/** The first i from `from` on where profits[i] - shift[i] is `value`, or the length. */
export function findValue(profits: Float64Array, shift: Float64Array, from: number, value: number): number {
  let i = from;
  while (i < shift.length && profits[i] - shift[i] !== value) i++;
  return i;
}

/** The same, going round to the start. */
export function findValueAround(profits: Float64Array, shift: Float64Array, from: number, value: number): number {
  const found = findValue(profits, shift, from, value);
  return found < shift.length ? found : findValue(profits, shift, 0, value);
}

/** Where profits[i] - shift[i] - price beats gain[i], stores it there and `sink` in choice[i]. */
export function offerSink(
  profits: Float64Array,
  shift: Float64Array,
  price: number,
  sink: number,
  gain: Float64Array,
  choice: Int32Array,
): void {
  for (let i = 0; i < shift.length; i++) {
    const offer = profits[i] - shift[i] - price;
    if (offer > gain[i]) {
      gain[i] = offer;
      choice[i] = sink;
    }
  }
}

/** row[i] = min(row[i], offset + sign * other[i]). Tells whether anything fell. */
export function lowerRow(row: Float64Array, other: Float64Array, offset: number, sign: number): boolean {
  let fell = false;
  for (let i = 0; i < row.length; i++) {
    const offer = offset + sign * other[i];
    if (offer < row[i]) {
      row[i] = offer;
      fell = true;
    }
  }
  return fell;
}
