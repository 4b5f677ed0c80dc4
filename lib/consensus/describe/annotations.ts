// Summarises the inputs' annotations over the trees that have each clade, under TreeAnnotator's names.
import { type Notice, plural, quote } from '../../errors.js';
import type { Annotation, TreeNode } from '../../trees/nodes.js';
import type { TreeData } from '../../trees/tree-set.js';
import type { Sample } from '../sample.js';
import { meanOf, rankValues, spreadOf } from './statistics.js';

type Column = TreeData['annotations'][number];
type Fields = [string, Annotation][];

const nameOf = ({ column }: Column): string => `${column.name}${column.component || ''}`;

function countValues({ values }: Column): number {
  let count = 0;
  for (let at = 0; at < values.length; at++) count += Number(!Number.isNaN(values[at]));
  return count;
}

/** Of a name that has both numbers and text, only the commoner kind. */
function unmixed(annotations: Column[], notices: Notice[]): Column[] {
  const byName = new Map<string, Column>();
  for (const one of annotations) {
    const other = byName.get(nameOf(one));
    byName.set(nameOf(one), one);
    if (!other) continue;
    const [fewer, more] = [one, other]
      .map((some) => ({ some, count: countValues(some) }))
      .sort((a, b) => a.count - b.count || (a.some.column.texts ? -1 : 1));
    byName.set(nameOf(one), more.some);
    const kind = fewer.some.column.texts ? 'text' : 'numbers';
    const message = `the annotation ${quote(nameOf(one))} has values of mixed kinds. Those that are ${kind} (${fewer.count}) were left out.`;
    if (fewer.count > 0) notices.push({ code: 'ANNOTATIONS', message });
  }
  return [...byName.keys()].sort().map((name) => byName.get(name) as Column);
}

function numbers(name: string, row: Float64Array, { weights }: Sample): Fields {
  const ranked = rankValues(row, weights.values, weights.total === row.length);
  const { median, hpd, range } = spreadOf(ranked);
  return [
    [name, meanOf(ranked)],
    [`${name}_median`, median],
    [`${name}_95%_HPD`, hpd],
    [`${name}_range`, range],
  ];
}

function categories(name: string, row: Float64Array, texts: string[], { weights }: Sample): Fields {
  const masses = new Map<number, number>();
  for (const [tree, value] of row.entries())
    if (!Number.isNaN(value)) masses.set(value, (masses.get(value) ?? 0) + weights.values[tree]);
  const set = Array.from(masses, ([value, mass]) => ({ text: texts[value], mass })).sort(
    (a, b) => b.mass - a.mass || (a.text < b.text ? -1 : 1),
  );
  const total = set.reduce((sum, { mass }) => sum + mass, 0);
  // Values that tie for the most are joined, and share their probability.
  const modes = set.filter(({ mass }) => mass === set[0].mass);
  return [
    [name, modes.map(({ text }) => text).join('+')],
    [`${name}.prob`, (modes.length * set[0].mass) / total],
    [`${name}.set`, set.map(({ text }) => text)],
    [`${name}.set.prob`, set.map(({ mass }) => mass / total)],
  ];
}

/** Fills `row` with one node's values by tree. Gives how many trees have the clade, and how many of those a value. */
function gather(row: Float64Array, places: Int32Array, values: Float64Array): [held: number, found: number] {
  const width = values.length / row.length;
  let [held, found] = [0, 0];
  for (let tree = 0; tree < row.length; tree++) {
    row[tree] = places[tree] < 0 ? Number.NaN : values[tree * width + places[tree]];
    held += Number(places[tree] >= 0);
    found += Number(!Number.isNaN(row[tree]));
  }
  return [held, found];
}

/** `places` is the evidence's. */
export function addAnnotations(nodes: TreeNode[], places: Int32Array, sample: Sample, poll: () => void): Notice[] {
  const notices: Notice[] = [];
  const row = new Float64Array(sample.weights.values.length);
  const fields = nodes.map((): Fields => []);
  for (const one of unmixed(sample.forest.annotations, notices)) {
    const { texts } = one.column;
    let [partial, unheld] = [0, 0];
    for (const id of nodes.keys()) {
      poll();
      const [held, found] = gather(row, places.subarray(id * row.length), one.values);
      partial += Number(found > 0 && found < held);
      unheld += Number(held === 0);
      if (found > 0)
        fields[id].push(...(texts ? categories(nameOf(one), row, texts, sample) : numbers(nameOf(one), row, sample)));
    }
    const gaps = [
      partial > 0 && `is absent from some trees at ${plural(partial, 'node')}, where the other trees are summarised`,
      unheld > 0 && `is left out at ${plural(unheld, 'clade')} that no tree has`,
    ].filter(Boolean);
    if (gaps.length > 0)
      notices.push({ code: 'ANNOTATIONS', message: `the annotation ${quote(nameOf(one))} ${gaps.join(', and ')}.` });
  }
  for (const [id, node] of nodes.entries())
    if (fields[id].length > 0) node.annotations = Object.fromEntries(fields[id]);
  return notices;
}
