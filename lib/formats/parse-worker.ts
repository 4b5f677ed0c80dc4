import { NewickParser, type ParsedBatch } from './newick-parser.js';
import type { TextBatch } from './splitter.js';

// A pool serves one file, so its labels can stay.
const parser = new NewickParser();

export default function parseInWorker(text: TextBatch): ParsedBatch {
  return parser.parse(text);
}
