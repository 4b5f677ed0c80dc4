import type { TextBatch } from '../formats/batcher.js';
import { NewickParser, type ParsedBatch } from '../formats/newick/parser.js';

// A pool serves one file, so its labels can stay.
const parser = new NewickParser();

export default function parseInWorker(text: TextBatch): ParsedBatch {
  return parser.parse(text);
}
