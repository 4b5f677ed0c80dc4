// Short lists that go with the trees: weights, and taxa.
import { failure, quote } from '../../errors.js';
import { parseWeight } from '../../trees/weights.js';
import { unquote } from '../text/bytes.js';
import { decodeDocument } from '../text/decode.js';

export interface Line {
  text: string;
  line: number;
}

export function linesOf(bytes: Uint8Array, file: string): Line[] {
  return decodeDocument(bytes, file)
    .split(/\r\n|\r|\n/)
    .map((text, k) => ({ text: text.replaceAll('\x1a', '').trim(), line: k + 1 }))
    .filter(({ text }) => text && !/^#(\s|$)/.test(text));
}

/** One number or fraction a line, or several on a line. A first line of words is a title. */
export function parseWeights(bytes: Uint8Array, file: string): string[] {
  const lines = linesOf(bytes, file);
  if (
    lines.length > 1 &&
    /^["']?[#\p{L}]/u.test(lines[0].text) &&
    !/^["']?(na|nan|inf|infinity|null)["']?$/i.test(lines[0].text)
  )
    lines.shift();
  // In a single column a comma is a decimal comma, and elsewhere a separator.
  const isColumn = lines.length > 1 && lines.every(({ text }) => /^"?\d+(,\d+)?"?$/.test(text));
  return lines.flatMap(({ text, line }) => {
    const tokens = isColumn ? [text.replace(',', '.')] : text.split(/[\s,;]+/).filter(Boolean);
    return tokens.map(unquote).map((token) => {
      if (parseWeight(token)) return token;
      throw failure(
        'BAD_WEIGHTS',
        `${quote(token)} is not a positive number. Give one weight a line, such as 2, 0.5 or 1/3.`,
        { file, line },
      );
    });
  });
}

/** Names between commas. One that has a comma is quoted. */
export function splitNames(list: string): string[] {
  const names = list.match(/\s*(?:'(?:[^']|'')*'|"(?:[^"]|"")*")\s*(?=,|$)|[^,]+/g) ?? [];
  return names.map((name) => unquote(name.trim())).filter(Boolean);
}

/** One name a line, or all on one between commas. */
export function parseNames(bytes: Uint8Array, file: string): string[] {
  const lines = linesOf(bytes, file);
  const names =
    lines.length === 1
      ? splitNames(lines[0].text)
      : lines.map(({ text }) => unquote(text.replace(/\s*[,;]+$/, ''))).filter(Boolean);
  if (names.length === 0) throw failure('TOO_FEW_TAXA', 'found no names. Give one taxon a line.', { file });
  return names;
}
