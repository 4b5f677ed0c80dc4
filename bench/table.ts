type Cell = string | number;

/** NaN stands for a program that is not installed. */
const show = (cell: Cell): string =>
  typeof cell === 'string' ? cell : Number.isNaN(cell) ? 'absent' : String(Number(cell.toPrecision(3)));

/** Prints the head of a Markdown table, and gives a function that prints a row. */
export function table(title: string, columns: string[]): (...cells: Cell[]) => void {
  const row = (...cells: Cell[]): void => console.log(`| ${cells.map(show).join(' | ')} |`);
  console.log(`\n## ${title}\n`);
  row(...columns);
  console.log(`|${'---|'.repeat(columns.length)}`);
  return row;
}

export const atMost = (value: number, target: number): string =>
  `${show(value)}${value > target ? ` (MISSED: ${target})` : ''}`;
export const atLeast = (value: number, target: number): string =>
  `${show(value)}${value < target ? ` (MISSED: ${target})` : ''}`;
