import type { Ages, Annotation, TreeNode } from '../../trees/nodes.js';
import { OUR_FIELDS } from '../../trees/nodes.js';
import type { Settings } from '../../trees/tree-set.js';
import { VERSION } from '../../version.js';
import { quoted, writeNewick } from '../newick/writer.js';

/** NEXUS has more punctuation than Newick, and reads a bare underscore as a space. */
const nexusName = (name: string): string => (/^[A-Za-z][A-Za-z0-9.]*$/.test(name) ? name : quoted(name));

/** Percent-encodes whatever could close the comment, or be taken for a command. */
const inComment = (value: unknown): string => String(value).replace(/[[\]{};,'"=\s\p{Cc}]/gu, encoded);

const encoded = (character: string): string => (character === "'" ? '%27' : encodeURIComponent(character));

/**
 * Text in quotes, which FigTree reads as it stands. Percent-encoded is only what would end the quote or the comment in
 * some reader, and in a list what FigTree would split it at. Our reader decodes that.
 */
const inQuotes = (text: string, inList = false): string =>
  `"${text.replace(inList ? /[[\]"{},\p{Cc}]|%(?=[0-9A-F]{2})/gu : /[[\]"\p{Cc}]|%(?=[0-9A-F]{2})/gu, encoded)}"`;

function writeValue(value: Annotation, inList = false): string {
  if (Array.isArray(value)) return `{${value.map((one) => writeValue(one, true))}}`;
  return typeof value === 'number' ? `${value}` : inQuotes(value, inList);
}

const spread = (name: string, values: Ages | undefined): object =>
  values
    ? {
        [name]: values.mean,
        [`${name}_median`]: values.median,
        [`${name}_95%_HPD`]: values.hpd,
        [`${name}_range`]: values.range,
      }
    : {};

/** TreeAnnotator's names, which FigTree and treeio know. */
function annotation(
  { name, height, support, bootstrap, decidingTrees, sampledAncestor, ages, lengths, annotations }: TreeNode,
  hasLengths: boolean,
): string {
  const own = Object.entries({
    posterior: support,
    bootstrap,
    deciding_trees: decidingTrees,
    sampled_ancestor: sampledAncestor,
    height: name !== undefined && hasLengths ? height : undefined,
    ...spread('height', ages),
    ...spread('length', lengths),
  }).filter(([, value]) => value !== undefined);
  const theirs = Object.entries(annotations ?? {}).map(
    ([key, value]) => [OUR_FIELDS.test(key) ? `input_${key}` : key, value] as const,
  );
  const fields = [...own, ...theirs].map(
    ([key, value]) =>
      `${/[[\]{};,'"=\s\p{Cc}]|%[0-9A-F]{2}/u.test(key) ? inQuotes(key) : key}=${writeValue(value as Annotation)}`,
  );
  return fields.length > 0 ? `[&${fields.join(',')}]` : '';
}

/** Names stand only in the TAXA block and the TRANSLATE table, where ape reads quoted ones best. */
export function writeNexus(
  nodes: readonly TreeNode[],
  settings: Settings,
  { unrooted, cladogram }: { unrooted?: boolean; cladogram?: boolean },
  remarks: string[],
): string {
  const taxa = nodes.flatMap((node) => node.name ?? []).sort();
  const numbers = new Map(taxa.map((name, k) => [name as string | undefined, k + 1]));
  const label = (node: TreeNode): string => `${numbers.get(node.name) ?? ''}${annotation(node, !cladogram)}`;
  const described = Object.entries(settings).map(([key, value]) => `${key}=${[value].flat().map(inComment)}`);
  return [
    '#NEXUS',
    `[tropical-median ${VERSION}: ${described.join(' ')}]`,
    ...remarks.map((remark) => `[${remark.replace(/[[\];'"\p{Cc}]/gu, encoded)}]`),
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
