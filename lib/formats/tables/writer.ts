import { printable } from '../../errors.js';

export type Cell = string | number | boolean | undefined;

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
function writeCell(cell: Cell, separator: string): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = printable(cell).replace(/^(?=\s*[-=+@])/, "'");
  return text.includes('"') || text.includes(separator) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const tableLine = (cells: readonly Cell[], separator = '\t'): string =>
  `${cells.map((cell) => writeCell(cell, separator)).join(separator)}\n`;

export function* writeTable(rows: Iterable<readonly Cell[]>, format: string): Generator<string> {
  for (const row of rows) yield tableLine(row, format === 'csv' ? ',' : '\t');
}
