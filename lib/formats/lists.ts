// The small files that options name: weights, and taxa.
import { readFile, stat } from 'node:fs/promises';
import { failure, fileFailure, quote } from '../errors.js';
import { parseWeight } from '../trees/weights.js';
import { decodeDocument } from './decode.js';
import { unquote } from './text.js';

export async function readBytes(file: string): Promise<Buffer> {
  try {
    if ((await stat(file)).isCharacterDevice()) throw new Error('it is a device');
    return await readFile(file);
  } catch (error) {
    throw fileFailure(error, 'read', file);
  }
}

async function readLines(file: string): Promise<{ text: string; line: number }[]> {
  const lines = decodeDocument(await readBytes(file), file).split(/\r\n|\r|\n/);
  return lines
    .map((text, k) => ({ text: text.replaceAll('\x1a', '').trim(), line: k + 1 }))
    .filter(({ text }) => text && !/^#(\s|$)/.test(text));
}

/** One number or fraction a line, or several on a line. A first line of words is a title. */
export async function readWeights(file: string): Promise<string[]> {
  const lines = await readLines(file);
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

/** The names in a file, one a line or all on one between commas, or else those in the argument itself. */
export async function readNames(fileOrList: string, file = fileOrList): Promise<string[]> {
  const exists = await stat(file).then(
    (stats) => !stats.isDirectory(),
    () => false,
  );
  // A list has at least two names, so anything else was meant as a file.
  if (!exists && fileOrList.includes(',')) return splitNames(fileOrList);
  const lines = await readLines(file);
  const names =
    lines.length === 1
      ? splitNames(lines[0].text)
      : lines.map(({ text }) => unquote(text.replace(/\s*[,;]+$/, ''))).filter(Boolean);
  if (names.length === 0) throw failure('TOO_FEW_TAXA', 'found no names. Give one taxon a line.', { file });
  return names;
}
