// The values in [&name=value] comments. It is a second pass over a tree's text, so that other runs pay nothing for it.

import { LIMITS } from '../../limits.js';
import type { AnnotationColumn } from '../../trees/raw.js';
import { SUPPORT } from '../../trees/raw.js';
import { afterComment, afterQuote, encodeText, isQuote, SPACE } from '../text/bytes.js';
import { Fault } from './faults.js';
import { LabelTable } from './labels.js';
import type { NewickNodes } from './nodes.js';
import type { NewickTokens } from './tokens.js';

/** The names to keep. */
export type Wanted = 'all' | readonly string[];

/** NA is not among these, since it may be North America. */
const NO_VALUE = /^([-+]?(nan|inf|infinity)|null|\?)?$/i;

/** What to read from the comments and labels. `encoded` is for our own files. */
export interface Asked {
  annotate?: Wanted;
  supports?: boolean;
  encoded?: boolean;
}

const SUPPORT_NAMES = /^(support|bootstrap|bs|b|posterior|prob|pp|label)$/i;

interface Column extends AnnotationColumn {
  /** By node, for the tree in hand. */
  byNode: Float64Array;
  /** For the batch, as in a RawTree. */
  values: Float64Array;
}

function hashOf(bytes: Uint8Array, from: number, to: number): number {
  let hash = 0;
  for (let at = from; at < to; at++) hash = (Math.imul(hash, 31) + bytes[at]) | 0;
  return hash;
}

export class Annotations {
  /** Of every annotation seen, wanted or not. */
  readonly names = new LabelTable();
  /** The names that `all` has left out. */
  readonly histories = new Set<string>();
  private readonly texts = new LabelTable();
  private readonly columns: Column[] = [];
  /** By name: its columns, two for each component, or null if it is not wanted. */
  private readonly byName: (Column[] | null)[] = [];
  private readonly number = new Float64Array(1);
  private nodeCount = 0;

  private readonly wanted: Wanted;
  private readonly encoded: boolean;
  /** The number of SUPPORT among the names, or -1 if supports are not wanted. */
  private readonly support: number = -1;
  /** By name: whether its values are supports. */
  private readonly isSupport: boolean[] = [];

  constructor(
    { annotate = [], encoded = false, supports }: Asked,
    private readonly tokens: NewickTokens,
  ) {
    [this.wanted, this.encoded] = [annotate, encoded];
    if (!supports) return;
    this.support = this.names.find(encodeText(SUPPORT), 0, SUPPORT.length, 0);
    this.byName.push([]);
  }

  /** For the tree that `nodes` has just read from `start`, whose leaves start at `offset` in the batch. */
  read(nodes: NewickNodes, start: number, offset: number): void {
    const { bytes, end } = this.tokens;
    this.nodeCount = nodes.count;
    for (const column of this.columns) {
      if (column.byNode.length < nodes.count) column.byNode = new Float64Array(nodes.count);
      column.byNode.fill(Number.NaN);
    }
    const hasAny = (this.support >= 0 && nodes.labelledForks > 0) || bytes.subarray(start, end).includes(91);
    // Nodes are numbered as NewickNodes numbers them. A quote counts only at the start of a label.
    for (let at = hasAny ? start : end, node = 1, count = 1, fresh = true; at < end; ) {
      const byte = bytes[at];
      if (byte === 91) at = this.readComment(at, node);
      else if (fresh && isQuote(byte)) at = Math.max(at + 1, afterQuote(bytes, at, end));
      else {
        if (byte === 40 || byte === 44) node = ++count;
        else if (byte === 41) {
          node = nodes.parent[node];
          if (this.support >= 0 && nodes.children[node] > 1) this.readSupport(at + 1, node);
        }
        if (byte > 32) fresh = byte === 40 || byte === 44 || byte === 41;
        at++;
      }
    }
    for (const column of this.columns) this.store(column, nodes, offset);
  }

  /** The batch's columns, for its first `leaves` leaves. */
  take(leaves: number): { columns: AnnotationColumn[]; annotations: Float64Array[] } {
    const annotations = this.columns.map(({ values }) => values.slice(0, 2 * leaves));
    for (const { values } of this.columns) values.fill(Number.NaN);
    return { columns: this.columns.map(({ name, component, texts }) => ({ name, component, texts })), annotations };
  }

  private store(column: Column, { leaves, leafNode, gapNode }: NewickNodes, offset: number): void {
    if (column.values.length < 2 * (offset + leaves)) {
      const larger = new Float64Array(4 * (offset + leaves)).fill(Number.NaN);
      larger.set(column.values);
      column.values = larger;
    }
    const { values, byNode } = column;
    for (let p = 0, at = 2 * offset; p < leaves; p++) {
      values[at++] = byNode[leafNode[p]];
      values[at++] = byNode[gapNode[p]];
    }
  }

  /** A number at `from`, or the last of several between slashes, as in IQ-TREE's 80/95. */
  private readSupport(from: number, node: number): void {
    const { bytes, end } = this.tokens;
    let start = from + Number(isQuote(bytes[from]));
    let at = start;
    // Digits, signs, points, slashes and an exponent.
    for (; at < end && ((bytes[at] - 45) >>> 0 < 13 || bytes[at] === 101); at++) if (bytes[at] === 47) start = at + 1;
    const value =
      bytes[at] > 64 && bytes[at] !== 91 && bytes[at] !== 93 && at < end
        ? Number.NaN
        : this.tokens.numberBetween(start, at);
    if (value >= 0) this.column(this.support, 0, false, from).byNode[node] = value;
  }

  /** Gives the place after the comment. */
  private readComment(open: number, node: number): number {
    const { bytes, end } = this.tokens;
    if (bytes[open + 1] !== 38) {
      // RAxML can write a support as [95].
      if (this.support >= 0) this.readSupport(open + 1, node);
      return afterComment(bytes, open, end);
    }
    // MrBayes writes [&B name value], and NHX has colons for commas.
    const spaced = bytes[open + 2] === 66 && bytes[open + 3] === SPACE;
    const isNhx = bytes[open + 2] === 38;
    const separator = isNhx ? 58 : 44;
    for (let at = open + (spaced ? 4 : 2); ; at++) {
      while (bytes[at] === SPACE) at++;
      const from = at;
      at = this.nameEnd(from, spaced ? SPACE : 61, separator);
      if (bytes[at] === 61 || bytes[at] === SPACE) at = this.readValue(this.nameAt(from, at), at + 1, node, separator);
      if (bytes[at] === 93) return at + 1;
      if (bytes[at] !== separator) return afterComment(bytes, open, end);
    }
  }

  /** A name may be quoted, or have a list of partitions in braces. */
  private nameEnd(from: number, stop: number, separator: number): number {
    const { bytes, end } = this.tokens;
    let at =
      bytes[from] === 34 ? Math.max(from, afterQuote(bytes, from, Math.min(end, from + LIMITS.nameBytes))) : from;
    for (let braced = false; at < end && bytes[at] !== 93 && bytes[at] !== 91 && bytes[at] !== stop; at++) {
      if (bytes[at] === separator && !braced) break;
      if (bytes[at] === 123 || bytes[at] === 125) braced = bytes[at] === 123;
    }
    return at;
  }

  private nameAt(from: number, end: number): number {
    const { bytes } = this.tokens;
    let to = end;
    while (to > from && bytes[to - 1] === SPACE) to--;
    const id = this.names.find(bytes, from, to, hashOf(bytes, from, to));
    if (id === this.byName.length) {
      this.decode(this.names, id);
      this.isSupport[id] = this.support >= 0 && SUPPORT_NAMES.test(this.names.labels[id]);
      this.byName.push(this.wanted === 'all' || this.wanted.includes(this.names.labels[id]) ? [] : null);
    }
    return id;
  }

  /** For a label that was just added. */
  private decode({ labels }: LabelTable, id: number): void {
    if (this.encoded) labels[id] = labels[id].replace(/%[0-7][0-9A-F]|%C2%[89AB][0-9A-F]/g, decodeURIComponent);
  }

  /** The end of a value: the first `stop` or unmatched bracket outside quotes and braces. */
  private valueEnd(from: number, stop: number): number {
    const { bytes, end } = this.tokens;
    let at = from;
    for (let depth = 0; at < end; at++) {
      const byte = bytes[at];
      if (byte === stop && depth === 0) break;
      if (byte === 123 || byte === 91) depth++;
      else if ((byte === 125 || byte === 93) && depth-- === 0) break;
      else if (byte === 34 || (byte === 39 && at === from))
        at = Math.max(at, afterQuote(bytes, at, Math.min(end, at + LIMITS.nameBytes)) - 1);
    }
    return at;
  }

  private readValue(name: number, start: number, node: number, separator: number): number {
    const { tokens, number } = this;
    const { bytes } = tokens;
    let from = start;
    while (bytes[from] === SPACE) from++;
    if (this.isSupport[name]) this.readSupport(from, node);
    if (this.byName[name] && (bytes[from] - 45) >>> 0 < 13) {
      const after = tokens.afterNumber(from, number, 0);
      if (!Number.isNaN(number[0]) && (bytes[after] === separator || bytes[after] === 93)) {
        this.column(name, 0, false, from).byNode[node] = number[0];
        return after;
      }
    }
    const to = this.valueEnd(from, separator);
    if (!this.byName[name]) return to;
    if (bytes[from] !== 123) this.keep(name, 0, from, to, node);
    else if (bytes[from + 1] === 123 && this.wanted === 'all') this.histories.add(this.names.labels[name]);
    else
      for (let at = from, component = 1; at === from || bytes[at] === 44; component++)
        this.keep(name, component, at + 1, (at = this.valueEnd(at + 1, 44)), node);
    return to;
  }

  private keep(name: number, component: number, start: number, end: number, node: number): void {
    const { bytes } = this.tokens;
    let [from, to] = [start, end];
    while (from < to && bytes[from] <= SPACE) from++;
    while (from < to && bytes[to - 1] <= SPACE) to--;
    const number = this.tokens.numberBetween(from, to);
    const isText = Number.isNaN(number);
    const known = this.texts.labels.length;
    const value = isText ? this.texts.find(bytes, from, to, hashOf(bytes, from, to)) : number;
    if (isText && value === known) this.decode(this.texts, value);
    if (isText && !isQuote(bytes[from]) && NO_VALUE.test(this.texts.labels[value])) return;
    this.column(name, component, isText, from).byNode[node] = value;
  }

  private column(name: number, component: number, isText: boolean, at: number): Column {
    const own = this.byName[name] as Column[];
    const slot = 2 * component + Number(isText);
    if (own[slot]) return own[slot];
    if (this.columns.length === LIMITS.annotations) throw new Fault('annotations', at);
    own[slot] = {
      name: this.names.labels[name],
      component,
      texts: isText ? this.texts.labels : undefined,
      byNode: new Float64Array(this.nodeCount).fill(Number.NaN),
      values: new Float64Array(0),
    };
    this.columns.push(own[slot]);
    return own[slot];
  }
}
