// From trees as written to a tree set: one taxon set, roots, level leaves, and the grid.
import { type Control, checkMemory, controlOf, type ResourceOptions } from '../control.js';
import { failure, fromRecord, percent, plural } from '../errors.js';
import {
  type FaultKind,
  forEachTree,
  onlyFile,
  type RawChunk,
  type RawTree,
  type RawTrees,
  restrict,
  type Steps,
  shortened,
  treeOf,
} from '../trees/raw.js';
import type { Settings, TreeCounts, TreeSet } from '../trees/tree-set.js';
import { unitTree } from '../trees/walks/forks.js';
import { countMarked, coverage } from './coverage.js';
import { pack } from './grid/pack.js';
import { Grafter } from './guide/grafter.js';
import { pruneDuplicates } from './steps/duplicates.js';
import {
  lackingOutgroup,
  noteDoubtfulRoots,
  type Rooting,
  type RootOptions,
  rootByGuide,
  rootTrees,
  settleStrays,
  signOfNoRoots,
} from './steps/root.js';
import { chooseTaxa, markNames, type TaxonOptions } from './steps/taxa.js';

export interface PrepareOptions extends TaxonOptions, RootOptions {
  /** Brings every tree to height 1. */
  rescale?: boolean;
  /** Refuses trees that are not ultrametric, instead of stretching them. */
  strict?: boolean;
  /** Accepts trees without lengths or without roots, which only the clade methods can summarise. */
  topologies?: boolean;
  /** For a negative length: refuse it (default), or take it as 0. */
  negative?: 'error' | 'zero';
  /** For several leaves of one taxon: refuse them (default), or keep one if they form a clade, and else none. */
  duplicates?: 'error' | 'prune';
}

/** Options that have no bearing on the result. */
const NOT_SETTINGS = ['threads', 'maxMemory', 'signal', 'onProgress', 'topologies'];
const BYTES_PER_GRAFTED_LEAF = 60;

export const tolerates = (kind: FaultKind, options: PrepareOptions): boolean =>
  Boolean(
    {
      number: false,
      missing: options.topologies,
      negative: options.negative === 'zero',
      duplicate: options.duplicates === 'prune',
    }[kind],
  );

function settingsOf(options: PrepareOptions): Settings {
  const entries = Object.entries(options).filter(
    ([name, value]) => value !== undefined && !NOT_SETTINGS.includes(name),
  );
  return structuredClone(Object.fromEntries(entries.map(([name, value]) => [name, name === 'map' || value])));
}

/** Drops the trees with fewer than `least` of the marked taxa, and the other taxa from the rest. Gives the number left. */
function* narrow(raw: RawTrees, marked: Uint8Array, counted: Uint8Array, least: number): Steps<number> {
  const isAll = !marked.includes(0);
  let left = 0;
  for (const chunk of raw.chunks) {
    for (const [k, size] of chunk.sizes.entries()) {
      if (size > 0 && (!isAll || size < marked.length)) {
        const tree = treeOf(chunk, k);
        if (countMarked(tree.order, counted) < least) chunk.sizes[k] = 0;
        else if (countMarked(tree.order, marked) < size) chunk.sizes[k] = restrict(tree, (p) => marked[tree.order[p]]);
      }
      left += Math.sign(chunk.sizes[k]);
    }
    yield;
  }
  return left;
}

/** For the guide tree: numbers the marked names first, in their order, and gives each new number's old one. */
function renumber(raw: RawTrees, marked: Uint8Array): number[] {
  const { names } = raw;
  const olds = Array.from(names.keys()).sort((a, b) => marked[b] - marked[a] || (names[a] < names[b] ? -1 : 1));
  const news = new Uint16Array(names.length);
  for (const [id, old] of olds.entries()) news[old] = id;
  for (const { order } of raw.chunks) for (let p = 0; p < order.length; p++) order[p] = news[order[p]];
  raw.names = olds.map((old) => names[old]);
  return olds;
}

/** Replaces each chunk by one of complete trees. Gives the number of new leaves. */
function* graftAll(raw: RawTrees, guide: RawTree, taxa: number, control: Control): Steps<number> {
  const trees: RawTree[] = [];
  yield* forEachTree(raw, (tree) => void trees.push(tree));
  const size = guide.order.length;
  checkMemory(
    (BYTES_PER_GRAFTED_LEAF + 32 * Math.max(...raw.chunks.map(({ annotations }) => annotations.length))) *
      trees.length *
      size,
    control,
  );
  const grafter = new Grafter(guide, trees, taxa, control);
  for (const [c, chunk] of raw.chunks.entries()) {
    const sizes = chunk.sizes.map((own) => own && size);
    let total = 0;
    const offsets = sizes.map((own) => (total += own) - own);
    const grafted = new Uint8Array(total);
    const whole: RawChunk = {
      ...chunk,
      offsets,
      sizes,
      grafted,
      order: new Uint16Array(total),
      gaps: new Float64Array(total),
      leaves: new Float64Array(total),
      levels: new Uint16Array(total),
      annotations: chunk.annotations.map(() => new Float64Array(2 * total)),
    };
    for (const k of sizes.keys()) {
      if (sizes[k] > 0) grafter.complete(treeOf(chunk, k), treeOf(whole, k), grafted.subarray(offsets[k]));
      yield;
    }
    raw.chunks[c] = whole;
  }
  return trees.reduce((sum, { order }) => sum + size - order.length, 0);
}

function countTrees(raw: RawTrees, complete: number, used: number): TreeCounts {
  const read = raw.files.reduce((sum, file) => sum + file.trees, 0);
  const { burnin, thinned, cutOff } = raw.dropped;
  const [incomplete, badOutgroup] = [read - burnin - thinned - complete, complete - used];
  if (used === 0) throw failure('NO_TREES', 'too few trees are left: none has two of the taxa.', onlyFile(raw));
  if (used < read) {
    const reasons = Object.entries({
      'as burn-in': burnin,
      'by thinning': thinned,
      'for missing taxa': incomplete,
      'for their outgroup': badOutgroup,
    });
    const dropped = reasons.filter(([, count]) => count > 0).map(([reason, count]) => `${count} ${reason}`);
    raw.notices.push({
      code: 'TREES_DROPPED',
      message: `read ${read} trees, dropped ${dropped.join(' and ')}, used ${used}.`,
    });
  }
  return { read, burnin, thinned, incomplete, ...(badOutgroup > 0 && { badOutgroup }), cutOff, used };
}

/** Trees without the outgroup go first, so that their taxa do not count. Gives the number dropped for that alone. */
function* settleAbsent(
  raw: RawTrees,
  rooting: Rooting & { outgroup: Uint8Array },
  options: PrepareOptions,
): Steps<number> {
  const absent = yield* lackingOutgroup(raw, rooting.outgroup);
  if (absent.length === 0) return 0;
  if (options.missing === 'drop' && !options.badOutgroup) {
    for (const { chunk, k } of absent) chunk.sizes[k] = 0;
    return 0;
  }
  const { trees } = yield* coverage(raw);
  if (rooting.policy === 'drop') return Number(settleStrays(raw, absent, trees, rooting)) + absent.length;
  const strays = yield* rootTrees(raw, rooting);
  function* needs(): Steps<string> {
    const { holders, trees: left } = yield* coverage(raw);
    const differ = holders.some(
      (count, id) => count > 0 && count < left && (options.taxa?.includes(raw.names[id]) ?? true),
    );
    return differ && (options.missing ?? 'error') === 'error' ? ' with --missing graft' : '';
  }
  const guide = yield* needs();
  for (const { chunk, k } of absent) chunk.sizes[k] = 0;
  return Number(settleStrays(raw, strays, trees, rooting, { guide, drop: yield* needs() }));
}

/** It works on `raw` in place. */
export function* prepare(raw: RawTrees, options: PrepareOptions & ResourceOptions): Steps<TreeSet> {
  for (const [kind, fault] of Object.entries(raw.faults))
    if (!tolerates(kind as FaultKind, options)) throw fromRecord(fault);
  const lengthless = raw.faults.missing;
  if (lengthless && options.midpoint)
    throw failure(
      'BAD_LENGTH',
      '--midpoint needs branch lengths, and this tree lacks some. Use --outgroup, or leave the trees unrooted.',
      lengthless,
    );
  const reroots = Boolean(options.outgroup || options.midpoint);
  const unrooted = reroots || options.rooted ? undefined : yield* signOfNoRoots(raw);
  if (!reroots && !options.rooted && !unrooted) noteDoubtfulRoots(raw);
  if (raw.faults.duplicate) yield* pruneDuplicates(raw, reroots || Boolean(unrooted));
  const marks = options.outgroup && markNames(raw, options.outgroup, 'outgroup');
  const policy = options.badOutgroup ?? (options.missing === 'graft' ? 'guide' : 'error');
  const unrootable = marks && policy !== 'guide' ? yield* settleAbsent(raw, { outgroup: marks, policy }, options) : 0;
  const choice = yield* chooseTaxa(raw, options, Boolean(unrooted && !options.topologies));
  if (unrooted && !options.topologies) throw fromRecord(unrooted);
  if ((reroots || unrooted) && raw.chunks.some(({ annotations }) => annotations.length > 0)) {
    const remedy = 'Leave out --annotate, or take the roots as written with --rooted.';
    throw failure(
      'INVALID_OPTION',
      `annotations belong to the nodes below the root as it is written, and these trees get another. ${remedy}`,
    );
  }

  // An outgroup that is not kept still places the root.
  const needed = choice.kept.map((mark, id) => mark | (marks?.[id] ?? 0));
  const mayGuide = marks || choice.incomplete === 'graft';
  const olds = mayGuide ? renumber(raw, needed) : Array.from(needed.keys());
  const [kept, rooted] = [choice.kept, needed].map((old) => Uint8Array.from(olds, (id) => old[id]));
  const taxa = rooted.reduce((a, b) => a + b, 0);
  const { size, incomplete } = choice;
  const complete = yield* narrow(raw, rooted, kept, incomplete === 'graft' ? 2 : size);
  const rooting: Rooting = {
    outgroup: marks && Uint8Array.from(olds.slice(0, taxa), (id) => marks[id]),
    policy,
    midpoint: options.midpoint,
    rootLeaf: unrooted && olds.indexOf(choice.rootLeaf),
  };
  const strays = yield* rootTrees(raw, rooting);
  const control = controlOf(options);
  const guided = settleStrays(raw, strays, complete, rooting);
  const found =
    guided || incomplete === 'graft'
      ? yield* rootByGuide(raw, taxa, guided ? strays : [], rooting, control)
      : undefined;
  const counts = countTrees(raw, complete + unrootable, yield* narrow(raw, kept, kept, 2));

  if (found && incomplete === 'graft') {
    const { guide, unseen } = found;
    const { order, levels } = shortened(
      guide,
      restrict(guide, (p) => kept[guide.order[p]]),
    );
    const leaves = yield* graftAll(raw, unitTree(order, levels), taxa, control);
    const rule =
      unseen > 0 ? ` No tree has ${plural(unseen, 'pair')} of taxa, which were placed through third taxa.` : '';
    const message =
      `grafted ${plural(leaves, 'leaf', 'leaves')}, ${percent(leaves / (size * counts.used))} of all, from a guide tree. ` +
      `Support and ages come from the trees as read.${rule}`;
    raw.notices.push({ code: 'GRAFTED', message });
  }
  if (unrooted)
    raw.notices.push({
      code: 'UNROOTED',
      message: 'the trees are unrooted, so their splits are summarised, and the result is unrooted too.',
    });
  if (lengthless)
    raw.notices.push({
      code: 'NO_LENGTHS',
      message: 'some or all of the trees lack branch lengths, so only their topologies are used.',
    });
  const rootLeaf =
    unrooted && raw.names.filter((name, id) => kept[id] && name < raw.names[rooting.rootLeaf ?? 0]).length;
  return yield* pack(raw, kept, counts, settingsOf(options), { lengthless, unrooted, rootLeaf });
}
