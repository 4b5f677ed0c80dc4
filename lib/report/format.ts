import type { InputTree } from '../consensus/outliers.js';
import type { ConsensusResult } from '../consensus/result.js';
import { failure, toTyped } from '../errors.js';
import { writeJson } from '../formats/json-writer.js';
import { writeNexus } from '../formats/nexus-writer.js';
import { tsvLine } from '../formats/tsv-writer.js';
import { checkArgument, oneOf, rule } from '../options.js';
import { FORMATS, type Format } from './formats.js';
import { writePage } from './page.js';
import { drawText } from './text-drawing.js';
import { drawTree } from './tree-figure.js';

const aResult = rule('a result from consensus', (value) => {
  const result = value as Partial<ConsensusResult> | null | undefined;
  return typeof result?.newick === 'string' && Array.isArray(result.nodes) && Array.isArray(result.distances);
});

function writeInputs(inputs: InputTree[] | undefined): string {
  if (!inputs)
    throw failure('INVALID_OPTION', 'the tsv format lists the inputs. Call consensus with { outliers: true }.');
  const columns = ['file', 'tree', 'name', 'distance', 'score', 'outlier'] as const;
  return tsvLine(columns) + inputs.map((input) => tsvLine(columns.map((column) => input[column]))).join('');
}

const WRITERS: Record<Format, (result: ConsensusResult) => string> = {
  newick: ({ newick }) => `${newick}\n`,
  json: (result) => [...writeJson(result)].join(''),
  nexus: ({ nodes, settings, trees }) => writeNexus(nodes, { trees, ...settings }),
  tsv: ({ inputs }) => writeInputs(inputs),
  svg: ({ nodes }) => `${drawTree(nodes)}\n`,
  text: ({ nodes }) => drawText(nodes),
  html: writePage,
};

/** The content of an output file. It shows what the result holds, so ask `consensus` for support or outliers first. */
export function formatResult(result: ConsensusResult, format: Format): string {
  checkArgument('the result', result, aResult);
  checkArgument('the format', format, oneOf(FORMATS));
  try {
    return WRITERS[format](result);
  } catch (error) {
    throw toTyped(error);
  }
}
