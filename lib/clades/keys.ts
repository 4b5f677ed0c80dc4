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
