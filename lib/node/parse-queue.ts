// Shares the batches of one file between this thread and helpers, and delivers them in order.

import type { Batch, TextBatch } from '../formats/batcher.js';
import { NewickParser, type ParsedBatch } from '../formats/newick/parser.js';
import type { BatchParser } from '../formats/read.js';
import { type Pool, startPool } from './pool.js';

/** A helper takes about as long to start as this many bytes take to parse. */
const BYTES_PER_HELPER = 48 * 2 ** 20;
const BATCHES_PER_HELPER = 2;

interface Entry {
  batch: Batch;
  parsed?: ParsedBatch;
  pending?: Promise<ParsedBatch>;
}

export class ParseQueue implements BatchParser {
  private readonly parser = new NewickParser();
  private readonly entries: Entry[] = [];
  private pool?: Pool<TextBatch, ParsedBatch>;
  private helpers = 0;
  private lent = 0;
  private bytes = 0;

  constructor(
    private readonly threads: number,
    private readonly fileBytes: number,
    private readonly deliver: (batch: Batch, parsed: ParsedBatch) => void,
  ) {}

  async add(batch: Batch): Promise<void> {
    const { starts, ends } = batch.text;
    this.bytes += ends[ends.length - 1] - starts[0];
    const expected = Math.max(this.bytes, this.fileBytes);
    if (this.helpers === 0 && this.threads > 1 && expected > BYTES_PER_HELPER) {
      this.helpers = Math.min(this.threads - 1, Math.floor(expected / BYTES_PER_HELPER));
      // Without helpers this thread does it all.
      this.pool = await startPool<TextBatch, ParsedBatch>(
        'node/parse-worker.js',
        this.helpers,
        BATCHES_PER_HELPER,
      ).catch(() => undefined);
    }
    const entry: Entry = { batch };
    if (this.pool && this.lent < BATCHES_PER_HELPER * this.helpers) {
      entry.pending = this.lend(this.pool, batch.text);
      entry.pending.then((parsed) => Object.assign(entry, { parsed })).catch(() => undefined); // drain reports a failure
    } else entry.parsed = this.parser.parse(batch.text);
    this.entries.push(entry);
    await this.drain(32 + BATCHES_PER_HELPER * this.helpers);
  }

  /** Delivers what is ready, and waits until at most `keep` batches are left. */
  async drain(keep = 0): Promise<void> {
    const { entries } = this;
    try {
      while (entries.length > keep || entries[0]?.parsed) {
        const { batch, parsed, pending } = entries.shift() as Entry;
        this.deliver(batch, parsed ?? ((await pending) as ParsedBatch));
      }
    } catch (error) {
      entries.length = 0;
      throw error;
    }
  }

  async close(): Promise<void> {
    await this.pool?.close();
  }

  private async lend(pool: Pool<TextBatch, ParsedBatch>, text: TextBatch): Promise<ParsedBatch> {
    // The scanner writes over its bytes, and the batch must outlive a helper that dies.
    const kept = { ...text, bytes: new Uint8Array(new SharedArrayBuffer(text.bytes.length)) };
    kept.bytes.set(text.bytes);
    this.lent++;
    try {
      const parsed = await pool.run(kept);
      this.lent--;
      return parsed;
    } catch {
      return this.parser.parse(kept);
    }
  }
}
