import type { InputTree } from '../consensus/outliers.js';
import type { ConsensusResult } from '../consensus/result.js';
import { checkHeap, type Poll } from '../control.js';
import { failure, toTyped } from '../errors.js';
import { writeNexus } from '../formats/nexus/writer.js';
import { writeJson } from '../formats/tables/json-writer.js';
import { tsvLine } from '../formats/tables/writer.js';
import { checkArgument, oneOf, rule } from '../options.js';
import { FORMATS, type Format } from './formats.js';
import { writePage } from './page.js';
import { drawText } from './text-drawing.js';
import { drawTree } from './tree-figure.js';

const aResult = rule('a result from consensus', (value) => {
  const result = value as Partial<ConsensusResult> | null | undefined;
  return typeof result?.newick === 'string' && Array.isArray(result.nodes) && Array.isArray(result.distances);
});

function* writeInputs(inputs: InputTree[] | undefined): Generator<string> {
  if (!inputs)
    throw failure('INVALID_OPTION', 'the tsv format lists the inputs. Call consensus with { outliers: true }.');
  const columns = ['file', 'tree', 'name', 'distance', 'score', 'outlier'] as const;
  yield tsvLine(columns);
  for (const input of inputs) yield tsvLine(columns.map((column) => input[column]));
}

const WRITERS: Record<Format, (result: ConsensusResult) => Iterable<string>> = {
  newick: ({ newick }) => [newick, '\n'],
  json: writeJson,
  nexus: ({ nodes, settings, trees }) => [writeNexus(nodes, { trees, ...settings })],
  tsv: ({ inputs }) => writeInputs(inputs),
  svg: ({ nodes }) => [drawTree(nodes), '\n'],
  text: ({ nodes }) => [drawText(nodes)],
  html: (result) => [writePage(result)],
};

/** The heap that a format needs for each node and each input, while it is written. */
const HEAP_BYTES: Record<Format, [node: number, input: number]> = {
  newick: [0, 0],
  json: [800, 400],
  nexus: [800, 0],
  tsv: [0, 300],
  svg: [1500, 0],
  text: [1500, 0],
  html: [6000, 50],
};

/** For checked arguments. */
export function writeResult(result: ConsensusResult, format: Format, poll?: Poll): string {
  const [node, input] = HEAP_BYTES[format];
  checkHeap(node * result.nodes.length + (result.inputs ? input : input / 8) * result.trees);
  let text = '';
  for (const piece of WRITERS[format](result)) {
    poll?.();
    text += piece;
  }
  return text;
}

/** The content of an output file. It shows what the result holds, so ask `consensus` for support or outliers first. */
export function formatResult(result: ConsensusResult, format: Format): string {
  checkArgument('the result', result, aResult);
  checkArgument('the format', format, oneOf(FORMATS));
  try {
    return writeResult(result, format);
  } catch (error) {
    throw toTyped(error);
  }
}
