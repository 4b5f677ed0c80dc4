import { unquote } from '../text/bytes.js';

export interface Row {
  cells: string[];
  line: number;
}

export function splitLine(line: string, separator: string): string[] {
  if (separator === ' ') return (line.match(/"(?:[^"]|"")*"(?!\S)|\S+/g) ?? []).map(unquote);
  if (!line.includes('"')) return line.split(separator).map((cell) => cell.trim());
  const cell = new RegExp(`(?:^|${separator}) *("(?:[^"]|"")*" *(?=${separator}|$)|[^${separator}]*)`, 'g');
  return Array.from(` ${line}`.matchAll(cell), (match) => unquote(match[1].trim()).trim());
}

/** The last line with several cells is told most easily, since titles stand at the top. */
function separatorOf(line: string): string {
  const bare = line.replace(/"[^"]*"/g, '0').trim();
  const spaced = (separator: string): boolean =>
    bare.split(separator).some((cell, k) => k > 0 && /\d\s+[-+.\d]/.test(cell));
  return (
    [';', '\t', ','].find(
      (separator) => bare.includes(separator) && !spaced(separator) && !(separator === '\t' && /,\t/.test(bare)),
    ) ?? ' '
  );
}

/** The cells of a text table. Empty rows, empty outer columns and lines that start with # are left out. */
export function splitTable(content: string): { rows: Row[]; separator: string } {
  const lines = content
    .split(/\r\n|\r|\n/)
    .map((text, k) => ({ text: text.replaceAll('\x1a', ''), line: k + 1 }))
    .filter(({ text }) => /[^\s,;"]/.test(text) && !/^\s*#(?![,;\t]|N\/A|[A-Z/0]+[!?])|^sep=.$/.test(text));
  const separator = separatorOf(lines.findLast(({ text }) => /\S[\s,;]+\S/.test(text))?.text ?? '');
  const rows = lines.map(({ text, line }) => ({ cells: splitLine(text, separator), line }));
  let margin = Number.POSITIVE_INFINITY;
  for (const { cells } of rows) {
    while (cells.at(-1) === '') cells.pop();
    margin = Math.min(margin, cells.findIndex(Boolean));
  }
  if (margin > 0) for (const { cells } of rows) cells.splice(0, margin);
  return { rows: rows.filter(({ cells }) => cells.length > 0), separator };
}
