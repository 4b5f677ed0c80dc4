import type { Command } from 'commander';
import { connect } from '../../batch/redis.js';
import { serve } from '../../batch/serve.js';
import { plural, quote } from '../../errors.js';
import { SIGNALS } from '../../node/atomic-write.js';
import { addExamples, addFlags, quietFlag } from '../flags.js';
import { jobsFlag, type QueueFlags, queueFlag, redisFlag } from '../queue-flags.js';
import { say } from '../terminal.js';

async function run({ redis, queue, jobs, quiet }: QueueFlags & { redis: string }): Promise<void> {
  const link = await connect(redis, queue);
  // A second signal, of any kind, finds no listener, and ends the process at once.
  const stop = new Promise<void>((resolve) => {
    const heed = (): void => {
      for (const signal of SIGNALS) process.off(signal, heed);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, heed);
  });
  if (!quiet) say(`taking ${plural(jobs, 'job')} at a time from the queue ${queue} at ${link.address}.`);
  if (link.eviction && !quiet) say(`note: ${link.eviction}`);
  await serve(link, jobs, stop, {
    onReply(task, reply) {
      const error = reply.error ?? reply.outcome.record.error;
      if (error || !quiet) say(`job ${quote(String(task?.id))} ${error ? `failed: ${error.message}` : 'done.'}`);
    },
    onTrouble: () => say(`lost contact with Redis at ${link.address}, and will keep trying.`),
  });
  await link.close();
  if (!quiet) say('stopped. Any unfinished job is back on the queue.');
  // A connection that is still being retried must not keep the process alive.
  setTimeout(process.exit, 100).unref();
}

export function define(command: Command): void {
  command
    .description(
      'Runs the jobs of "batch --redis" until it is stopped. It must see the inputs and the output folder at the same paths as the batch does.',
    )
    .action(run);
  addFlags(command, { Options: [redisFlag('the server').makeOptionMandatory(), queueFlag(), jobsFlag(), quietFlag()] });
  addExamples(command, 'worker --redis redis://localhost:6379 --jobs 8');
}
