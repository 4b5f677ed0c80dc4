// Tables with a row for each input tree, or each cluster.
import type { Clustering } from '../consensus/cluster.js';
import { plural, printable } from '../errors.js';
import { tsvLine } from '../formats/tables/writer.js';
import { type TreeOrigin, type TreeSet, treeOrigin } from '../trees/tree-set.js';

const originsOf = (trees: TreeSet): TreeOrigin[] => Array.from({ length: trees.count }, (_, i) => treeOrigin(trees, i));

/** The first kind of label that tells all trees apart: their names, their numbers, or file and number. */
function labelsOf(trees: TreeSet): string[] {
  const origins = originsOf(trees);
  const kinds = [
    origins.map(({ name }) => name ?? ''),
    origins.map(({ tree }) => `${tree}`),
    origins.map(({ file, tree }) => `${file}:${tree}`),
  ];
  return (
    kinds.find((labels) => !labels.includes('') && new Set(labels).size === labels.length) ??
    origins.map((_, i) => `${i + 1}`)
  );
}

export function* distanceTable(trees: TreeSet, rows: Iterable<number[]>): Generator<string> {
  const labels = labelsOf(trees);
  yield tsvLine(['tree', ...labels]);
  let i = 0;
  for (const row of rows) yield tsvLine([labels[i++], ...row]);
}

export function* assignmentTable(trees: TreeSet, clusterings: Clustering[]): Generator<string> {
  yield tsvLine([
    'file',
    'tree',
    'name',
    ...clusterings.map(({ k }) => (clusterings.length > 1 ? `cluster_k${k}` : 'cluster')),
  ]);
  for (const [i, { file, tree, name }] of originsOf(trees).entries()) {
    yield tsvLine([file, tree, name, ...clusterings.map(({ assignments }) => assignments[i])]);
  }
}

/** One clustering in full, or the loss of each of several. */
export function* describeClusterings(trees: TreeSet, clusterings: Clustering[]): Generator<string> {
  yield tsvLine(['k', 'loss', 'sizes']);
  for (const { k, loss, clusters } of clusterings) yield tsvLine([k, loss, clusters.map(({ size }) => size).join(',')]);
  if (clusterings.length > 1) return;
  const labels = labelsOf(trees).map(printable);
  const [{ clusters, assignments }] = clusterings;
  for (const [c, { size, newick, distanceSum }] of clusters.entries()) {
    yield `\nCluster ${c}: ${plural(size, 'tree')}, distance sum ${distanceSum}\n`;
    yield `Trees: ${labels.filter((_, i) => assignments[i] === c).join(' ')}\nMedian: ${printable(newick)}\n`;
  }
}
