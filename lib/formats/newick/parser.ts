// Batches of Newick text to the flat form of trees: leaf order, and the depths of leaves and gaps.
import { type ErrorRecord, failure, toRecord } from '../../errors.js';
import { LACKS_LENGTHS, type RawChunk, THREE_WAY_ROOT } from '../../trees/raw.js';
import type { TextBatch } from '../batcher.js';
import { countLineEnds } from '../text/bytes.js';
import { explain, Fault } from './faults.js';
import { NewickNodes } from './nodes.js';
import { NewickTokens } from './tokens.js';

/** A negative length is rounding noise up to this share of the tree's height. */
const NEGATIVE_NOISE = 1e-6;

export interface ParsedBatch extends Pick<RawChunk, 'order' | 'gaps' | 'leaves' | 'offsets' | 'flags'> {
  /** What `order` indexes. */
  labels: string[];
  legacy: boolean;
  /** The first tree with a bad length. Such lengths were taken as 0. */
  fault?: ErrorRecord;
  /** A tree that could not be read. The arrays hold those before it. */
  error?: ErrorRecord;
}

function grown<T extends Uint16Array | Float64Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

/** Parses the batches of one file. */
export class NewickParser {
  private readonly tokens = new NewickTokens();
  private nodes = new NewickNodes(1024);
  private roundoff = new Float64Array(1024);
  // The batch so far.
  private order = new Uint16Array(256);
  private gaps = new Float64Array(256);
  private leaves = new Float64Array(256);
  private lengthFault?: Fault;

  parse(text: TextBatch): ParsedBatch {
    const { tokens } = this;
    const offsets = new Uint32Array(text.starts.length + 1);
    const flags = new Uint8Array(text.starts.length);
    const record = (found: Fault, k: number): ErrorRecord => {
      const line = text.lines[k] + countLineEnds(text.bytes, text.starts[k], found.at);
      const [code, cause] = explain(found, text.bytes, text.starts[k], text.ends[k]);
      return toRecord(failure(code, cause, { file: text.file, tree: text.numbers[k], line }));
    };
    let fault: ErrorRecord | undefined;
    let error: ErrorRecord | undefined;
    let k = 0;
    tokens.load(text.bytes);
    try {
      for (; k < flags.length; k++) {
        tokens.end = text.ends[k] | 0;
        while (!this.nodes.read(tokens, text.starts[k])) this.nodes = this.nodes.larger(text.starts[k]);
        flags[k] = this.storeTree(offsets[k]);
        offsets[k + 1] = offsets[k] + this.nodes.leaves;
        if (this.lengthFault) fault ??= record(this.lengthFault, k);
      }
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      error = record(thrown, k);
    }
    return {
      order: this.order.slice(0, offsets[k]),
      gaps: this.gaps.slice(0, offsets[k]),
      leaves: this.leaves.slice(0, offsets[k]),
      offsets: offsets.subarray(0, k + 1),
      flags: flags.subarray(0, k),
      labels: tokens.table.labels,
      legacy: tokens.table.legacy,
      fault,
      error,
    };
  }

  /** Turns lengths into depths, appends the tree to the batch, and gives its flags. */
  private storeTree(offset: number): number {
    const { parent, children, length: depth, lengthAt, count, leaves: size, label, leafNode, gapNode } = this.nodes;
    if (this.roundoff.length < count) this.roundoff = new Float64Array(depth.length);
    const { roundoff } = this;
    // Branches above the first fork belong to no path between leaves.
    let root = 0;
    while (children[root] === 1) root++;
    depth[root] = roundoff[root] = 0;
    let worst = 0;
    let worstLength = 0;
    let height = 0;
    for (let node = root + 1; node < count; node++) {
      let length = depth[node];
      if (!(length >= 0)) {
        const severity = Number.isNaN(length) ? Number.NEGATIVE_INFINITY : length;
        if (severity < worstLength) [worst, worstLength] = [node, severity];
        length = 0;
      }
      // Kahan's sum, so that the error does not grow down a ladder.
      const above = depth[parent[node]];
      const step = length + roundoff[parent[node]];
      const sum = length > 0 ? above + step : above;
      depth[node] = sum;
      roundoff[node] = step - (sum - above);
      if (sum > height) height = sum;
    }
    this.lengthFault = undefined;
    if (!Number.isFinite(height)) throw new Fault('number', Math.max(0, lengthAt[root + 1]));
    if (worstLength < -NEGATIVE_NOISE * height) {
      const at = lengthAt[worst];
      this.lengthFault =
        at < 0 ? new Fault('missing', ~at) : new Fault(Number.isFinite(worstLength) ? 'negative' : 'number', at);
    }
    if (offset + size > this.order.length) {
      this.order = grown(this.order, 2 * (offset + size));
      this.gaps = grown(this.gaps, this.order.length);
      this.leaves = grown(this.leaves, this.order.length);
    }
    const { order, gaps, leaves } = this;
    gapNode[size - 1] = root;
    for (let p = 0; p < size; p++) {
      order[offset + p] = label[p];
      leaves[offset + p] = depth[leafNode[p]];
      gaps[offset + p] = depth[gapNode[p]];
    }
    return (children[root] > 2 ? THREE_WAY_ROOT : 0) | (Number.isFinite(worstLength) ? 0 : LACKS_LENGTHS);
  }
}
