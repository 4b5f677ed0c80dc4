// Newick text to flat arrays, with no recursion and no allocation for a node.
import { type ErrorRecord, failure, toRecord } from '../errors.js';
import { LIMITS } from '../limits.js';
import { LACKS_LENGTHS, type RawChunk, THREE_WAY_ROOT } from '../trees/raw.js';
import { explain, Fault } from './newick-faults.js';
import { NewickTokens } from './newick-tokens.js';
import type { TextBatch } from './splitter.js';
import { countLineEnds } from './text.js';

/** A negative length is rounding noise up to this share of the tree's height. */
const NEGATIVE_NOISE = 1e-6;
const [OPEN, CLOSE, COMMA, COLON] = [40, 41, 44, 58];

export interface ParsedBatch extends Pick<RawChunk, 'order' | 'gaps' | 'leaves' | 'offsets' | 'flags'> {
  /** What `order` indexes. */
  labels: string[];
  legacy: boolean;
  /** The first tree with a bad length. Such lengths were taken as 0. */
  fault?: ErrorRecord;
  /** A tree that could not be read. The arrays hold those before it. */
  error?: ErrorRecord;
}

function grown<T extends Uint16Array | Int32Array | Float64Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

/** Parses the batches of one file. */
export class NewickParser {
  private readonly tokens = new NewickTokens();
  // One tree's nodes in preorder. Node 0 stands above the text, and is the root when that has no outer parentheses.
  private parent = new Int32Array(256);
  private children = new Int32Array(256);
  private length = new Float64Array(256);
  /** Where the length is written, or should be. */
  private lengthAt = new Int32Array(256);
  private roundoff = new Float64Array(256);
  private nodes = 0;
  // For each leaf: its label, its node, and the node where it meets the next.
  private label = new Uint16Array(256);
  private leafNode = new Int32Array(256);
  private gapNode = new Int32Array(256);
  private size = 0;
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
        tokens.at = text.starts[k];
        tokens.end = text.ends[k];
        this.readNodes();
        flags[k] = this.storeTree(offsets[k]);
        offsets[k + 1] = offsets[k] + this.size;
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

  private addNode(parent: number): number {
    const node = this.nodes++;
    if (node === this.parent.length) this.growNodes();
    this.parent[node] = parent;
    this.children[node] = 0;
    this.children[parent]++;
    return node;
  }

  private growNodes(): void {
    if (this.nodes > LIMITS.nodes) throw new Fault('nodes', this.tokens.at);
    const capacity = Math.min(LIMITS.nodes, 2 * this.parent.length);
    for (const name of [
      'parent',
      'children',
      'length',
      'lengthAt',
      'roundoff',
      'label',
      'leafNode',
      'gapNode',
    ] as const) {
      Object.assign(this, { [name]: grown(this[name], capacity) });
    }
  }

  private addLeaf(node: number, labelStart: number): void {
    this.label[this.size] = this.tokens.label(labelStart);
    this.leafNode[this.size++] = node;
  }

  private readNodes(): void {
    const { tokens } = this;
    const start = tokens.at;
    this.nodes = 1;
    this.size = 0;
    this.children[0] = 0;
    for (let open = 0; ; ) {
      let byte = tokens.peek();
      let node = this.addNode(open);
      if (byte === OPEN) {
        open = node;
        tokens.at++;
        continue;
      }
      let labelStart = tokens.at;
      if (!tokens.skipLabel(byte))
        throw byte === 0 && open > 0 ? new Fault('unclosed', start) : new Fault('nameless', labelStart);
      this.addLeaf(node, labelStart);
      for (;;) {
        byte = tokens.peek();
        if (byte === COLON) {
          tokens.at++;
          tokens.peek();
          this.lengthAt[node] = tokens.at;
          tokens.number(this.length, node);
          byte = tokens.peek();
        } else {
          this.lengthAt[node] = ~tokens.at;
          this.length[node] = Number.NaN;
        }
        if (byte !== CLOSE) break;
        if (open === 0) throw new Fault('unopened', tokens.at);
        node = open;
        open = this.parent[node];
        tokens.at++;
        byte = tokens.peek();
        labelStart = tokens.at;
        if (byte !== COLON && tokens.skipLabel(byte) && this.children[node] === 1) {
          // A sampled ancestor: a leaf at the node itself.
          this.children[node]++;
          this.gapNode[this.size - 1] = node;
          this.addLeaf(node, labelStart);
        }
      }
      if (byte === 0 && open === 0) return;
      if (byte !== COMMA) {
        // A parenthesis out of place at the start of a line begins the next tree.
        const cut = byte === 0 || (byte === OPEN && open > 0 && tokens.startsLine());
        throw cut ? new Fault('unclosed', start) : new Fault('unexpected', tokens.at);
      }
      this.gapNode[this.size - 1] = open;
      tokens.at++;
    }
  }

  /** Turns lengths into depths, appends the tree to the batch, and gives its flags. */
  private storeTree(offset: number): number {
    const { parent, children, length: depth, roundoff, nodes, size, label, leafNode, gapNode } = this;
    // Branches above the first fork belong to no path between leaves.
    let root = 0;
    while (children[root] === 1) root++;
    depth[root] = roundoff[root] = 0;
    let worst = 0;
    let worstLength = 0;
    let height = 0;
    for (let node = root + 1; node < nodes; node++) {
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
    if (!Number.isFinite(height)) throw new Fault('number', Math.max(0, this.lengthAt[root + 1]));
    if (worstLength < -NEGATIVE_NOISE * height) {
      const at = this.lengthAt[worst];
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
