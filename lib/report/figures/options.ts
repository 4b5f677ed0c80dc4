import { rule } from '../../options.js';

export interface FigureOptions {
  /** In millimetres: a width such as 85 or "85", or a width and a height such as "180x240". */
  size?: number | string;
  axisTitle?: string;
  /** Default: rectangular. */
  layout?: 'rectangular' | 'cladogram' | 'circular';
  /** Puts each node's smaller clades first. */
  ladderise?: boolean;
  /** Sets the names in italics. */
  italic?: boolean;
  /** Leaves out the numbers of clades with less support than this. */
  minSupport?: number;
  /** False leaves out the bars of the 95% intervals. */
  bars?: boolean;
  /** Colours the branches by this annotation. */
  colourBy?: string;
}

const PIXELS_PER_MILLIMETRE = 96 / 25.4;
const millimetres = (size: unknown): number[] => String(size).split(/x/i).map(Number);

export const pixelsOf = ({ size }: FigureOptions): (number | undefined)[] =>
  size === undefined ? [] : millimetres(size).map((length) => length * PIXELS_PER_MILLIMETRE);

export const aSize = rule(
  'millimetres from 40 to 5000, such as 85 or 180x240',
  (value) =>
    /^(string|number)$/.test(typeof value) &&
    millimetres(value).length <= 2 &&
    millimetres(value).every((length) => length >= 40 && length <= 5000),
);
