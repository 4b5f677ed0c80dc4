// Colours for the values of one annotation.

import { failure, quote, quoteList } from '../../errors.js';
import type { TreeNode } from '../../trees/nodes.js';
import { brief } from '../scale.js';
import { type Entry, swatch } from './legend.js';
import { PALETTE } from './parts.js';

const ABSENT = '#9aa5b1';
/** From dark blue to orange, rising in lightness. */
const RAMP = ['#1a1a7a', '#4b1c96', '#7a1fa2', '#a82296', '#cc3f78', '#e4615a', '#f28838', '#f5ad20'];

const STEPS = 64;
const MOST_CATEGORIES = 60;

export interface Colouring {
  /** By node. */
  colours: string[];
  entries: Entry[];
  complaints: string[];
}

const channels = (colour: string): number[] => [1, 3, 5].map((k) => Number.parseInt(colour.slice(k, k + 2), 16));
const hex = (rgb: number[]): string =>
  `#${rgb.map((value) => Math.round(value).toString(16).padStart(2, '0')).join('')}`;

function rampColours(): string[] {
  return Array.from({ length: STEPS }, (_, k) => {
    const place = ((k + 0.5) / STEPS) * (RAMP.length - 1);
    const [low, high] = [0, 1].map((next) => channels(RAMP[Math.floor(place) + next]));
    return hex(low.map((value, c) => value + (high[c] - value) * (place % 1)));
  });
}

/** After the palette, each next colour is the one farthest from those before it, from white and from the grey of no value. */
function categoryColours(count: number): string[] {
  const grid = Array.from({ length: 216 }, (_, k) =>
    [k % 6, Math.floor(k / 6) % 6, Math.floor(k / 36)].map((c) => 51 * c),
  );
  const dark = grid.filter(([r, g, b]) => 0.3 * r + 0.59 * g + 0.11 * b < 195);
  const used = [ABSENT, '#ffffff', ...PALETTE].map(channels);
  const away = ([r, g, b]: number[]): number =>
    Math.min(...used.map((other) => 3 * (r - other[0]) ** 2 + 4 * (g - other[1]) ** 2 + 2 * (b - other[2]) ** 2));
  while (used.length < count + 2) used.push(dark.reduce((best, one) => (away(one) > away(best) ? one : best)));
  return used.slice(2).map(hex);
}

const entry = (fill: string, text: string): Entry => ({ text, symbol: swatch({ fill }, 0.4) });

export function colouring(nodes: readonly TreeNode[], name: string): Colouring {
  const values = nodes.map(({ annotations = {} }) =>
    Object.hasOwn(annotations, name) && !Array.isArray(annotations[name]) ? annotations[name] : undefined,
  );
  const present = values.filter((value) => value !== undefined);
  if (present.length === 0) {
    const known = [
      ...new Set(
        nodes.flatMap(({ annotations = {} }) =>
          Object.keys(annotations).filter((key) => !Array.isArray(annotations[key])),
        ),
      ),
    ];
    const remedy =
      known.length > 0
        ? `Choose one of ${quoteList(known)}.`
        : '"tropical-median inspect" lists those of a file, and --annotate keeps them.';
    throw failure('INVALID_OPTION', `the result has no annotation ${quote(name)} to colour by. ${remedy}`);
  }
  const lacking = values.slice(1).includes(undefined) ? [entry(ABSENT, 'no value')] : [];
  const text = `Colour: ${name}`;
  const sorted = new Float64Array(present.filter((value) => typeof value === 'number')).sort();
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  if (most - least > 1e-12 * Math.abs(most)) {
    const colours = rampColours();
    const colourOf = (value: number): string =>
      colours[Math.min(STEPS - 1, Math.floor((STEPS * (value - least)) / (most - least)))];
    return {
      colours: values.map((value) => (typeof value === 'number' ? colourOf(value) : ABSENT)),
      entries: [{ text, bar: { colours, least, most } }, ...lacking],
      complaints: [],
    };
  }

  const wordOf = (value: unknown): string => (typeof value === 'number' ? brief(value) : String(value));
  const counts = new Map<string, number>();
  for (const word of present.map(wordOf)) counts.set(word, (counts.get(word) ?? 0) + 1);
  const shown = [...counts]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_CATEGORIES)
    .map(([word]) => word);
  const palette = categoryColours(shown.length);
  const rare = counts.size - shown.length;
  return {
    colours: values.map((value) => (value === undefined ? ABSENT : (palette[shown.indexOf(wordOf(value))] ?? ABSENT))),
    entries: [
      { text },
      ...shown.map((word, k) => entry(palette[k], word)),
      ...(rare ? [entry(ABSENT, 'other, or no value')] : lacking),
    ],
    complaints: rare
      ? [`${quote(name)} has ${counts.size} values, and only the ${shown.length} commonest get a colour.`]
      : [],
  };
}
