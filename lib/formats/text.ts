import { isUtf8 } from 'node:buffer';

export const TAB = 9;
export const LINE_FEED = 10;
export const RETURN = 13;
export const SPACE = 32;
export const DOUBLE_QUOTE = 34;
export const QUOTE = 39;
export const OPEN = 40;
export const CLOSE = 41;
export const COMMA = 44;
export const COLON = 58;
export const SEMICOLON = 59;
export const EQUALS = 61;
export const OPEN_COMMENT = 91;
export const CLOSE_COMMENT = 93;

/** Windows-1252 from 0x80 to 0x9f. Node 20's TextDecoder reads that range as Latin-1. */
const WINDOWS_RANGE = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** UTF-8 where the bytes are valid as such, else Windows-1252. */
export function decodeText(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');
  return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (character) => WINDOWS_RANGE[character.charCodeAt(0) - 0x80]);
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Takes off the quotes of 'O''Dell' or "a b". Other text stays as it is. */
export function unquote(token: string): string {
  const mark = token[0];
  const quoted = (mark === "'" || mark === '"') && token.length > 1 && token.endsWith(mark);
  return quoted ? token.slice(1, -1).replaceAll(mark + mark, mark) : token;
}

export function countLineEnds(bytes: Uint8Array, from: number, to: number): number {
  let count = 0;
  for (let at = from; at < to; at++) {
    if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) count++;
  }
  return count;
}

/** The place after the comment that opens at `at`, or -1 if it does not close before `end`. Comments nest. */
export function afterComment(bytes: Uint8Array, at: number, end: number): number {
  for (let depth = 0; at < end; at++) {
    const byte = bytes[at];
    if (byte === OPEN_COMMENT) depth++;
    else if (byte === CLOSE_COMMENT && --depth === 0) return at + 1;
  }
  return -1;
}

/** The place after the quoted text that opens at `at`, or -1 if it does not close on its line. */
export function afterQuote(bytes: Uint8Array, at: number, end: number): number {
  const mark = bytes[at];
  for (at++; at < end && bytes[at] !== LINE_FEED && bytes[at] !== RETURN; at++) {
    if (bytes[at] === mark && (++at === end || bytes[at] !== mark)) return at;
  }
  return -1;
}

export const isQuote = (byte: number): boolean => byte === QUOTE || byte === DOUBLE_QUOTE;
