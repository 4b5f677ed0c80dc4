import type { TreeNode } from '../../trees/nodes.js';
import type { Settings } from '../../trees/tree-set.js';
import { VERSION } from '../../version.js';
import { quoted, writeNewick } from '../newick/writer.js';

/** NEXUS has more punctuation than Newick, and reads a bare underscore as a space. */
const nexusName = (name: string): string => (/^[A-Za-z][A-Za-z0-9.]*$/.test(name) ? name : quoted(name));

/** Percent-encodes whatever could close the comment, or be taken for a command. */
const inComment = (value: unknown): string =>
  String(value).replace(/[[\];,'"=\s\p{Cc}]/gu, (character) =>
    character === "'" ? '%27' : encodeURIComponent(character),
  );

/** TreeAnnotator's names, which FigTree and treeio know. */
function annotation({ name, support, bootstrap, ages }: TreeNode): string {
  const fields = [
    ...(support === undefined ? [] : [`posterior=${support}`]),
    ...(bootstrap === undefined ? [] : [`bootstrap=${bootstrap}`]),
    ...(name === undefined ? [] : ['height=0']),
  ];
  if (ages) {
    fields.push(
      `height=${ages.mean}`,
      `height_median=${ages.median}`,
      `height_95%_HPD={${ages.hpd}}`,
      `height_range={${ages.range}}`,
    );
  }
  return fields.length > 0 ? `[&${fields.join(',')}]` : '';
}

/** Names stand only in the TAXA block and the TRANSLATE table, where ape reads quoted ones best. */
export function writeNexus(nodes: readonly TreeNode[], settings: Settings): string {
  const taxa = nodes.flatMap((node) => node.name ?? []).sort();
  const numbers = new Map(taxa.map((name, k) => [name as string | undefined, k + 1]));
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
    `tree consensus = [&R] ${writeNewick(nodes, (node) => `${numbers.get(node.name) ?? ''}${annotation(node)}`)}`,
    'End;',
    '',
  ].join('\n');
}
