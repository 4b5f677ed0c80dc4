// A pool serves one file, so its labels can stay.

import { threadId } from 'node:worker_threads';
import type { TextBatch } from '../formats/batcher.js';
import { copied, NewickParser, type ParsedBatch } from '../formats/newick/parser.js';
import { decodeText } from '../formats/text/bytes.js';

/** The batch and the reply cross in shared memory, which is used again and again. */
export interface ParseTask {
  text: Omit<TextBatch, 'declared'>;
  /** As JSON. Few trees need it. */
  declared?: Uint8Array;
  /** For the reply's arrays. */
  room: SharedArrayBuffer;
}

export interface ParseReply {
  /** Its labels are only those that this thread has not told yet. */
  parsed: ParsedBatch;
  thread: number;
}

const parser = new NewickParser();
let told = 0;

export default function parseInWorker({ text, declared, room }: ParseTask): ParseReply {
  const listed = declared && ((): string[] => JSON.parse(decodeText(declared.slice())) as string[]);
  const parsed = parser.parse({ ...text, declared: listed });
  const labels = parsed.labels.slice(told);
  told = parsed.labels.length;
  return { parsed: { ...copied(parsed, room), labels }, thread: threadId };
}
