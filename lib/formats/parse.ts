import { controlOf } from '../control.js';
import { toTyped } from '../errors.js';
import { checkArgument, rule } from '../options.js';
import { prepare } from '../prepare/prepare.js';
import { runSteps } from '../trees/raw.js';
import type { TreeSet } from '../trees/tree-set.js';
import { type Batch, Batcher } from './batcher.js';
import { Collector } from './collector.js';
import { NewickParser } from './newick/parser.js';
import { checkReadOptions, type ParseOptions, parseRules, shareOf } from './read-options.js';
import { encodeText } from './text/bytes.js';
import { CHUNK_BYTES, decodeBytes } from './text/decode.js';

const textOrBytes = rule(
  'a string or a Uint8Array',
  (value) => typeof value === 'string' || value instanceof Uint8Array,
);

function* batchesOf(bytes: Uint8Array, batcher: Batcher): Generator<Batch> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield* batcher.push(bytes.subarray(at, at + CHUNK_BYTES));
  yield* batcher.push(undefined);
}

/** Reads trees from Newick, NEXUS or a RevBayes log. Bytes may be gzipped, and in any supported encoding. */
export function parseTrees(input: string | Uint8Array, options: ParseOptions = {}): TreeSet {
  checkArgument('the text', input, textOrBytes);
  checkReadOptions(options, parseRules);
  try {
    const collector = new Collector(options, controlOf(options), false);
    const source = collector.startFile(undefined);
    const bytes = typeof input === 'string' ? encodeText(input) : decodeBytes(input, source);
    const selection = {
      burnin: Number.POSITIVE_INFINITY,
      thin: options.thin ?? 1,
      column: options.column,
      annotate: options.annotate,
    };
    if (typeof options.burnin === 'string') {
      // With every tree in the burn-in there is no batch, so one step runs to the end.
      const counter = new Batcher(source, selection);
      batchesOf(bytes, counter).next();
      selection.burnin = shareOf(options.burnin, counter.count);
    } else selection.burnin = options.burnin ?? 0;

    const batcher = new Batcher(source, selection);
    const parser = new NewickParser();
    for (const batch of batchesOf(bytes, batcher)) collector.add(batch, parser.parse(batch.text));
    collector.endFile(batcher, selection);
    return runSteps(prepare(collector.finish(), options));
  } catch (error) {
    throw toTyped(error);
  }
}
