// Points as users give them, checked, and read as exact fractions.

import { checkHeap } from '../control.js';
import { failure } from '../errors.js';
import { abs, type Fraction, lcm, type Numeric, parseFraction, toNumber } from '../fraction.js';
import type { Host } from '../host.js';
import { describeValue, isList, oneOf } from '../options.js';

export type Point = ArrayLike<Numeric>;
export type Points = readonly Point[];

/** `max` measures from the points to their centre, as the paper does. `min` is the reverse direction. */
export type Direction = 'max' | 'min';
export const directionRule = oneOf(['max', 'min']);

/** Gives the number of coordinates. */
export function checkPoints(points: Points): number {
  if (!Array.isArray(points) || points.length === 0) {
    throw failure('BAD_POINTS', `expected a non-empty list of points, received ${describeValue(points)}.`);
  }
  const size = isList(points[0]) ? points[0].length : 0;
  for (let i = 0; i < points.length; i++) checkPoint(points[i], size, `point ${i + 1}`);
  return size;
}

export function checkPoint(point: Point, size: number, name: string): void {
  if (!isList(point) || point.length !== size || size === 0) {
    throw failure(
      'BAD_POINTS',
      `expected a list of ${size || 'one or more'} coordinates for ${name}, received ${describeValue(point)}.`,
    );
  }
}

export function coordinate(points: Points, i: number, j: number): Fraction {
  const fraction = parseFraction(points[i][j]);
  if (
    fraction &&
    (typeof points[i][j] === 'number' ? Math.abs(points[i][j] as number) : Math.abs(toNumber(fraction))) < 1e200
  )
    return fraction;
  const cause = `coordinate ${j + 1} of point ${i + 1} is ${describeValue(points[i][j])}.`;
  throw failure('BAD_POINTS', `${cause} Give a number below 1e200 in size, or a fraction such as "1/3".`);
}

/** A JavaScript number with this many digits is taken for the rounded result of a calculation. */
const looksRounded = (value: Numeric): boolean =>
  typeof value === 'number' && !Number.isInteger(value) && Number(value.toPrecision(12)) !== value;

export interface WholePoints {
  rows: bigint[][];
  /** The common denominator. */
  den: bigint;
  /** Differences up to this count as ties: 0, or 1e-11 of the largest value if any looks rounded. */
  tolerance: bigint;
}

export function toWholePoints(host: Host, points: Points): WholePoints {
  checkHeap(150 * points.length * checkPoints(points), host);
  const fractions = points.map((point, i) => Array.from(point, (_, j) => coordinate(points, i, j)));
  let den = 1n;
  for (const row of fractions) for (const fraction of row) den = lcm(den, fraction.den);
  checkHeap(points.length * points[0].length * den.toString(16).length, host);
  const rows = fractions.map((row) => row.map((fraction) => fraction.num * (den / fraction.den)));
  const rounded = points.some((point) => Array.from(point).some(looksRounded));
  return { rows, den, tolerance: rounded ? greatest(rows.map((row) => greatest(row.map(abs)))) / 10n ** 11n : 0n };
}

export const greatest = (values: bigint[]): bigint => values.reduce((a, b) => (b > a ? b : a));
export const least = (values: bigint[]): bigint => values.reduce((a, b) => (b < a ? b : a));
export const difference = (a: bigint[], b: bigint[]): bigint[] => a.map((value, j) => value - b[j]);

/** The points and one more, `x`, over one denominator, and negated for the direction `min`. */
export function withPoint(
  host: Host,
  points: Points,
  x: Point,
  direction: Direction = 'max',
): WholePoints & { x: bigint[] } {
  checkPoint(x, checkPoints(points), 'the point');
  const whole = toWholePoints(host, [...points, x]);
  const rows = direction === 'max' ? whole.rows : whole.rows.map((row) => row.map((value) => -value));
  return { ...whole, rows: rows.slice(0, -1), x: rows[points.length] };
}
