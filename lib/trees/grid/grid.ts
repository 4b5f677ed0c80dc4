// Heights are whole numbers of grid units. The grid is a power of ten that gives the tallest tree 13
// digits, which leaves doubles room to add heights and shifts without rounding.

/** Arithmetic on parsed decimals errs by less than this many units. */
export const GRID_NOISE = 0.01;

/** One unit of length is 10^exponent grid units. */
export function gridExponent(tallest: number): number {
  return tallest > 0 ? 12 - Number(tallest.toExponential(13).split('e')[1]) : 0;
}

/** A function that multiplies by 10^exponent with a single rounding, where the power is exact. */
export function scaler(exponent: number): (value: number) => number {
  const power = Number(`1e${Math.abs(exponent)}`);
  return exponent < 0 ? (value) => value / power : (value) => value * power;
}

/** Rounds halves up even when noise has put them just below. */
export function snap(units: number): number {
  return Math.floor(units + (0.5 + GRID_NOISE));
}
