import type { TreeNode } from '../trees/nodes.js';
import { shortShare } from './scale.js';

/** Each node's first and last leaf, counted from the top of a drawing. */
export function leafSpans(nodes: readonly TreeNode[]): { first: number[]; last: number[] } {
  let leaves = 0;
  const first = nodes.map((node) => (node.children.length === 0 ? leaves++ : leaves));
  const last = [...first];
  for (let id = nodes.length - 1; id >= 0; id--) last[id] = last[nodes[id].children.at(-1) ?? id];
  return { first, last };
}

/** The support, then the bootstrap share. The root has them trivially, and gets no label. */
export function shareLabel({ parent, support, bootstrap }: TreeNode): string {
  return parent === null ? '' : [support ?? [], bootstrap ?? []].flat().map(shortShare).join('/');
}

export function shareMeaning({ support, bootstrap }: TreeNode): string {
  const parts = [
    support === undefined ? [] : 'share of input trees with the clade',
    bootstrap === undefined ? [] : 'share of bootstrap medians',
  ];
  return parts.flat().join(' / ');
}
