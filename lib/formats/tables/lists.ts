// Short lists that go with the trees: weights, and taxa.
import { failure, quote } from '../../errors.js';
import { parseWeight } from '../../trees/weights.js';
import { unquote } from '../text/bytes.js';

export interface Line {
  text: string;
  line: number;
}

function linesOf(content: string): Line[] {
  return content
    .split(/\r\n|\r|\n/)
    .map((text, k) => ({ text: text.replaceAll('\x1a', '').trim(), line: k + 1 }))
    .filter(({ text }) => text && !/^#(\s|$)/.test(text));
}

const cellsOf = (text: string): string[] => text.match(/"(?:[^"]|"")*"|[^\s,;]+/g) ?? [];

/** Of a table whose rows each start with a name, as R writes it, the numbers alone. */
function withoutRowNames(lines: Line[]): Line[] {
  const rows = lines.map(({ text }) =>
    (/[\t;]/.test(text) ? text.split(/[\t;]/) : cellsOf(text)).map((cell) => cell.trim()),
  );
  const hasTitle = rows.length > 1 && !parseWeight(unquote(rows[0].at(-1) ?? '').replace(',', '.'));
  const body = rows.slice(Number(hasTitle));
  // Bare numbers are names only below a title that leaves their column blank, as pandas writes it.
  const isName = (cell: string): boolean => /^"|\p{L}/u.test(cell) && !parseWeight(cell);
  const blankTitle = /^[,;]/.test(lines[0]?.text ?? '');
  const allQuoted = body.every((cells) => cells.every((cell) => /^"[\d.]+"$/.test(cell))) && !hasTitle;
  const own = blankTitle ? rows.slice(1) : body;
  if (allQuoted || !own.every((cells) => cells.length === 2 && cells[1] && (blankTitle || isName(cells[0]))))
    return lines;
  return own.map((cells, k) => ({ text: cells[1], line: lines[k + rows.length - own.length].line }));
}

/** One number or fraction a line, with or without a name before it, or several on a line. A first line of words is a title. */
export function parseWeights(content: string, file: string): string[] {
  const lines = withoutRowNames(linesOf(content));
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
export function parseNames(content: string, file: string): string[] {
  const lines = linesOf(content);
  const names =
    lines.length === 1
      ? splitNames(lines[0].text)
      : lines.map(({ text }) => unquote(text.replace(/\s*[,;]+$/, ''))).filter(Boolean);
  if (names.length === 0) throw failure('TOO_FEW_TAXA', 'found no names. Give one taxon a line.', { file });
  return names;
}

/** Spaces part the columns only where nothing else does, since a species may be "Homo sapiens". */
function columnsOf(text: string): string[] {
  if (text.includes('\t')) return text.split('\t');
  const marked = text.match(/\s*"(?:[^"]|"")*"\s*|[^,;]+/g) ?? [];
  return marked.length > 1 ? marked : cellsOf(text);
}

/** Each name's species, from lines of "name species", or ASTRAL's "species:a,b" or "species 2 a b". */
export function parseMap(content: string, file: string): Record<string, string> {
  const species = new Map<string, string>();
  for (const { text, line } of linesOf(content)) {
    if (/^([,;\s]*|sep=.)$/.test(text)) continue;
    const cells = columnsOf(text)
      .map((cell) => unquote(cell.trim()))
      .filter(Boolean);
    const listed = /^([^\s:,;]+)\s*:\s*([^\s,]+(\s*,\s*[^\s,]+)*),?$/.exec(text);
    let [own, members] = [cells[1], cells.slice(0, 1)];
    if (listed) [own, members] = [listed[1], splitNames(listed[2])];
    else if (cells.length > 2 && Number(cells[1]) === cells.length - 2) [own, members] = [cells[0], cells.slice(2)];
    else if (cells.length !== 2) {
      const forms = 'Write "name species", or ASTRAL\'s "species:name,name" or "species 2 name name".';
      throw failure('BAD_MAP', `${quote(text)} maps no name to a species. ${forms}`, { file, line });
    }
    for (const name of members) {
      const other = species.get(name) ?? own;
      const cause = `${quote(name)} is mapped to both ${quote(other)} and ${quote(own)}. Give each name once, before its species.`;
      if (other !== own) throw failure('BAD_MAP', cause, { file, line });
      species.set(name, own);
    }
  }
  if (species.size === 0) throw failure('BAD_MAP', 'found no names. Write "name species" on each line.', { file });
  return Object.fromEntries(species);
}
