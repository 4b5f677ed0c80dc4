// Three small trees, as different programs and editors would save them.
import { gzipSync } from 'node:zlib';

export const LINES = [
  '((Ara:1,Bubo:1):3,(Ciné:2.5,Dodo:2.5):1.5);',
  '((Ara:2,Ciné:2):3,(Bubo:0.5,Dodo:0.5):4.5);',
  '(((Ara:1.25,Bubo:1.25):1,Ciné:2.25):1,Dodo:3.25);',
];
const NAMES = ['Ara', 'Bubo', 'Ciné', 'Dodo'];

export const nexus = (trees, before = '') =>
  `#NEXUS\nbegin trees;\n${before}\n${trees.map((tree, k) => `tree t${k} = ${tree}`).join('\n')}\nend;\n`;

const clean = `${LINES.join('\n')}\n`;
const each = (change) => LINES.map(change).join('\n');
const numbered = LINES.map((line) => line.replace(/[A-D][a-zé]+/g, (name) => NAMES.indexOf(name) + 1));
const table = `Translate\n${NAMES.map((name, k) => `\t\t${k + 1} ${name}`).join(',\n')}\n;`;
const taxaBlock = `Begin taxa;\n\tDimensions ntax=4;\n\tTaxlabels\n${NAMES.join('\n')}\n;\nEnd;\n`;
const rated = (tree) => tree.replaceAll(':', '[&rate=0.5,range={1,2},place="a;b"]:');

export const FORMS = {
  'BEAST 1': `#NEXUS\n\n${taxaBlock}Begin trees;\n${table}\n${numbered.map((tree, k) => `tree STATE_${k}000 [&lnP=-12.5,joint=-3] = [&R] ${rated(tree)}`).join('\n')}\nEnd;\n`,
  'BEAST 2, still running': `#NEXUS\n\n${taxaBlock}Begin trees;\n${table}\n${numbered.map((tree, k) => `tree STATE_${k} = ${rated(tree).replace(/;$/, ':0.0;')}`).join('\n')}\n`,
  MrBayes: `#NEXUS\n[ID: 12345]\n[Param: tree]\nbegin trees;\n${table}\n${numbered.map((tree, k) => `   tree gen.${k} = [&R] ${tree.replace(/:([\d.]+)/g, (_, x) => `:${Number(x).toExponential(6)}`)}`).join('\n')}\nend;\n`,
  ape: `#NEXUS\n[R-package APE]\n\n${taxaBlock.toUpperCase().replace(/ARA.*DODO/s, NAMES.join('\n'))}BEGIN TREES;\n${table}\n${numbered.map((tree) => `\tTREE * UNTITLED = [&R] ${tree}`).join('\n')}\nEND;\n`,
  'NEXUS with a matrix first': nexus(LINES).replace(
    'begin trees',
    "begin data;\nmatrix\n'Ara' AC-T\n;\nend;\nbegin trees",
  ),
  'NEXUS with two tree blocks': nexus(numbered.slice(0, 2), table) + nexus(LINES.slice(2)).replace('#NEXUS', ''),
  'a RevBayes log': `Iteration\tPosterior\tpsi\n${each((line, k) => `${k}\t-1.5\t${line.replaceAll(':', '[&index=1]:')}`)}\n`,
  'nested comments': clean.replaceAll(':', '[a_Y [nested] "one"]:'),
  'IQ-TREE supports': clean.replaceAll('):', ')98.5/100:'),
  'RAxML branch labels': clean.replace(/\):([\d.]+)/g, '):$1[100]'),
  'ASTRAL annotations': clean.replaceAll('):', ")'[q1=0.5;q2=0.3]':"),
  "polymake's form": each((line) => line.slice(1, -2)),
  'one line': LINES.join(''),
  'no semicolons': clean.replaceAll(';', ''),
  'wrapped and spaced': clean.replaceAll(',', ' ,\r\n  ').replaceAll(':', ' : '),
  'carriage returns': clean.replaceAll('\n', '\r'),
  'a title line': `Gene trees of four birds\n${clean}`,
  'a name before each tree': each((line, k) => `locus_${k}\t${line}`),
  'nodes with one child': clean.replace('Ara:1,', '((Ara:0.25):0.25):0.5,'),
  'a byte-order mark': Buffer.from(`\uFEFF${clean}`),
  'UTF-16, little-endian': Buffer.from(`\uFEFF${clean}`, 'utf16le'),
  'UTF-16, big-endian, unmarked': Buffer.from(nexus(LINES), 'utf16le').swap16(),
  'Windows-1252': Buffer.from(clean, 'latin1'),
  gzip: gzipSync(clean),
  'gzip in parts': Buffer.concat(LINES.map((line) => gzipSync(`${line}\n`))),
};

/** Title, content, code, and a phrase of the message. */
export const REFUSALS = [
  ['an empty file', '', 'NO_TREES', /no trees/],
  ['an alignment', '>Ara\nACGT\n>Bubo\nACGA\n', 'UNKNOWN_FORMAT', /FASTA/],
  ['XML', '<?xml version="1.0"?>\n<phyloxml></phyloxml>', 'UNKNOWN_FORMAT', /XML/],
  ['a zip archive', Buffer.from('504b03041400', 'hex'), 'UNKNOWN_FORMAT', /zip/],
  ['a damaged gzip', gzipSync(clean).subarray(0, 40), 'FILE_ERROR', /gzip/],
  ['no lengths', '((A,B),C);', 'BAD_LENGTH', /length/],
  ['one length missing', '((A:1,B):1,C:2);', 'BAD_LENGTH', /length/],
  ['a negative length', '((A:1,B:1):-0.5,C:2);', 'BAD_LENGTH', /negative/],
  ['NaN', '(A:NaN,B:1);', 'BAD_LENGTH', /NaN/],
  ['an infinite length', '(A:1e999,B:1);', 'BAD_LENGTH', /1e999/],
  ['decimal commas', '((A:0,5,B:0,5):1,5,C:2);', 'BAD_LENGTH', /comma/],
  ['a repeated taxon', '((A:1,B:1):1,A:2);', 'DUPLICATE_TAXON', /"A"/],
  ['a missing taxon', '(A:1,B:1,C:1);\n(A:1,B:1,C:1);\n(A:1,B:1);', 'TAXON_MISMATCH', /tree 3.*"C".*missing: /],
  ['names that differ by case', '(Ara:1,B:1);\n(ara:1,B:1);', 'TAXON_MISMATCH', /case/],
  ['a space for an underscore', "(A_a:1,B:1);\n('A a':1,B:1);", 'TAXON_MISMATCH', /underscore/],
  ['one taxon', '(A:1);', 'TOO_FEW_TAXA', /tax/],
  ['a tree marked unrooted', nexus(['[&U] ((A:1,B:1):1,C:2);']), 'UNROOTED', /`outgroup`.*`midpoint`.*`rooted`/],
  ['three-way roots', '(A:1,B:2,(C:1,D:3):1);', 'UNROOTED', /`outgroup`/],
  ['a weight of 0', nexus(['[&W 0] (A:1,B:1);']), 'BAD_WEIGHTS', /positive/],
  ['a gap in the table', nexus(['(1:1,3:1);'], 'translate 1 A, 2 B;'), 'SYNTAX', /TRANSLATE/],
];
