import type { ConsensusResult } from '../consensus/result.js';
import { checkHeap, type Poll } from '../control.js';
import { toTyped } from '../errors.js';
import { writeNexus } from '../formats/nexus/writer.js';
import { writeJson } from '../formats/tables/json-writer.js';
import { writeTable } from '../formats/tables/writer.js';
import { checkArgument, checkOptions, oneOf, rule } from '../options.js';
import { toSvg } from './figures/scene.js';
import { treeScene } from './figures/tree.js';
import { FILE_FORMATS, type Format, type FormatOptions, formatRules, isText } from './formats.js';
import { writePage } from './page/consensus.js';
import { cladeTable, inputTable } from './tables/results.js';
import { drawText } from './text/drawing.js';

export const aResult = rule('a result from consensus', (value) => {
  const result = value as Partial<ConsensusResult> | null | undefined;
  return typeof result?.newick === 'string' && Array.isArray(result.nodes) && Array.isArray(result.distances);
});

interface Writer {
  write(result: ConsensusResult, options: FormatOptions): Iterable<string>;
  /** The heap that it needs for each node, and for each input. */
  bytes: [node: number, input: number];
}

const tableIn = (format: Format): Writer => ({
  write: (result, { table = result.settings.annotate ? 'clades' : 'trees' }) =>
    writeTable((table === 'clades' ? cladeTable : inputTable)(result), format),
  bytes: [600, 300],
});

const WRITERS: Record<Format, Writer> = {
  newick: { write: ({ newick }) => [newick, '\n'], bytes: [0, 0] },
  json: { write: writeJson, bytes: [800, 400] },
  nexus: {
    write: (result) => [writeNexus(result.nodes, { trees: result.trees, ...result.settings }, result)],
    bytes: [800, 0],
  },
  tsv: tableIn('tsv'),
  csv: tableIn('csv'),
  svg: { write: (result, options) => [toSvg(treeScene(result, options)), '\n'], bytes: [2000, 0] },
  text: { write: ({ nodes, cladogram }) => [drawText(nodes, !cladogram)], bytes: [1500, 0] },
  html: { write: (result, options) => [writePage(result, options)], bytes: [8000, 100] },
};

/** For checked arguments. */
export function writeResult(result: ConsensusResult, format: Format, options: FormatOptions, poll?: Poll): string {
  const { write, bytes } = WRITERS[format];
  checkHeap(bytes[0] * result.nodes.length + (result.inputs ? bytes[1] : bytes[1] / 8) * result.trees);
  let text = '';
  let checked = 2 ** 24;
  for (const piece of write(result, options)) {
    poll?.();
    text += piece;
    if (text.length > checked) checkHeap((checked *= 2));
  }
  return text;
}

/** The content of an output file. It shows what the result holds, so ask `consensus` for support or outliers first. */
export function formatResult(result: ConsensusResult, format: Format, options: FormatOptions = {}): string {
  checkArgument('the result', result, aResult);
  checkArgument('the format', format, oneOf(FILE_FORMATS.filter(isText)));
  checkOptions(options, formatRules);
  try {
    return writeResult(result, format, options);
  } catch (error) {
    throw toTyped(error);
  }
}
