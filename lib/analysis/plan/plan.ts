// Chooses the options for a sample from one reading of it.

import type { Plan } from '../../consensus/result.js';
import { wantedBy } from '../../formats/read-options.js';
import { flagWords } from '../../options.js';
import { dropClimbs } from '../../prepare/steps/burnin.js';
import type { RawTrees, Steps } from '../../trees/raw.js';
import { keepColumns, SUPPORT } from '../../trees/raw.js';
import { factsOf } from './facts.js';
import type { Planned } from './rules.js';
import { hintsFor, RULES } from './rules.js';

/** How to read so that every choice stays open. With `annotations`, those of the trees are kept. */
export function openReading<T extends Planned>(given: T, annotations: boolean): T {
  const { burnin = given.burninStates === undefined ? 'auto' : undefined, method = 'quartet' } = given;
  return {
    negative: 'zero',
    duplicates: 'average',
    ...(annotations && { annotate: 'all' }),
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
    topologies: true,
    branchSupport: method === 'quartet' && !given.target,
    burnin,
  } as T;
}

export interface Choosing extends Omit<Plan, 'args'> {
  chosen: Planned;
}

/** For trees that were read with `openReading`. It leaves them as the chosen options would have read them. */
export function* choose(raw: RawTrees, given: Planned, annotations: boolean): Steps<Choosing> {
  const chosen: Planned = {};
  const choices: Plan['choices'] = [];
  const set = (options: Planned, reason: string): void => {
    Object.assign(chosen, options);
    choices.push({ flags: flagWords(options), reason });
  };
  if ((given.burnin ?? given.burninStates ?? 'auto') === 'auto') {
    const found = yield* dropClimbs(raw, given.thin, given.burnin === 'auto');
    const reason = found.some(Boolean)
      ? 'the traces of root height, tree length and topology have settled by then'
      : 'no run starts far from where it settles';
    if (given.burnin || raw.runs.some(({ isChain }) => isChain))
      set({ burnin: new Set(found).size > 1 ? found : found[0] }, reason);
  }
  const facts = yield* factsOf(raw, given);
  for (const { unless, applies, sets, because } of RULES) {
    const options = { ...given, ...chosen };
    if (unless.every((name) => options[name] === undefined) && applies(facts, options)) set(sets, because(facts));
  }
  if (annotations && !given.annotate && facts.annotations.length > 0)
    set({ annotate: facts.annotations }, 'the trees have annotations, and the output has a place for them');
  const options = { ...given, ...chosen };
  const wanted = wantedBy({ annotate: options.annotate, categories: options.categories }) ?? [];
  const needsSupports = (options.method === 'quartet' && !options.target) || options.contractSupport !== undefined;
  keepColumns(raw, (name) => (name === SUPPORT ? needsSupports : wanted === 'all' || wanted.includes(name)));
  for (const chunk of chosen.spans ? raw.chunks : []) chunk.weights = chunk.spans;
  return { chosen, choices, hints: hintsFor(facts, options) };
}
