// What the figures share.
import { coordinate } from '../markup.js';
import { tickLabels } from '../scale.js';
import type { Lettering, Mark, Paint, Scene } from './scene.js';

export const MUTED = '#52606d';
export const GRID = '#e4e7eb';
export const BLUE = '#2f7ed8';
export const RED = '#c2410c';
/** Okabe and Ito's, which the colour-blind can tell apart, and a few more. */
export const PALETTE = [
  '#0072b2',
  '#d55e00',
  '#009e73',
  '#cc79a7',
  '#e69f00',
  '#56b4e9',
  '#6a3d9a',
  '#8c510a',
  '#a6a600',
  '#003c30',
];

export type Spot = readonly [x: number, y: number];
export const at = ([x, y]: Spot): string => `${coordinate(x)} ${coordinate(y)}`;
export const through = (spots: readonly Spot[]): string => `M${spots.map(at).join('L')}`;

export const path = (d: string, paint: Paint): Mark => ({ kind: 'path', d, ...paint });
export const dot = ([x, y]: Spot, r: number, paint: Paint): Mark => ({ kind: 'dot', x, y, r, ...paint });
export const box = (x: number, y: number, width: number, height: number, paint: Paint): Mark =>
  path(`M${at([x, y])}h${coordinate(width)}v${coordinate(height)}h${coordinate(-width)}z`, paint);
export const label = (x: number, y: number, text: string, lettering: Partial<Lettering> = {}): Mark => ({
  kind: 'text',
  x,
  y,
  text,
  size: 11,
  ...lettering,
});

/** An upper estimate, since the reader's font is not known. */
export function textWidth(text: string, fontSize: number): number {
  let ems = 0;
  for (const character of text) {
    const wide = /[MWmw@%\u0100-\u{10FFFF}]/u.test(character) ? 1.05 : /[A-Z&]/.test(character) ? 0.76 : 0.58;
    ems += /[ .,/:;]/.test(character) ? 0.33 : wide;
  }
  return ems * fontSize;
}

/** Breaks a sentence into lines. */
export function wrapped(text: string, width: number, fontSize: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, fontSize) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** A horizontal axis with its labels below (`side` 1) or above (-1). */
export function axis(ticks: number[], xOf: (value: number) => number, [from, to]: Spot, y: number, side = 1): Mark[] {
  const marks = ticks.map((tick) => `M${at([xOf(tick), y])}v${5 * side}`).join('');
  return [
    path(`M${at([from, y])}H${coordinate(to)}${marks}`, { stroke: MUTED }),
    ...tickLabels(ticks).map((text, k) =>
      label(xOf(ticks[k]), side > 0 ? y + 18 : y - 9, text, { anchor: 'middle', fill: MUTED }),
    ),
  ];
}

/** Rules across a plot, with their values at its left. */
export function rules(ticks: number[], yOf: (value: number) => number, [from, to]: Spot): Mark[] {
  return [
    path(ticks.map((tick) => `M${at([from, yOf(tick)])}H${coordinate(to)}`).join(''), { stroke: GRID }),
    ...tickLabels(ticks).map((text, k) => label(from - 6, yOf(ticks[k]) + 4, text, { anchor: 'end', fill: MUTED })),
  ];
}

export const scene = (width: number, height: number, title: string, marks: Mark[]): Scene => ({
  width: Math.ceil(width),
  height: Math.ceil(height),
  scale: 1,
  title,
  marks,
});
