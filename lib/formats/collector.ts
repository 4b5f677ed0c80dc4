// Gathers the parsed batches of all files, and matches their taxa by name.
import { type Control, checkMemory } from '../control.js';
import { describePlace, type ErrorRecord, failure, fromRecord, type Place, quote, toRecord } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { RawTrees, SourceFile } from '../trees/raw.js';
import type { Batch, Batcher, Selection } from './batcher.js';
import type { ParsedBatch } from './newick/parser.js';
import type { Translation } from './text/dialect.js';

/** As read, and again on the grid. */
const BYTES_PER_LEAF = 28;
const BYTES_PER_TREE = 120;

export class Collector {
  readonly raw: RawTrees = {
    names: [],
    chunks: [],
    files: [],
    dropped: { burnin: 0, thinned: 0, cutOff: 0 },
    notices: [],
  };
  private readonly ids = new Map<string, number>();
  /** For each name, the last tree that had it. */
  private seenIn = new Int32Array(256);
  private trees = 0;
  private leaves = 0;
  private hasSample = false;
  private known = { labels: [] as string[], translation: undefined as Translation | undefined, ids: [] as number[] };

  /** A lenient collector notes bad lengths and repeated taxa, and goes on. */
  constructor(
    private readonly control: Control,
    private readonly lenient: boolean,
  ) {}

  startFile(file: string | undefined): SourceFile {
    const source: SourceFile = { file, format: 'newick', encoding: 'utf-8', gzip: false, trees: 0 };
    this.raw.files.push(source);
    return source;
  }

  add({ text, headings, translation }: Batch, parsed: ParsedBatch): void {
    const { order, gaps, leaves, offsets, flags, labels } = parsed;
    const file = this.raw.files.length - 1;
    if (parsed.legacy) this.raw.files[file].encoding = 'windows-1252';
    if (labels !== this.known.labels || translation !== this.known.translation)
      this.known = { labels, translation, ids: [] };
    const { ids } = this.known;
    while (ids.length < labels.length) ids.push(-1);
    const names: (string | undefined)[] = [];
    const weights: (string | undefined)[] = [];
    for (let k = 0; k < flags.length; k++) {
      if (parsed.fault?.tree === text.numbers[k]) this.fault(parsed.fault);
      this.matchTaxa(order, offsets[k], offsets[k + 1], {
        file: text.file,
        tree: text.numbers[k],
        line: text.lines[k],
      });
      flags[k] |= headings[k].flags;
      if (headings[k].name) names[k] = headings[k].name;
      if (headings[k].weight) weights[k] = headings[k].weight;
    }
    if (parsed.error) throw fromRecord(parsed.error);
    this.leaves += order.length;
    if (this.trees > LIMITS.trees || this.leaves > LIMITS.leaves) {
      const limit = this.trees > LIMITS.trees ? `${LIMITS.trees} trees` : `${LIMITS.leaves} leaves in all`;
      throw failure('LIMIT_EXCEEDED', `there are more than the limit of ${limit}. Use --thin.`, { file: text.file });
    }
    checkMemory(BYTES_PER_LEAF * this.leaves + BYTES_PER_TREE * this.trees, this.control);
    const [numbers, lines] = [text.numbers, text.lines].map((values) => new Float64Array(values));
    this.raw.chunks.push({ order, gaps, leaves, offsets, flags, file, numbers, lines, names, weights });
  }

  endFile({ source, count, cutOff, isSample }: Batcher, { burnin, thin }: Selection): void {
    const { dropped, notices } = this.raw;
    const place = { file: source.file };
    if (count === 0)
      throw failure('NO_TREES', 'found no trees. Give Newick, NEXUS with a TREES block, or a RevBayes log.', place);
    if (burnin >= count) {
      throw failure(
        'NO_TREES',
        `a burn-in of ${burnin} leaves none of the ${count} trees. Use a smaller --burnin.`,
        place,
      );
    }
    source.trees = count;
    dropped.burnin += burnin;
    dropped.thinned += count - burnin - Math.ceil((count - burnin) / thin);
    this.hasSample ||= isSample;
    if (cutOff) {
      dropped.cutOff++;
      notices.push({
        code: 'CUT_OFF',
        message: `${describePlace(cutOff)}: the last tree is cut off, and was dropped.`,
      });
    }
    if (source.encoding === 'windows-1252') {
      const message = `${describePlace(place) || 'the input'} is not UTF-8, so its names were read as Windows-1252.`;
      notices.push({ code: 'ENCODING', message });
    }
  }

  finish(hasBurnin: boolean): RawTrees {
    if (this.hasSample && !hasBurnin) {
      const message =
        'this looks like an MCMC sample, and no burn-in was dropped. Consider --burnin 10%, or say --burnin 0.';
      this.raw.notices.push({ code: 'BURNIN_HINT', message });
    }
    return this.raw;
  }

  private fault(record: ErrorRecord): void {
    if (!this.lenient) throw fromRecord(record);
    this.raw.fault ??= record;
  }

  /** Replaces the parser's label numbers by those of the names. */
  private matchTaxa(order: Uint16Array, from: number, to: number, place: Place): void {
    const { ids } = this.known;
    const tree = ++this.trees;
    for (let p = from; p < to; p++) {
      let id = ids[order[p]];
      if (id < 0) id = ids[order[p]] = this.idOf(this.known.labels[order[p]], place);
      if (this.seenIn[id] === tree && !this.raw.fault) {
        const cause = `the taxon ${quote(this.raw.names[id])} occurs twice. Give each leaf its own name.`;
        this.fault(toRecord(failure('DUPLICATE_TAXON', cause, place)));
      }
      this.seenIn[id] = tree;
      order[p] = id;
    }
  }

  private idOf(label: string, place: Place): number {
    const name = this.known.translation ? this.known.translation(label) : label;
    if (!name) {
      throw failure(
        'SYNTAX',
        `the TRANSLATE table has no name for ${quote(label)}. Add it, with commas between entries.`,
        place,
      );
    }
    const known = this.ids.get(name);
    if (known !== undefined) return known;
    const id = this.raw.names.push(name) - 1;
    if (id === LIMITS.taxa) {
      throw failure(
        'LIMIT_EXCEEDED',
        `there are more than the limit of ${LIMITS.taxa} taxa. Prune the trees first.`,
        place,
      );
    }
    if (id === this.seenIn.length) this.seenIn = Int32Array.from({ length: 2 * id }, (_, k) => this.seenIn[k] ?? 0);
    this.ids.set(name, id);
    return id;
  }
}
