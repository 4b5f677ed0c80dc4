// Shares the batches of one file between this thread and helpers, and delivers them in order.
import type { Tinypool } from 'tinypool';
import { startPool } from '../pool.js';
import { NewickParser, type ParsedBatch } from './newick-parser.js';
import type { Batch, TextBatch } from './splitter.js';

/** A helper takes about as long to start as this many bytes take to parse. */
const BYTES_PER_HELPER = 48 * 2 ** 20;
const BATCHES_PER_HELPER = 2;

interface Entry {
  batch: Batch;
  parsed?: ParsedBatch;
  pending?: Promise<ParsedBatch>;
}

export class ParseQueue {
  private readonly parser = new NewickParser();
  private readonly entries: Entry[] = [];
  private pool?: Tinypool;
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
    if (!this.pool && this.threads > 1 && expected > BYTES_PER_HELPER) {
      this.helpers = Math.min(this.threads - 1, Math.floor(expected / BYTES_PER_HELPER));
      this.pool = await startPool('formats/parse-worker.js', this.helpers, BATCHES_PER_HELPER);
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
    await this.pool?.destroy();
  }

  private async lend(pool: Tinypool, text: TextBatch): Promise<ParsedBatch> {
    const bytes = new Uint8Array(text.bytes);
    this.lent++;
    const parsed = (await pool.run({ ...text, bytes }, { transferList: [bytes.buffer] })) as ParsedBatch;
    this.lent--;
    return parsed;
  }
}
