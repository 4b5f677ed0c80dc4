import { controlOf } from '../control.js';
import type { Host } from '../host.js';
import type { RawTrees } from '../trees/raw.js';
import { type Batch, Batcher } from './batcher.js';
import { Collector } from './collector.js';
import { NewickParser } from './newick/parser.js';
import type { TextOptions } from './read-options.js';
import { KEEP_NONE, needsCount } from './runs.js';

import { encodeText } from './text/bytes.js';
import { CHUNK_BYTES, decodeBytes } from './text/decode.js';

function* batchesOf(bytes: Uint8Array, batcher: Batcher): Generator<Batch> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield* batcher.push(bytes.subarray(at, at + CHUNK_BYTES));
  yield* batcher.push(undefined);
}

/** The trees of one text. Bytes may be gzipped, and in any supported encoding. */
export function parseRaw(host: Host, input: string | Uint8Array, options: TextOptions): RawTrees {
  const collector = new Collector(options, controlOf(host, options), false);
  const source = collector.startFile(undefined, input.length);
  const bytes = typeof input === 'string' ? encodeText(input) : decodeBytes(host, input, source);
  const counter = needsCount(options) ? new Batcher(host, source, collector.selection(KEEP_NONE)) : undefined;
  // With every tree in the burn-in there is no batch, so one step runs to the end.
  if (counter) batchesOf(bytes, counter).next();
  const batcher = new Batcher(host, source, collector.selection(options, counter?.selection.runs.runs));
  const parser = new NewickParser();
  for (const batch of batchesOf(bytes, batcher)) collector.add(batch, parser.parse(batch.text));
  collector.endFile(batcher);
  return collector.finish();
}
