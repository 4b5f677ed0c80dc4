// Trees as nested objects, apart from the package's own code, for making samples and scoring summaries.
import type { TreeNode } from '../dist/index.js';

export interface Tree {
  name: string;
  length: number;
  children: Tree[];
}

/** For bare names and no comments. */
export function parse(newick: string): Tree {
  const tokens = (newick.match(/[(),]|:[^(),;]+|[^(),:;\s]+/g) ?? []).reverse();
  const subtree = (): Tree => {
    const children: Tree[] = [];
    if (tokens.at(-1) === '(') while (tokens.pop() !== ')') children.push(subtree());
    const name = children.length === 0 ? (tokens.pop() as string) : '';
    return { name, children, length: tokens.at(-1)?.startsWith(':') ? Number(tokens.pop()?.slice(1)) : 0 };
  };
  return subtree();
}

export const fromNodes = (nodes: TreeNode[], id = 0): Tree => ({
  name: nodes[id].name ?? '',
  length: nodes[id].length,
  children: nodes[id].children.map((child) => fromNodes(nodes, child)),
});

const text = ({ name, children }: Tree): string =>
  name || `(${children.map((child) => `${text(child)}:${child.length.toFixed(9)}`)})`;
export const write = (tree: Tree): string => `${text(tree)};`;

export const subtrees = (tree: Tree): Tree[] => [tree, ...tree.children.flatMap(subtrees)];
export const taxaOf = (tree: Tree): string[] => (tree.name ? [tree.name] : tree.children.flatMap(taxaOf));
export const heightOf = ({ children }: Tree): number =>
  Math.max(0, ...children.map((child) => child.length + heightOf(child)));

export function pruned(tree: Tree, keeps: (taxon: string) => boolean): Tree | undefined {
  if (tree.name) return keeps(tree.name) ? tree : undefined;
  const children = tree.children.flatMap((child) => pruned(child, keeps) ?? []);
  if (children.length > 1) return { ...tree, children };
  return children[0] && { ...children[0], length: children[0].length + tree.length };
}

export const scaled = (tree: Tree, factor: () => number): Tree => ({
  name: tree.name,
  length: tree.length * factor(),
  children: tree.children.map((child) => scaled(child, factor)),
});

/** The inner nodes in preorder, with their sorted taxa and their heights above the youngest leaf. */
export function cladesOf(tree: Tree, age = heightOf(tree)): { taxa: string[]; age: number }[] {
  if (tree.name) return [];
  return [{ taxa: taxaOf(tree).sort(), age }, ...tree.children.flatMap((child) => cladesOf(child, age - child.length))];
}
