import { grown } from '../../arrays.js';
import { decodeText, isUtf8, unquote } from '../text/bytes.js';

/** Numbers the labels of one file by their bytes, so that each becomes a string only once. */
export class LabelTable {
  readonly labels: string[] = [];
  /** Whether a label was not UTF-8. */
  legacy = false;
  /** Open addressing; a slot holds a label's number plus 1. */
  private slots = new Int32Array(1024);
  private readonly hashes: number[] = [];
  /** Label k is pool[offsets[k]] up to pool[offsets[k + 1]]. */
  private readonly offsets: number[] = [0];
  private pool = new Uint8Array(4096);

  /** Adds the label if it is new. `hash` is any function of the bytes alone. */
  find(bytes: Uint8Array, from: number, to: number, hash: number): number {
    const id = this.known(bytes, from, to, hash);
    return id >= 0 ? id : this.add(bytes, from, to, Math.imul(hash, 0x9e3779b1) >>> 10);
  }

  /** The place after the label if the bytes at `from` spell it, or -1. */
  after(id: number, bytes: Uint8Array, from: number): number {
    const { offsets, pool } = this;
    let at = from;
    for (let stored = offsets[id], last = offsets[id + 1]; stored < last; stored++)
      if (bytes[at++] !== pool[stored]) return -1;
    return at;
  }

  /** The label's number, or -1. */
  known(bytes: Uint8Array, from: number, to: number, hash: number): number {
    const { slots, offsets, pool } = this;
    const mask = slots.length - 1;
    const spread = Math.imul(hash, 0x9e3779b1) >>> 10;
    for (let slot = spread & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const id = slots[slot] - 1;
      let stored = offsets[id];
      if (offsets[id + 1] - stored !== to - from) continue;
      let at = from;
      while (at < to && bytes[at] === pool[stored++]) at++;
      if (at === to) return id;
    }
    return -1;
  }

  private add(bytes: Uint8Array, from: number, to: number, spread: number): number {
    const label = bytes.slice(from, to);
    const id = this.labels.push(unquote(decodeText(label))) - 1;
    this.legacy ||= !isUtf8(label);
    const end = this.offsets[id] + label.length;
    if (end > this.pool.length) this.pool = grown(this.pool, 2 * end);
    this.pool.set(label, this.offsets[id]);
    this.offsets.push(end);
    this.hashes.push(spread);
    const crowded = 4 * id > this.slots.length;
    if (crowded) this.slots = new Int32Array(4 * this.slots.length);
    const mask = this.slots.length - 1;
    for (let k = crowded ? 0 : id; k <= id; k++) {
      let slot = this.hashes[k] & mask;
      while (this.slots[slot] !== 0) slot = (slot + 1) & mask;
      this.slots[slot] = k + 1;
    }
    return id;
  }
}
