// Weights, as people, spreadsheets, R and pandas write them.

import type { Place } from '../../errors.js';
import { failure, quote } from '../../errors.js';
import { parseWeight } from '../../trees/weights.js';
import { unquote } from '../text/bytes.js';
import { splitLine } from './cells.js';
import type { Line } from './lists.js';
import { countsRows, linesOf } from './lists.js';

const WEIGHT_TITLE = /weight|^[wx]$/i;
const isNumeral = (cell: string): boolean => /^[-+.\d][-+.,/\deE]*$|^(na|nan|inf|infinity|null)$/i.test(cell);

/** What parts the cells. A comma between digits may be a decimal comma instead, and then nothing does. */
function separatorOf(title: Line | undefined, body: Line[], file: string): string {
  const other = ['\t', ';'].find((mark) => body.every(({ text }) => text.includes(mark)));
  if (other) return other;
  if (!body.some(({ text }) => text.includes(','))) return ' ';
  const mayBeDecimal = body.every(({ text }) => /^"?\d+(,\d+)?"?$/.test(text)) && (title || body.length > 1);
  if (!mayBeDecimal || (title?.text.includes(',') && !/^"[^"]*"$/.test(title.text))) return ',';
  // Row numbers would be in every row, and all different.
  const firsts = new Set(body.map(({ text }) => /^(\d+),/.exec(text)?.[1]));
  if (title || firsts.has(undefined) || firsts.size < body.length) return ';';
  const [{ text, line }] = body;
  const [whole, part] = text.split(',');
  const cause = `${quote(text)} can be the weight ${whole}.${part}, or row ${whole} with the weight ${part}.`;
  throw failure('BAD_WEIGHTS', `${cause} Write decimal points, or add a first line such as "tree,weight".`, {
    file,
    line,
  });
}

/** The column of weights, counted from the right, since names may have spaces. Undefined if every cell is a weight. */
function columnOf(titles: string[], rows: string[][], place: Place): number | undefined {
  const width = rows.reduce((least, cells) => Math.min(least, cells.length), Number.POSITIVE_INFINITY);
  const column = (k: number): string[] => rows.map((cells) => cells[cells.length - 1 - k]);
  const all = Array.from({ length: width }, (_, k) => k);
  const named = all.filter((k) => WEIGHT_TITLE.test(titles.at(-1 - k) ?? ''));
  const hasNames = rows.some((cells) => cells.length > 1 && /\p{L}/u.test(cells[0]) && !isNumeral(cells[0]));
  const isNumbered =
    width === 2 && rows.length > 1 && countsRows(column(1).map(unquote)) && (titles.length > 0 || rows.length > 2);
  if (titles.length < 2 && !hasNames) return isNumbered ? 0 : undefined;
  if (named.length === 1) return named[0];
  const numeric = all.filter((k) => column(k).some((cell) => isNumeral(unquote(cell))));
  const left = numeric.filter((k, rank) => rank === 0 || !countsRows(column(k).map(unquote)));
  if (left.length < 2) return left[0] ?? 0;
  throw failure('BAD_WEIGHTS', `${left.length} columns hold numbers. Give the right one the title "weight".`, place);
}

/** A column with one number or fraction a tree, among any others, or several numbers on a line. */
export function parseWeights(content: string, file: string): string[] {
  const lines = linesOf(content).filter(({ text }) => !/^([,;\s]*|sep=.)$/.test(text));
  const words = (line: Line | undefined): string[] => (line?.text.match(/"[^"]*"|[^\s,;]+/g) ?? []).map(unquote);
  const numerals = (line: Line | undefined): number => words(line).filter(isNumeral).length;
  const isTitle =
    lines.length > 1 &&
    (/^[,;]/.test(lines[0].text) ||
      (numerals(lines[0]) === 0 && lines[0].text[0] !== '(') ||
      (/^["']?[#\p{L}]/u.test(lines[0].text) && !isNumeral(words(lines[0])[0]) && isNumeral(words(lines[1])[0])));
  const [title, body] = isTitle ? [lines[0], lines.slice(1)] : [undefined, lines];
  const separator = separatorOf(title, body, file);
  const split = ({ text }: Line): string[] =>
    separator === ' ' ? (text.match(/"(?:[^"]|"")*"|\S+/g) ?? []) : splitLine(text, separator);
  const rows = body.map(split);
  while (rows.length > 0 && rows.every((cells) => cells.length > 1 && cells.at(-1) === ''))
    for (const cells of rows) cells.pop();
  const titles = title ? split(title).map(unquote) : [];
  while (titles.at(-1) === '') titles.pop();
  const isTable =
    rows.some((cells) => cells.length > 1) &&
    !(separator === ' ' && titles.length > 1 && !rows.every((cells) => cells.length >= titles.length));
  const column = isTable ? columnOf(titles, rows, { file }) : undefined;
  return rows.flatMap((cells, k) => {
    const tokens =
      column === undefined ? cells.flatMap((cell) => cell.split(/[\s;]+/)) : [cells[cells.length - 1 - column]];
    return tokens
      .filter((token) => token || column !== undefined)
      .map((token) => {
        const weight = unquote(token).replace(',', '.');
        if (parseWeight(weight)) return weight;
        throw failure(
          'BAD_WEIGHTS',
          `${quote(unquote(token))} is not a positive number. Give one weight a line, such as 2, 0.5 or 1/3.`,
          { file, line: body[k].line },
        );
      });
  });
}
