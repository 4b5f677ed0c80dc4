import { Random } from '../random.js';

/** A clade's key is the exclusive or of its taxa's: 128 bits, so that two clades all but never share one. */
export const LANES = 4;

let known = new Int32Array(0);

/** [taxon][LANES]. A taxon's key depends on its number alone. */
export function taxonKeys(taxa: number): Int32Array {
  if (known.length < LANES * taxa) {
    const random = new Random(1);
    known = new Int32Array(LANES * taxa).map(() => random.below(2 ** 32));
  }
  return known;
}

/** Finds a clade by its key. Open addressing: a slot is a clade's number plus 1, and the second lane of its key. */
export class KeyIndex {
  private readonly slots: Int32Array;

  /** `keys` is [clade][LANES], with room for all that will be added. The first `count` are there. */
  constructor(
    private readonly keys: Int32Array,
    count: number,
  ) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(keys.length)));
    for (let clade = 0; clade < count; clade++) this.add(clade);
  }

  add(clade: number): void {
    const { slots, keys } = this;
    let slot = keys[LANES * clade] & (slots.length - 2);
    while (slots[slot] !== 0) slot = (slot + 2) & (slots.length - 2);
    slots[slot] = clade + 1;
    slots[slot + 1] = keys[LANES * clade + 1];
  }

  /** The clade with this key, or -1. */
  find(a: number, b: number, c: number, d: number): number {
    const { slots, keys } = this;
    const mask = slots.length - 2;
    for (let slot = a & mask; slots[slot] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot + 1] !== b) continue;
      const at = LANES * (slots[slot] - 1);
      if (keys[at] === a && keys[at + 2] === c && keys[at + 3] === d) return slots[slot] - 1;
    }
    return -1;
  }
}
