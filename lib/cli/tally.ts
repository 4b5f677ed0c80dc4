import type { Outcome } from '../batch/store.js';
import { plural, printable, quote } from '../errors.js';
import { type Show, say, sayNotices } from './terminal.js';

/** Tells the user how a batch goes. Notices stay in the summary, except the one that concerns every job. */
export class Tally {
  private readonly counts = { done: 0, skipped: 0, failed: 0 };
  private toldFallback = false;

  constructor(private readonly quiet: boolean | undefined) {}

  private get ended(): number {
    return this.counts.done + this.counts.skipped + this.counts.failed;
  }

  add({ record: { id, error, notices }, skipped }: Outcome, total: number, show?: Show): void {
    this.counts[error ? 'failed' : skipped ? 'skipped' : 'done']++;
    if (error) say(`error: ${id === null ? '' : `job ${quote(id)}: `}${error.message} [${error.code}]`);
    const fallback = !skipped && !this.toldFallback && notices?.find(({ code }) => code === 'ENGINE_FALLBACK');
    if (fallback) sayNotices([fallback], this.quiet);
    this.toldFallback ||= Boolean(fallback);
    show?.({ stage: `${this.ended} of ${total} jobs`, done: this.ended, total });
  }

  /** Gives the exit status. */
  finish(summary: string): number {
    const { done, skipped, failed } = this.counts;
    if (!this.quiet)
      say(
        `${plural(this.ended, 'job')}: ${done} done, ${skipped} up to date, ${failed} failed. See ${printable(summary)}`,
      );
    return failed > 0 ? 1 : 0;
  }
}
