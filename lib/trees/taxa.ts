import { failure, type Place, plural, quote, quoteList } from '../errors.js';
import { placeOf, type RawChunk, type RawTrees, treeOf } from './raw.js';

export interface TaxonOptions {
  /** Restricts every tree to these taxa first. */
  taxa?: readonly string[];
  /** For trees whose taxa differ: refuse them (default), keep the shared taxa, or keep the complete trees. */
  missing?: 'error' | 'prune' | 'drop';
}

/** Loops over all trees yield between chunks, so that a caller can give the event loop a turn. */
export type Steps<T> = Generator<void, T, void>;

/** How many trees hold each name, and how many trees there are. */
export function* coverage(raw: RawTrees): Steps<{ holders: Float64Array; trees: number }> {
  const holders = new Float64Array(raw.names.length);
  let trees = 0;
  for (const { order, flags } of raw.chunks) {
    tally(order, holders);
    trees += flags.length;
    yield;
  }
  return { holders, trees };
}

function tally(order: Uint16Array, holders: Float64Array): void {
  for (let p = 0; p < order.length; p++) holders[order[p]]++;
}

export function countMarked(order: Uint16Array, marked: Uint8Array): number {
  let count = 0;
  for (let p = 0; p < order.length; p++) count += marked[order[p]];
  return count;
}

/** Points out a name among `others` that a person would take for one of `wanted`. */
function lookAlikeHint(wanted: readonly string[], others: readonly string[]): string {
  const spaced = (name: string): string => name.replace(/[_\s]/g, ' ');
  const likenesses: [string, (name: string) => string][] = [
    ['case', (name) => name.toLowerCase()],
    ['space against underscore', spaced],
    ['case, and space against underscore', (name) => spaced(name).toLowerCase()],
    ['Unicode form or surrounding spaces', (name) => name.normalize('NFKC').trim()],
  ];
  for (const [difference, fold] of likenesses) {
    const folded = new Map(others.map((name) => [fold(name), name]));
    for (const name of wanted) {
      const twin = folded.get(fold(name));
      if (twin !== undefined)
        return ` ${quote(name)} and ${quote(twin)} differ only by ${difference}: spell them alike.`;
    }
  }
  return '';
}

/** Marks the listed names, which must all occur in some tree. */
export function markNames(raw: RawTrees, list: readonly string[], option: 'taxa' | 'outgroup'): Uint8Array {
  const known = new Set(raw.names);
  const absent = list.filter((name) => !known.has(name));
  if (absent.length > 0) {
    const hint = lookAlikeHint(absent, raw.names) || ` The trees have ${quoteList(raw.names)}.`;
    const code = option === 'taxa' ? 'TAXON_MISMATCH' : 'BAD_OUTGROUP';
    throw failure(code, `--${option} names ${quoteList(absent)}, which no tree has.${hint}`, onlyFile(raw));
  }
  const listed = new Set(list);
  return Uint8Array.from(raw.names, (name) => Number(listed.has(name)));
}

export const onlyFile = (raw: RawTrees): Place => (raw.files.length === 1 ? { file: raw.files[0].file } : {});

/** Reports the first tree that differs from the taxa that most trees have. */
function* refuseMismatch(raw: RawTrees, usual: Uint8Array, wanted: Uint8Array, isListed: boolean): Steps<void> {
  const size = usual.reduce((a, b) => a + b, 0);
  const namesOf = (chunk: RawChunk, k: number): Set<string> =>
    new Set(Array.from(treeOf(chunk, k).order, (id) => raw.names[id]));
  for (const chunk of raw.chunks) {
    for (let k = 0; k < chunk.flags.length; k++) {
      const { order } = treeOf(chunk, k);
      if (countMarked(order, usual) === size && countMarked(order, wanted) === size) continue;
      const own = namesOf(chunk, k);
      const lacking = raw.names.filter((name, id) => usual[id] && !own.has(name));
      const extra = raw.names.filter((name, id) => !usual[id] && own.has(name));
      const faults = [lacking.length > 0 && `lacks ${quoteList(lacking)}`];
      if (!isListed && extra.length > 0)
        faults.push(`has the extra ${extra.length > 1 ? 'taxa' : 'taxon'} ${quoteList(extra)}`);
      throw failure(
        'TAXON_MISMATCH',
        `this tree ${faults.filter(Boolean).join(' and ')}, and all trees need the same taxa.${lookAlikeHint(lacking, extra)}` +
          ' Use --missing prune for the shared taxa, --missing drop for the complete trees, or --taxa for a list;' +
          ' "tropical-median inspect" shows the coverage.',
        placeOf(raw, chunk, k),
      );
    }
    yield;
  }
}

export interface TaxonChoice {
  /** By name: 1 for the taxa of the result. */
  kept: Uint8Array;
  size: number;
  /** Whether some trees may lack a kept taxon, and must then be dropped. */
  dropping: boolean;
}

export function* chooseTaxa(raw: RawTrees, options: TaxonOptions): Steps<TaxonChoice> {
  const { holders, trees } = yield* coverage(raw);
  const wanted = options.taxa ? markNames(raw, options.taxa, 'taxa') : new Uint8Array(raw.names.length).fill(1);
  const partial = raw.names.filter((_, id) => wanted[id] && holders[id] < trees);
  const missing = options.missing ?? 'error';
  if (partial.length > 0 && missing === 'error') {
    // A taxon of exactly half the trees is usual if the first tree has it.
    const first = new Set(treeOf(raw.chunks[0], 0).order);
    const usual = wanted.map((mark, id) => mark & Number(2 * holders[id] + Number(first.has(id)) > trees));
    yield* refuseMismatch(raw, options.taxa ? wanted : usual, wanted, options.taxa !== undefined);
  }
  const pruning = partial.length > 0 && missing === 'prune';
  const kept = pruning ? wanted.map((mark, id) => mark & Number(holders[id] === trees)) : wanted;
  const size = kept.reduce((a, b) => a + b, 0);
  const alike = pruning ? lookAlikeHint(partial.slice(0, partial.length >> 1), partial.slice(partial.length >> 1)) : '';
  if (size < 2) {
    const cause = pruning
      ? `too few taxa are left: the ${trees} trees share ${size} of their ${size + partial.length} taxa, and a tree needs 2.${alike}` +
        ' Choose well-covered taxa with --taxa and add --missing drop; "tropical-median inspect" shows the coverage.'
      : `too few taxa: there is only ${quoteList(raw.names.filter((_, id) => kept[id]))}, and a tree needs 2.`;
    throw failure('TOO_FEW_TAXA', cause, onlyFile(raw));
  }
  if (pruning) {
    const message = `pruned ${plural(partial.length, 'taxon', 'taxa')} that some trees lack (${quoteList(partial)}); ${size} are left.${alike}`;
    raw.notices.push({ code: 'TAXA_PRUNED', message });
  }
  return { kept, size, dropping: partial.length > 0 && missing === 'drop' };
}
