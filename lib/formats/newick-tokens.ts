// The tokens of Newick, read straight from bytes.
import { LIMITS } from '../limits.js';
import { LabelTable } from './labels.js';
import { Fault } from './newick-faults.js';
import { afterComment, afterQuote, asBuffer } from './text.js';

// The loops here compare with literal byte values, which V8 compiles better than imported constants.

/** 1 for the bytes that end an unquoted name or a number. A space does not, inside a name. */
const ENDS_TOKEN = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte < 32 || '(),:;[]'.includes(String.fromCharCode(byte))),
);
const POWERS = Float64Array.from({ length: 200 }, (_, k) => Number(`1e${k}`));

export class NewickTokens {
  readonly table = new LabelTable();
  private bytes: Uint8Array = new Uint8Array(0);
  private words: DataView = new DataView(this.bytes.buffer);
  at = 0;
  end = 0;
  private labelEnd = 0;
  private hash = 0;

  load({ buffer, byteOffset, length }: Uint8Array): void {
    this.bytes = new Uint8Array(buffer, byteOffset, length);
    this.words = new DataView(buffer, byteOffset, length);
  }

  /** The next byte outside white space and comments, or 0 at the end. */
  peek(): number {
    const byte = this.at < this.end ? this.bytes[this.at] : 0;
    return byte > 32 && byte !== 91 ? byte : this.skip();
  }

  startsLine(): boolean {
    return this.bytes[this.at - 1] === 10 || this.bytes[this.at - 1] === 13;
  }

  private skip(): number {
    const { bytes, end } = this;
    while (this.at < end) {
      const byte = bytes[this.at];
      if (byte === 91) {
        const after = afterComment(bytes, this.at, end);
        if (after < 0) throw new Fault('comment', this.at);
        this.at = after;
      } else if (byte > 32) return byte;
      else this.at++;
    }
    return 0;
  }

  /** Passes over the label that starts with `first`, and tells whether there was one. */
  skipLabel(first: number): boolean {
    const { bytes, end } = this;
    const from = this.at;
    let at = from;
    let hash = 0;
    if (first === 39 || first === 34) {
      const after = afterQuote(bytes, at, end);
      if (after < 0) throw new Fault('quote', at);
      for (; at < after; at++) hash = (Math.imul(hash, 31) + bytes[at]) | 0;
    } else {
      for (; at < end && ENDS_TOKEN[bytes[at]] === 0; at++) {
        if (bytes[at] !== 32) hash = (Math.imul(hash, 31) + bytes[at]) | 0;
      }
    }
    this.at = at;
    while (at > from && bytes[at - 1] === 32) at--;
    this.labelEnd = at;
    this.hash = hash;
    return at > from && (at - from > 2 || (first !== 39 && first !== 34));
  }

  /** The number of the label just passed over, which started at `from`. */
  label(from: number): number {
    if (this.labelEnd - from > LIMITS.nameBytes) throw new Fault('longName', from);
    const id = this.table.find(this.bytes, from, this.labelEnd, this.hash);
    if (id >= LIMITS.taxa) throw new Fault('taxa', from);
    return id;
  }

  /** Reads a number into out[index], to within two roundings. It is NaN if the token is no finite number. */
  number(out: Float64Array, index: number): void {
    const { bytes, words, end } = this;
    const from = this.at;
    let at = from;
    let mantissa = 0;
    let digit = 0;
    for (; at < end && (digit = bytes[at] - 48) >>> 0 < 10; at++) mantissa = mantissa * 10 + digit;
    let digits = at - from;
    let decimals = 0;
    if (at < end && digit === -2) {
      const first = ++at;
      // Four digits at a time: a byte is a digit if neither it, less 48, nor that plus 118 has its top bit set.
      for (; at + 4 <= end; at += 4) {
        const four = (words.getInt32(at, true) - 0x30303030) | 0;
        if (((four | (four + 0x76767676)) & 0x80808080) !== 0) break;
        const twos = (Math.imul(four, 10) + (four >> 8)) & 0x00ff00ff;
        mantissa = mantissa * 10000 + ((Math.imul(twos, 100) + (twos >> 16)) & 0xffff);
      }
      for (; at < end && (digit = bytes[at] - 48) >>> 0 < 10; at++) mantissa = mantissa * 10 + digit;
      decimals = at - first;
      digits += decimals;
    }
    if (digits > 0 && digits < 24 && (at === end || ENDS_TOKEN[digit + 48] === 1 || digit === -16)) {
      this.at = at;
      out[index] = mantissa / POWERS[decimals];
    } else out[index] = this.unusualNumber(from);
  }

  /** With a sign, an exponent or very many digits. */
  private unusualNumber(from: number): number {
    const { bytes, end } = this;
    let at = from;
    let mantissa = 0;
    let digits = 0;
    let point = -1;
    const signAt = (place: number): number => Number(place < end && (bytes[place] === 43 || bytes[place] === 45));
    for (at += signAt(at); at < end; at++) {
      if (bytes[at] === 46 && point < 0) point = digits;
      else if ((bytes[at] - 48) >>> 0 < 10) {
        mantissa = mantissa * 10 + (bytes[at] - 48);
        digits++;
      } else break;
    }
    let exponent = 0;
    let valid = digits > 0;
    if (at < end && (bytes[at] | 32) === 101) {
      const sign = bytes[++at] === 45 ? -1 : 1;
      const first = (at += signAt(at));
      for (; at < end && (bytes[at] - 48) >>> 0 < 10; at++) exponent = exponent * 10 + sign * (bytes[at] - 48);
      valid &&= at > first;
    }
    for (; at < end && ENDS_TOKEN[bytes[at]] === 0 && bytes[at] !== 32; at++) valid = false;
    this.at = at;
    if (!valid) return Number.NaN;
    if (point >= 0) exponent -= digits - point;
    if (digits < 24 && Math.abs(exponent) < POWERS.length) {
      return (
        (bytes[from] === 45 ? -1 : 1) * (exponent < 0 ? mantissa / POWERS[-exponent] : mantissa * POWERS[exponent])
      );
    }
    const value = Number(asBuffer(bytes).toString('latin1', from, at));
    return Number.isFinite(value) ? value : Number.NaN;
  }
}
