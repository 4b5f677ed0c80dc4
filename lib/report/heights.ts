import { METHOD_TABLE } from '../consensus/methods/table.js';
import type { ConsensusResult } from '../consensus/result.js';

export interface HeightMeaning {
  axis: string;
  sentence: string;
  /** What a figure must say, lest it mislead. */
  caveat?: string;
}

export const methodOf = ({ settings }: Pick<ConsensusResult, 'settings'>): (typeof METHOD_TABLE)['median'] =>
  METHOD_TABLE[settings.method as keyof typeof METHOD_TABLE] ?? METHOD_TABLE.median;

export function heightMeaning(result: Pick<ConsensusResult, 'settings' | 'cladogram'>): HeightMeaning {
  const { height, tips, youngest, ageOffset } = result.settings;
  const axis =
    youngest !== undefined
      ? 'Year'
      : ageOffset
        ? 'Age'
        : height === 'branches'
          ? 'Length from the root'
          : `Height above the ${tips === 'dated' ? 'youngest leaf' : 'leaves'}`;
  if (result.cladogram) return { axis, sentence: 'The inputs lack branch lengths, so this is a cladogram.' };
  if (height === 'branches') return { axis, sentence: 'Each branch has its mean length in the trees that have it.' };
  if (height === 'ancestor' || height === 'ancestor-median')
    return {
      axis,
      sentence: `Each node stands at the ${height === 'ancestor' ? 'mean' : 'median'} height of its common ancestor in the inputs.`,
    };
  if (height === 'median' || height === 'mean')
    return { axis, sentence: `Each node stands at its ${height} height in the trees that have its clade.` };
  if (height === 'keep' && !methodOf(result).tropical)
    return { axis, sentence: 'The tree has its own branch lengths.' };
  const caveat = methodOf(result).tropical
    ? 'Node heights are tropical upper envelopes of the inputs, not ages.'
    : 'Node heights are shifted by a constant, and are not ages.';
  return {
    axis,
    caveat,
    sentence: `${caveat} To read ages off the tree, choose median ages for its heights (ancestor-median).`,
  };
}
