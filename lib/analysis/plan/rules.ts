// All the advice, in the order in which it is given. docs/accuracy.md has the evidence for each method and height.

import { METHOD_TABLE } from '../../consensus/methods/table.js';
import type { ConsensusOptions } from '../../consensus/options.js';
import { percent } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { ParseOptions } from '../../prepare/options.js';
import type { Facts } from './facts.js';
import { SHORT_BRANCH } from './facts.js';

/** The options that a plan looks at or sets. */
export type Planned = Omit<ParseOptions, 'weights' | 'map'> &
  Omit<ConsensusOptions, 'weights' | 'target' | 'contains'> &
  Partial<Record<'weights' | 'map' | 'target' | 'contains', unknown>>;

interface Advice {
  /** It is silent if the user or an earlier rule has set one of these. */
  unless: (keyof Planned)[];
  applies(facts: Facts, options: Planned): unknown;
  sets: Planned;
  because(facts: Facts): string;
}

/** Past this many trees times taxa squared, the quartet method takes more than a few seconds. */
const MOST_QUARTET_WORK = 5e7;
const MOST_SYMMETRIC_TREES = 5000;
/** Wild trees and short branches matter from this share on. */
const NOTABLE = 0.03;

const ROOTING: (keyof Planned)[] = ['outgroup', 'midpoint', 'rooted', 'unrooted'];
const METHOD: (keyof Planned)[] = ['method', 'target', 'vertices', 'contains'];

const needsRoots = ({ method, vertices, contains, clock, tips, height }: Planned): unknown =>
  (method && METHOD_TABLE[method].tropical) ||
  vertices ||
  contains ||
  clock === 'relative' ||
  tips === 'dated' ||
  !['branches', 'keep', undefined].includes(height as string);
const hasAges = ({ clock }: Facts, options: Planned): boolean =>
  (clock !== 'none' && !options.rescale) || options.clock === 'relative';

// biome-ignore format: one rule a line
export const RULES: Advice[] = [
  { unless: ['negative'], applies: (f) => f.hasNegatives, sets: { negative: 'zero' }, because: () => 'some branches have negative lengths, as neighbour joining can give' },
  { unless: ['duplicates'], applies: (f) => f.hasDuplicates, sets: { duplicates: 'average' }, because: () => 'some trees have several leaves of one species' },
  { unless: ['spans', 'weights'], applies: (f) => f.hasSpans, sets: { spans: true }, because: () => 'the trees stand for spans of sequence of different lengths' },
  { unless: ROOTING, applies: (f, o) => f.rootless && !f.lengthless && needsRoots(o), sets: { midpoint: true }, because: (f) => `${f.rootless}, and what you asked for needs roots` },
  { unless: ROOTING, applies: (f) => f.rootless, sets: { unrooted: true }, because: (f) => `${f.rootless}, so splits are counted` },
  { unless: ['missing'], applies: (f) => f.incomplete > 0, sets: { missing: 'graft' }, because: (f) => `${f.incomplete} of ${f.trees} trees lack some taxa, and this keeps every tree and taxon` },
  { unless: METHOD, applies: (_, o) => o.threshold !== undefined, sets: { method: 'majority' }, because: () => 'it is the method that has a threshold' },
  { unless: METHOD, applies: (f) => (f.isChain || f.clock === 'dated') && !f.hasPolytomies, sets: { method: 'hipstr' }, because: () => 'the trees look like a posterior, on which it resolves the whole tree as well as any method' },
  { unless: METHOD, applies: (f) => f.wild >= Math.max(2, NOTABLE * f.trees) && f.trees <= MOST_SYMMETRIC_TREES, sets: { method: 'symmetric' }, because: (f) => `${f.wild} of ${f.trees} clock-like trees are far taller or lower than the rest, and this median resists them` },
  { unless: METHOD, applies: (f) => !f.isChain && f.trees > 1 && f.trees * f.taxa ** 2 <= MOST_QUARTET_WORK && f.taxa <= LIMITS.guideTaxa, sets: { method: 'quartet' }, because: (f) => `the trees are no chain, and on gene trees it makes the fewest errors${f.hasSupports ? '; it weights each branch by its support' : ''}` },
  { unless: METHOD, applies: () => true, sets: { method: 'greedy' }, because: () => 'it resolves all that the trees do, and stays fast on any number' },
  { unless: ['contractLength', 'contractSupport'], applies: (f, o) => o.method === 'quartet' && !f.hasSupports && f.clock === 'none' && f.shortBranches >= NOTABLE, sets: { contractLength: SHORT_BRANCH }, because: (f) => `${percent(f.shortBranches)} of the inner branches are so short that they were resolved at random` },
  { unless: ['tips'], applies: (f, o) => f.clock === 'dated' && o.clock !== 'relative' && o.height !== 'branches', sets: { tips: 'dated' }, because: () => 'the trees agree on the dates of the tips' },
  { unless: ['height', 'vertices'], applies: hasAges, sets: { height: 'ancestor-median' }, because: () => 'the trees are clock-like, and median ages resist outliers' },
  { unless: ['height', 'vertices', 'tips'], applies: (f) => !f.lengthless, sets: { height: 'branches' }, because: () => 'the trees follow no clock, so mean branch lengths are more accurate than ages' },
  { unless: ['support', 'vertices', 'contains'], applies: () => true, sets: { support: true }, because: () => 'each clade gets its share of the trees' },
];

/** What only the user knows. */
export function hintsFor(facts: Facts, options: Planned): string[] {
  const isTaken = facts.clock === 'none' && !ROOTING.some((name) => options[name]);
  return [
    (options.unrooted || options.midpoint) &&
      'With --outgroup A,B the tree would be rooted at taxa that you know to lie outside the rest.',
    isTaken && 'The roots were taken as written. If they are arbitrary, say --unrooted, or give --outgroup A,B.',
    options.tips === 'dated' &&
      options.youngest === undefined &&
      'With --youngest YEAR, the date of the youngest tip, a figure would have a calendar axis.',
  ].filter((hint) => typeof hint === 'string');
}
