// Prints each method's errors, and draws the pictures of docs/accuracy.md.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { type ConsensusOptions, consensus, type ParseOptions, parseTrees, planConsensus } from '../../dist/index.js';
import { FRESH, storedGenes } from '../accuracy/estimated.js';
import { meanAndError, type Panel, picture } from '../accuracy/picture.js';
import { posteriors, type Scenario, SIMULATED } from '../accuracy/samples.js';
import { score } from '../accuracy/score.js';
import { isInstalled } from '../processes.js';
import { atMost, table } from '../table.js';
import { fromNodes } from '../tree.js';

const RESOLVING = ['quartet', 'njst', 'greedy', 'hipstr', 'ccd0', 'mcc'] as const;
const HEIGHTS: Record<string, ConsensusOptions> = {
  'ancestor-median': { method: 'greedy', height: 'ancestor-median' },
  ancestor: { method: 'greedy', height: 'ancestor' },
  median: { method: 'greedy', height: 'median' },
  branches: { method: 'greedy', height: 'branches' },
  "symmetric's own": { method: 'symmetric' },
  "the median's own": {},
};

async function errorsOf({ name, replicates, replicate, unrooted }: Scenario): Promise<{ clades: Panel; ages: Panel }> {
  const [clades, ages] = [0, 1].map((): Panel => ({ name, rows: new Map() }));
  for (let seed = 1; seed <= replicates; seed++) {
    const { truth, sample, peer } = replicate(seed);
    assert.deepEqual(score(truth, truth), { falseClades: 0, missedClades: 0, ageError: 0 });
    const add = (panels: Panel[], row: string, ...args: Parameters<typeof consensus>): void => {
      const { falseClades, missedClades, ageError } = score(fromNodes(consensus(...args).nodes), truth, unrooted);
      for (const { rows } of panels)
        rows.set(row, [...(rows.get(row) ?? []), rows === ages.rows ? ageError : falseClades + missedClades]);
    };
    const read = (more: ParseOptions): ReturnType<typeof parseTrees> =>
      parseTrees(sample, { missing: 'graft', branchSupport: true, ...more });
    const plan = await planConsensus(Readable.from([sample]));
    add([clades, ages], '--auto', plan.trees, plan.options);
    const [plain, rooted] = unrooted ? [read({ unrooted }), read({ midpoint: true })] : Array(2).fill(read({}));
    for (const method of [...RESOLVING, 'majority'] as const) add([clades], method, plain, { method });
    add([clades], 'symmetric', rooted, { method: 'symmetric' });
    const relative = read({ midpoint: unrooted, clock: 'relative' });
    if (!peer || unrooted) add([clades], 'symmetric --clock relative', relative, { method: 'symmetric' });
    add([clades], 'median', rooted, {});
    if (!peer || unrooted) add([clades], 'median --clock relative', relative, {});
    for (const [row, options] of unrooted ? [] : Object.entries(HEIGHTS)) add([ages], row, plain, options);
    if (peer)
      add([clades, ages], peer[0], parseTrees(peer[1], { topologies: true, negative: 'zero', rooted: true }), {
        method: 'mcc',
      });
  }
  return { clades, ages };
}

export async function accuracy(): Promise<void> {
  const folder = process.env.TROPICAL_MEDIAN_REFERENCE;
  const scenarios = [
    ...(folder ? [...posteriors(join(folder, 'data/truth')), storedGenes(join(folder, 'data/genes'))] : []),
    ...SIMULATED,
    ...(isInstalled('which', 'fasttree') ? [FRESH] : []),
  ];
  const row = table('accuracy: false plus missed clades', [
    'Sample',
    '--auto',
    'Above the best that resolves all',
    'Each method',
  ]);
  const results = new Map<string, { clades: Panel; ages: Panel }>();
  for (const scenario of scenarios) {
    const errors = await errorsOf(scenario);
    results.set(scenario.name, errors);
    const mean = (name: string): number => meanAndError(errors.clades.rows.get(name) as number[])[0];
    const each = Array.from(errors.clades.rows.keys(), (name) => `${name} ${mean(name).toFixed(1)}`).slice(1);
    row(
      scenario.name,
      mean('--auto'),
      atMost(Number((mean('--auto') - Math.min(...RESOLVING.map(mean))).toFixed(6)), 1),
      each.join(', '),
    );
  }
  if (!folder || !results.has(FRESH.name))
    return console.log('The pictures need TROPICAL_MEDIAN_REFERENCE and FastTree, and stay as they are.');
  const draw = (file: string, kind: 'clades' | 'ages', names: string[]): void => {
    const title = kind === 'ages' ? "Error in ages, in percent of the root's age" : 'False plus missed clades';
    const panels = names.map((name) => results.get(name)?.[kind] as Panel);
    writeFileSync(new URL(`../../docs/accuracy-${file}.svg`, import.meta.url), picture(title, panels));
  };
  draw('posteriors', 'clades', ['BEAST, Yule', 'BEAST, dated']);
  draw('estimated', 'clades', ['Ten sets of 41 taxa', FRESH.name]);
  draw('genes', 'clades', ['Mild', 'Mild, uneven', 'Gaps', 'Strong', 'Strong, uneven', 'Clade gaps']);
  draw('outliers', 'clades', ['Rogues', 'Wild']);
  draw('ages', 'ages', ['BEAST, Yule', 'BEAST, dated', 'Mild', 'Mild, uneven', 'Wild', 'Rogues']);
}
