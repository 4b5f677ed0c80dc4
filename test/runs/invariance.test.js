// What must change no result, over every method and pairs of options. Each case is seeded.
import { describe, expect, test } from 'vitest';
import { METHOD_TABLE, METHODS } from '../../dist/consensus/methods/table.js';
import { consensus, formatResult, parseTrees, readTrees } from '../../dist/index.js';
import { Random } from '../../dist/random.js';
import { scratch } from '../support/command.js';
import { byClade, leavesOf, pruned, readNewick, simulated } from '../support/trees.js';

const SEEDS = Array.from({ length: Number(process.env.TROPICAL_MEDIAN_SEEDS ?? 6) }, (_, k) => k + 1);
const linesOf = (text) => text.trim().split('\n');
const ROOTINGS = [
  { unrooted: true },
  { outgroup: ['t1'] },
  { outgroup: ['t1', 't2'], badOutgroup: 'guide' },
  { midpoint: true },
];
const methodsFor = ({ unrooted }) => METHODS.filter((method) => !unrooted || !METHOD_TABLE[method].tropical);
const rounded = (value) =>
  JSON.parse(JSON.stringify(value, (_, one) => (typeof one === 'number' ? Number(one.toFixed(7)) + 0 : one)));

/** An unrooted tree as each node's branches, with whole lengths that make ties, some polytomies, and a rate on each. */
function unrooted(line, random) {
  const build = ({ name, children }, own = { name, branches: [] }) => {
    for (const child of children) {
      const isMerged = child.children.length > 0 && random.below(8) === 0;
      const to = build(child, isMerged ? own : undefined);
      const branch = { length: random.below(5), rate: random.below(99) / 8 };
      if (isMerged) continue;
      own.branches.push({ to, branch });
      to.branches.push({ to: own, branch });
    }
    return own;
  };
  const root = build(readNewick(line));
  if (root.branches.length === 2) root.branches[1].branch.rate = root.branches[0].branch.rate;
  return root;
}

/** With its children in any order, and its root at any node or within any branch. */
function rewritten(start, random) {
  const below = (node, from) => {
    const rest = node.branches.filter(({ to }) => to !== from);
    const parts = Array.from({ length: rest.length }, () => random.take(rest));
    return (
      node.name ?? `(${parts.map(({ to, branch }) => `${below(to, node)}[&rate=${branch.rate}]:${branch.length}`)})`
    );
  };
  let node = start;
  for (let step = random.below(12); step > 0; step--) node = node.branches[random.below(node.branches.length)].to;
  if (!node.name && random.below(2)) return `${below(node)};`;
  const { to, branch } = node.branches[0];
  const part = (branch.length * random.below(3)) / 2;
  const note = `[&rate=${branch.rate}]`;
  return `(${below(node, to)}${note}:${part},${below(to, node)}${note}:${branch.length - part});`;
}

const withGaps = (lines, random) =>
  lines.map((line, k) => (k % 2 ? pruned(line, (name) => name > 't5' || random.below(3) > 0) : line));

describe.each(SEEDS)('seed %i', (seed) => {
  const genes = linesOf(simulated('genes', 7, 8, seed));

  test.each(ROOTINGS.flatMap((one) => [one, { ...one, missing: 'graft' }]))(
    'where the root was written is nothing to %j',
    (reading) => {
      const random = new Random(seed);
      const trees = (reading.missing ? withGaps(genes, random) : genes).map((line) => unrooted(line, random));
      const [one, other] = [0, 1].map(() =>
        parseTrees(trees.map((tree) => rewritten(tree, random)).join('\n'), { ...reading, annotate: 'all' }),
      );
      for (const method of methodsFor(reading))
        expect(rounded(consensus(one, { method, support: true }).nodes), method).toEqual(
          rounded(consensus(other, { method, support: true }).nodes),
        );
    },
  );

  test.each([{}, ...ROOTINGS])('a weight of k is k copies, with gaps and %j', (rooting) => {
    const random = new Random(seed);
    const lines = withGaps(genes, random);
    const weights = lines.map(() => 1 + random.below(4));
    const reading = { ...rooting, missing: 'graft' };
    const copies = parseTrees(lines.flatMap((line, k) => Array(weights[k]).fill(line)).join('\n'), reading);
    const weighted = parseTrees(lines.join('\n'), { ...reading, weights });
    const nodes = (trees, options) =>
      rounded(consensus(trees, { ...options, support: true }).nodes.map(({ decidingTrees, ...node }) => node));
    for (const method of methodsFor(reading))
      for (const height of reading.unrooted ? [undefined] : [undefined, 'median'])
        expect(nodes(weighted, { method, height }), method).toEqual(nodes(copies, { method, height }));
  });

  test.each([{ burnin: '25%' }, { burnin: [1, '50%'], thin: 2 }, { burninStates: 15, thin: 2, midpoint: true }])(
    'two runs in one file are two files, with %j',
    async (reading) => {
      const [a, b] = [genes, linesOf(simulated('genes', 9, 8, seed + 1))].map(
        (lines) =>
          `#NEXUS\nbegin trees;\n${lines.map((line, k) => `tree STATE_${10 * k} = ${line}`).join('\n')}\nend;\n`,
      );
      const folder = scratch({ a, b });
      const apart = await readTrees([`${folder}/a`, `${folder}/b`], reading);
      for (const method of METHODS) {
        const [joined, wanted] = [parseTrees(a + b, reading), apart].map((trees) =>
          consensus(trees, { method, support: true, comparison: method === 'mcc' }),
        );
        expect([joined.nodes, joined.counts, joined.comparison]).toEqual([
          wanted.nodes,
          wanted.counts,
          wanted.comparison,
        ]);
      }
    },
  );

  test.each(['ancestor', 'ancestor-median', 'keep'])(
    'fewer taxa leave the ages as they were, at the height %s',
    (height) => {
      const text = simulated('serial', 9, 8, seed);
      const target = parseTrees(linesOf(text)[0]);
      const taxa = ['t2', 't3', 't5', 't7', 't8'];
      const [all, some] = [{}, { taxa }].map((reading) =>
        consensus(parseTrees(text, reading), { target, height, ageOffset: 2, support: true }),
      );
      const [before, after] = [all, some].map((result) => rounded(byClade(result, 'height')));
      // A node that lost no taxon has the same common ancestors. Under keep, every node has.
      const whole = Object.keys(after).filter((clade) => clade in before);
      expect(whole.length).toBeGreaterThanOrEqual(taxa.length);
      expect(whole.map((clade) => after[clade])).toEqual(whole.map((clade) => before[clade]));
      if (height === 'keep') expect(Object.values(before)).toEqual(expect.arrayContaining(Object.values(after)));
    },
  );

  test.each([{}, ...ROOTINGS.slice(0, 3)].flatMap((one) => [one, { ...one, missing: 'graft' }]))(
    'a result as the target has its support again, with %j',
    (reading) => {
      const trees = parseTrees((reading.missing ? withGaps(genes, new Random(seed)) : genes).join('\n'), reading);
      for (const method of methodsFor(reading)) {
        const result = consensus(trees, { method, support: true });
        const target = parseTrees(result.newick, { rooted: true });
        // A tropical tree need not keep two outgroup taxa together, and is then no target for them.
        if (
          reading.badOutgroup &&
          !result.nodes[0].children.some((id) => `${leavesOf(result.nodes, result.nodes[id])}` === 't1,t2')
        )
          continue;
        expect(byClade(consensus(trees, { target, support: true }), 'support'), method).toEqual(
          byClade(result, 'support'),
        );
      }
    },
  );

  test('our NEXUS gives the same names and values back', () => {
    const random = new Random(seed);
    const word = () => `x${Array.from({ length: 6 }, () => random.take([..."' ,;=(){}:%41é_&#"])).join('')}y`;
    const [name, values, taxa] = [word(), [word(), `${word()}[1]`, '12'], [word(), word(), word()]];
    const leaves = taxa.map((taxon, k) => `'${taxon.replaceAll("'", "''")}'[&"${name}"="${values[k]}",n=${k / 3}]:1`);
    const first = consensus(parseTrees(`(${leaves});`, { annotate: 'all' }));
    const again = consensus(parseTrees(formatResult(first, 'nexus'), { annotate: [name, 'n', `${name}.set`] }));
    for (const [k, taxon] of taxa.entries())
      expect(again.nodes.find((node) => node.name === taxon).annotations).toMatchObject({
        [name]: values[k],
        [`${name}.set1`]: values[k],
        n: expect.closeTo(k / 3, 14),
      });
  });
});
