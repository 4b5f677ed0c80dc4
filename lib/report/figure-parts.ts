// What the SVG figures share. They use attributes and no style sheet, which drawing programs read best.
import { type Attributes, coordinate, element, escapeMarkup } from './markup.js';
import { brief } from './scale.js';

export const INK = '#1f2933';
export const MUTED = '#52606d';
export const GRID = '#e4e7eb';
export const BLUE = '#2f7ed8';
export const RED = '#c2410c';

export const label = (x: number, y: number, text: string, attributes: Attributes = {}): string =>
  element('text', { x, y, ...attributes }, escapeMarkup(text));

/** An upper estimate, since the reader's font is not known. */
export function textWidth(text: string, fontSize: number): number {
  let ems = 0;
  for (const character of text)
    ems += /[MWmw@%\u0100-\u{10FFFF}]/u.test(character) ? 1.05 : /[A-Z&]/.test(character) ? 0.76 : 0.58;
  return ems * fontSize;
}

/** A horizontal axis with its labels below (`side` 1) or above (-1). */
export function axis(
  ticks: number[],
  xOf: (value: number) => number,
  [from, to]: [number, number],
  y: number,
  side = 1,
): string {
  const marks = ticks.map((tick) => `M${coordinate(xOf(tick))} ${y}v${5 * side}`).join('');
  const labels = ticks.map((tick) => label(xOf(tick), side > 0 ? y + 18 : y - 9, brief(tick)));
  return (
    element('path', { d: `M${coordinate(from)} ${y}H${coordinate(to)}${marks}`, stroke: MUTED, fill: 'none' }) +
    element('g', { 'font-size': 11, 'text-anchor': 'middle', fill: MUTED }, labels.join(''))
  );
}

export function figure(width: number, height: number, title: string, parts: string[]): string {
  const size = { width: Math.ceil(width), height: Math.ceil(height) };
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    ...size,
    viewBox: `0 0 ${size.width} ${size.height}`,
    'font-family': 'Helvetica, Arial, sans-serif',
    fill: INK,
    'aria-label': title,
  };
  return element(
    'svg',
    attributes,
    ['', element('rect', { ...size, fill: '#fff' }), ...parts.filter(Boolean), ''].join('\n'),
  );
}
