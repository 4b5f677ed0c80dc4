import type { Annotation, TreeNode } from '../../trees/nodes.js';
import type { Settings } from '../../trees/tree-set.js';
import { VERSION } from '../../version.js';
import { quoted, writeNewick } from '../newick/writer.js';

/** NEXUS has more punctuation than Newick, and reads a bare underscore as a space. */
const nexusName = (name: string): string => (/^[A-Za-z][A-Za-z0-9.]*$/.test(name) ? name : quoted(name));

/** Percent-encodes whatever could close the comment, or be taken for a command. */
const inComment = (value: unknown): string => String(value).replace(/[[\]{};,'"=\s\p{Cc}]/gu, encoded);

const encoded = (character: string): string => (character === "'" ? '%27' : encodeURIComponent(character));

/** Text is quoted, and whatever a reader would split it at is percent-encoded. */
function writeValue(value: Annotation): string {
  if (Array.isArray(value)) return `{${value.map(writeValue)}}`;
  return typeof value === 'number' ? `${value}` : `"${value.replace(/[[\]{};,'"=\p{Cc}]/gu, encoded)}"`;
}

/** TreeAnnotator's names, which FigTree and treeio know. An input's annotation gives way to one of ours. */
function annotation(
  { name, height, support, bootstrap, decidingTrees, sampledAncestor, ages, annotations }: TreeNode,
  hasLengths: boolean,
): string {
  const own = Object.entries({
    posterior: support,
    bootstrap,
    deciding_trees: decidingTrees,
    sampled_ancestor: sampledAncestor,
    height: ages?.mean ?? (name !== undefined && hasLengths ? height : undefined),
    height_median: ages?.median,
    'height_95%_HPD': ages?.hpd,
    height_range: ages?.range,
  }).filter(([, value]) => value !== undefined);
  const theirs = Object.entries(annotations ?? {}).filter(([key]) => !own.some(([taken]) => taken === key));
  const fields = [...own, ...theirs].map(([key, value]) => `${inComment(key)}=${writeValue(value as Annotation)}`);
  return fields.length > 0 ? `[&${fields.join(',')}]` : '';
}

/** Names stand only in the TAXA block and the TRANSLATE table, where ape reads quoted ones best. */
export function writeNexus(
  nodes: readonly TreeNode[],
  settings: Settings,
  { unrooted, cladogram }: { unrooted?: boolean; cladogram?: boolean },
): string {
  const taxa = nodes.flatMap((node) => node.name ?? []).sort();
  const numbers = new Map(taxa.map((name, k) => [name as string | undefined, k + 1]));
  const label = (node: TreeNode): string => `${numbers.get(node.name) ?? ''}${annotation(node, !cladogram)}`;
  const described = Object.entries(settings).map(([key, value]) => `${key}=${[value].flat().map(inComment)}`);
  return [
    '#NEXUS',
    `[tropical-median ${VERSION}: ${described.join(' ')}]`,
    'Begin taxa;',
    `\tDimensions ntax=${taxa.length};`,
    '\tTaxlabels',
    ...taxa.map((name) => `\t\t${nexusName(name)}`),
    '\t\t;',
    'End;',
    'Begin trees;',
    '\tTranslate',
    taxa.map((name, k) => `\t\t${k + 1} ${nexusName(name)}`).join(',\n'),
    '\t\t;',
    `tree consensus = [&${unrooted ? 'U' : 'R'}] ${writeNewick(nodes, { label, lengths: !cladogram })}`,
    'End;',
    '',
  ].join('\n');
}
