import type { Notice } from '../../errors.js';
import type { TreeNode } from '../../trees/nodes.js';
import { lengthScale, type Sample } from '../sample.js';
import type { Evidence } from './evidence.js';

/** Gives the inner nodes their support and, where heights mean something, their ages. Dated leaves get ages too. */
export function addSupport(
  nodes: TreeNode[],
  evidence: Evidence,
  sample: Sample,
  dated: boolean,
  poll: () => void,
): void {
  const { grafted, lengthless, unrooted } = sample.forest;
  const toLength = lengthScale(sample);
  for (const [id, node] of nodes.entries()) {
    const isLeaf = node.children.length === 0;
    if (isLeaf && !dated) continue;
    poll();
    if (grafted) node.decidingTrees = evidence.deciders[id];
    if (evidence.deciders[id] === 0) continue;
    if (!isLeaf) node.support = evidence.held[id] / evidence.deciding[id];
    if (lengthless || unrooted) continue;
    const { median, hpd, range } = evidence.spread(id);
    const interval = ([low, high]: number[]): [number, number] => [toLength(low), toLength(high)];
    node.ages = {
      mean: toLength(evidence.means[id]),
      median: toLength(median),
      hpd: interval(hpd),
      range: interval(range),
    };
  }
}

export function addSampledAncestors(nodes: TreeNode[], { ancestral, deciding }: Evidence): void {
  for (const [id, node] of nodes.entries()) if (ancestral[id] > 0) node.sampledAncestor = ancestral[id] / deciding[id];
}

export function skewNotice(evidence: Evidence): Notice[] {
  const inner = evidence.shape.parent.map((_, id) => id).filter((id) => evidence.shape.taxon[id] < 0);
  const skewed = inner.filter((id) => evidence.isSkewed(id)).length;
  const message =
    `the mean height of ${skewed} of ${inner.length} nodes lies outside its own 95% interval, because a few trees are far ` +
    'from the rest. Use --height ancestor-median, or a longer burn-in.';
  return skewed > 0 ? [{ code: 'SKEWED_AGES', message }] : [];
}
