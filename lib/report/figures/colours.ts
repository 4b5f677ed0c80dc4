// Colours for the values of one annotation.
import { failure, quote, quoteList } from '../../errors.js';
import type { TreeNode } from '../../trees/nodes.js';
import { brief } from '../scale.js';
import { PALETTE } from './parts.js';

const ABSENT = '#9aa5b1';
/** From dark blue to orange, rising in lightness. */
const RAMP = ['#1a1a7a', '#4b1c96', '#7a1fa2', '#a82296', '#cc3f78', '#e4615a', '#f28838', '#f5ad20'];

export interface Colouring {
  /** By node. */
  colours: string[];
  key: { colour: string; text: string }[];
}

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
  const lacking = values.slice(1).includes(undefined) ? [{ colour: ABSENT, text: 'no value' }] : [];
  if (typeof present[0] === 'number') {
    const sorted = new Float64Array(present as number[]).sort();
    const [least, step] = [sorted[0], (sorted[sorted.length - 1] - sorted[0]) / RAMP.length];
    const colourOf = (value: number): string =>
      RAMP[Math.min(RAMP.length - 1, Math.floor((value - least) / (step || 1)))];
    const digits = Math.min(
      15,
      Math.max(2, Math.ceil(Math.log10(Math.max(-least, least + RAMP.length * step) / step)) + 1),
    );
    const key = RAMP.slice(0, step ? undefined : 1).map((colour, k) => ({
      colour,
      text: step ? `from ${(least + k * step).toPrecision(digits)}` : brief(least, 3),
    }));
    return {
      colours: values.map((value) => (typeof value === 'number' ? colourOf(value) : ABSENT)),
      key: [...key, ...lacking],
    };
  }
  const counts = new Map<unknown, number>();
  for (const value of present) counts.set(value, (counts.get(value) ?? 0) + 1);
  const shown = [...counts]
    .sort((a, b) => b[1] - a[1])
    .slice(0, PALETTE.length)
    .map(([value]) => value);
  const rest = counts.size > shown.length ? [{ colour: ABSENT, text: 'other, or no value' }] : lacking;
  return {
    colours: values.map((value) => PALETTE[shown.indexOf(value)] ?? ABSENT),
    key: [...shown.map((value, k) => ({ colour: PALETTE[k], text: String(value).slice(0, 40) })), ...rest],
  };
}
