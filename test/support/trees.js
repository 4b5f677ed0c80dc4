// Trees for the tests, with a Newick reader that shares no code with the package's.
import fc from 'fast-check';
import { expect } from 'vitest';
import { consensus, parseTrees, simulate } from '../../dist/index.js';

import { Random } from '../../dist/random.js';

export const median = (text, options, reading) => consensus(parseTrees(text, reading), options);
export const simulated = (kind, trees, taxa, seed = 1) => `${[...simulate(kind, { trees, taxa, seed })].join('\n')}\n`;

export function readNewick(text) {
  const tokens = text.match(/'(?:[^']|'')*'|[(),:;]|[^(),:;\s]+/g);
  const read = () => {
    const node = { children: [], length: 0 };
    if (tokens[0] === '(') while (tokens.shift() !== ')') node.children.push(read());
    if (!/^[(),:;]$/.test(tokens[0]))
      node.name = tokens.shift().replace(/^'(.*)'$/s, (_, name) => name.replaceAll("''", "'"));
    if (tokens[0] === ':') node.length = Number(tokens.splice(0, 2)[1]);
    return node;
  };
  return read();
}

/** Each clade's height, by its sorted names with "|" between. */
export function cladesOf(text) {
  const clades = {};
  const visit = (node) => {
    if (node.children.length === 0) return { names: [node.name], height: 0 };
    const parts = node.children.map(visit);
    const names = parts.flatMap((part) => part.names).sort();
    clades[names.join('|')] = Math.max(...parts.map((part, k) => part.height + node.children[k].length));
    return { names, height: clades[names.join('|')] };
  };
  visit(readNewick(text));
  return clades;
}

export function expectSameTree(actual, expected) {
  const [got, wanted] = [cladesOf(actual), cladesOf(expected)];
  expect(Object.keys(got).sort()).toEqual(Object.keys(wanted).sort());
  const tallest = Math.max(...Object.values(wanted));
  for (const [clade, height] of Object.entries(wanted))
    expect(Math.abs(got[clade] - height)).toBeLessThanOrEqual(1e-9 * tallest);
}

export const pairsOf = (items) => items.flatMap((a, k) => items.slice(k + 1).map((b) => [a, b]));

/** A function from two names to the height of their common ancestor. */
export function heightsOf(text) {
  const clades = Object.entries(cladesOf(text)).map(([names, height]) => [new Set(names.split('|')), height]);
  return (a, b) => Math.min(...clades.filter(([names]) => names.has(a) && names.has(b)).map(([, height]) => height));
}

/** The leaf-to-leaf distances, for the pairs of sorted taxa. */
export function vectorOf(text, taxa) {
  const height = heightsOf(text);
  return pairsOf(taxa).map(([a, b]) => 2 * height(a, b));
}

/** Leaves in a row, with the height between each and the next. Equal heights give zero lengths or polytomies. */
export function toNewick({ leaves, gaps, flat }, rename = (name) => name, scale = 1) {
  const write = (from, to, above) => {
    if (from === to) return `${rename(leaves[from])}:${above * scale}`;
    const height = Math.max(...gaps.slice(from, to));
    const cuts = gaps
      .flatMap((gap, g) => (g >= from && g < to && gap === height ? [g] : []))
      .slice(0, flat ? undefined : 1);
    const parts = [from - 1, ...cuts].map((cut, k) => write(cut + 1, cuts[k] ?? to, height));
    return `(${parts})${above === undefined ? ';' : `:${(above - height) * scale}`}`;
  };
  return write(0, gaps.length);
}

/** Small sets full of ties, polytomies, zero lengths and duplicates. */
export const treeSets = fc.tuple(fc.integer({ min: 2, max: 7 }), fc.constantFrom(2, 4, 30)).chain(([size, tallest]) => {
  const taxa = [...'ABCDEFG'].slice(0, size);
  const tree = fc.record({
    leaves: fc.shuffledSubarray(taxa, { minLength: size }),
    gaps: fc.array(fc.integer({ min: 0, max: tallest }), { minLength: size - 1, maxLength: size - 1 }),
    flat: fc.boolean(),
  });
  const copies = fc.array(fc.nat(), { maxLength: 3 });
  return fc.tuple(fc.array(tree, { minLength: 1, maxLength: 9 }), copies).map(([distinct, picks]) => {
    const trees = [...distinct, ...picks.map((pick) => distinct[pick % distinct.length])];
    return { taxa, trees, lines: trees.map((one) => toNewick(one)) };
  });
});

export const gcd = (a, b) => (b === 0 ? a : gcd(b, a % b));

/** A caterpillar with heights 1, 2, 3, ... over these leaves. */
export function ladder(leaves) {
  const steps = leaves.slice(1).map((leaf, k) => `:1,${leaf}:${k + 1})`);
  return `${'('.repeat(steps.length)}${leaves[0]}${steps.join('')};`;
}

export function randomLadders(trees, taxa, seed = 5) {
  const random = new Random(seed);
  const shuffled = () => {
    const rest = Array.from({ length: taxa }, (_, k) => `t${k}`);
    return Array.from({ length: taxa }, () => random.take(rest));
  };
  return Array.from({ length: trees }, () => ladder(shuffled())).join('');
}

export const PAPER = {
  t1: '(D:10,(C:4,(B:2,A:2):2):6);',
  t2: '(A:10,(B:4,(C:2,D:2):2):6);',
  t3: '(A:10,((B:4,C:4):3,D:7):3);',
};

/** The sorted names below one of a result's nodes. */
export const leavesOf = (nodes, node) =>
  (node.name ? [node.name] : node.children.flatMap((child) => leavesOf(nodes, nodes[child]))).sort();

/** The clades below the root, each as its sorted names with "|" between. */
export const cladeSet = (text) =>
  Object.keys(cladesOf(text))
    .sort((a, b) => b.length - a.length)
    .slice(1)
    .sort();

/** The splits that are not trivial, each as its side without the first taxon. */
export function splitSet(text) {
  const clades = Object.keys(cladesOf(text)).map((clade) => clade.split('|'));
  const taxa = clades.reduce((a, b) => (a.length > b.length ? a : b));
  const sides = clades.map((clade) => (clade.includes(taxa[0]) ? taxa.filter((name) => !clade.includes(name)) : clade));
  return [
    ...new Set(sides.filter(({ length }) => length > 1 && length < taxa.length - 1).map((side) => side.join('|'))),
  ].sort();
}

/** The tree without the leaves that `keeps` refuses. */
export function pruned(text, keeps) {
  const write = ({ name, children, length }) => {
    const parts = children.map(write).filter(Boolean);
    if (children.length === 0) return keeps(name) && { text: name, length };
    if (parts.length < 2) return parts[0] && { text: parts[0].text, length: parts[0].length + length };
    return { text: `(${parts.map((part) => `${part.text}:${part.length.toFixed(10)}`)})`, length };
  };
  return `${write(readNewick(text)).text};`;
}

/** Gene trees that each lack a third of the leaves. */
export function patchy(text, seed = 1) {
  const random = new Random(seed);
  return text
    .trim()
    .split('\n')
    .map((line) => pruned(line, () => random.below(3) > 0));
}

export const codesOf = ({ notices }) => notices.map(({ code }) => code);

/** One field of the nodes that have it, by their sorted names with "|" between. */
export const byClade = ({ nodes }, field) =>
  Object.fromEntries(
    nodes.filter((node) => field in node).map((node) => [leavesOf(nodes, node).join('|'), node[field]]),
  );
