// Changes no tree. It says what reading did to the trees that are kept, and which options did nothing.

import type { Notice } from '../../errors.js';
import { plural, quoteList } from '../../errors.js';
import { wantedBy } from '../../formats/read-options.js';
import type { RawChunk, RawTrees } from '../../trees/raw.js';
import { RATE_DIVIDED } from '../../trees/raw.js';
import type { ParseOptions } from '../options.js';
import type { Preparation } from '../preparation.js';

/** Whether every tree stands for a span of sequence, and the spans differ. */
export function haveSpans({ chunks }: RawTrees): boolean {
  const isSpanned = chunks.every(({ sizes, spans }) => sizes.every((_, k) => spans[k]));
  return isSpanned && chunks.some(({ spans }) => spans.some((span) => span !== chunks[0].spans[0]));
}

export function readingNotices(raw: RawTrees, options: ParseOptions): Notice[] {
  const notices: Notice[] = [];
  const note = (applies: unknown, code: Notice['code'], message: string): unknown =>
    applies && notices.push({ code, message });
  const total = (of: (chunk: RawChunk) => number[]): number =>
    raw.chunks.flatMap(of).reduce((sum, count) => sum + (count ?? 0), 0);
  const [{ burnin = options.burninStates, thin = 1 }, annotate] = [options, wantedBy(options)];
  note(
    raw.runs.some(({ isChain }) => isChain) && burnin === undefined,
    'BURNIN_HINT',
    'this looks like an MCMC sample, and no burn-in was dropped. Consider --burnin auto or --burnin 10%, or say --burnin 0.',
  );
  for (const [flag, given] of Object.entries({ burnin: Number.parseFloat(`${burnin}`) > 0, thin: thin > 1 })) {
    const message = `--${flag} did nothing: it counts within each file, and each holds one tree. Join the files first.`;
    note(given && raw.files.every(({ trees }) => trees === 1), 'NO_EFFECT', message);
  }
  const divided = total(({ flags }) => [flags.filter((own) => own & RATE_DIVIDED).length]);
  note(
    divided,
    'CLOCK_RATE',
    `divided ${plural(divided, 'tree')} by MrBayes's clock rate, so that lengths are times. --no-clock-rate keeps them as written.`,
  );
  note(
    !options.spans && haveSpans(raw),
    'SPANS',
    'the trees seem to cover spans of sequence of different lengths, yet each counts once. --spans takes the spans as weights.',
  );
  const [negatives, ancestors] = [total((chunk) => chunk.negatives), total((chunk) => chunk.ancestors)];
  note(
    options.negative === 'zero' && negatives,
    'NEGATIVE_LENGTHS',
    `took ${plural(negatives, 'negative length')} as 0.`,
  );
  note(
    ancestors,
    'ANCESTORS',
    `${plural(ancestors, 'label')} of nodes with one child became leaves, as sampled ancestors.`,
  );
  const absent = (annotate === 'all' ? [] : (annotate ?? [])).filter((name) => !raw.annotationNames.has(name));
  const present =
    raw.annotationNames.size > 0 ? `They have ${quoteList([...raw.annotationNames].sort())}.` : 'They have none.';
  note(absent.length, 'ANNOTATIONS', `the trees have no annotation ${quoteList(absent)}. ${present}`);
  note(annotate === 'all' && raw.annotationNames.size === 0, 'ANNOTATIONS', 'the trees have no annotations.');
  note(
    annotate === 'all' && raw.histories.size,
    'ANNOTATIONS',
    `left out ${quoteList([...raw.histories])}: a history of jumps has no summary at a node.`,
  );
  return notices;
}

export function noteReading({ raw, options }: Preparation): void {
  raw.notices.push(...readingNotices(raw, options));
}
