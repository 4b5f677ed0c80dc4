import { printable } from '../../errors.js';

export type Cell = string | number | boolean | undefined;

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
function writeCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = printable(cell).replace(/^(?=\s*[-=+@])/, "'");
  return text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
}

export const tsvLine = (cells: readonly Cell[]): string => `${cells.map(writeCell).join('\t')}\n`;
