import { once } from 'node:events';
import { Readable } from 'node:stream';
import { Worker } from 'node:worker_threads';
import { describe, expect, test } from 'vitest';
import { consensus, consensusAsync, parseTrees, readTrees } from '../../dist/index.js';
import { entry, node } from '../support/command.js';
import { ENGINES, hasEngine } from '../support/environment.js';
import { simulated } from '../support/trees.js';

const text = simulated('genes', 40, 30);
const trees = parseTrees(text);
/** Work that would outlast the test. */
const ENDLESS = { bootstrap: 1e6 };

describe.each(ENGINES)('on %s', (engine) => {
  const it = test.skipIf(!hasEngine(engine));

  it('concurrent calls each give the synchronous result', async () => {
    const sets = Array.from({ length: 12 }, (_, seed) => parseTrees(simulated('genes', 20, 15, seed)));
    const results = await Promise.all(sets.map((set) => consensusAsync(set, { engine, support: true })));
    expect(results).toEqual(sets.map((set) => consensus(set, { engine, support: true })));
  });

  it('an abort frees the thread, so that more calls than threads can follow', async () => {
    for (let k = 0; k < 9; k++) {
      const controller = new AbortController();
      const onProgress = ({ stage }) => stage === 'bootstrap' && controller.abort();
      await expect(
        consensusAsync(trees, { engine, ...ENDLESS, signal: controller.signal, onProgress }),
      ).rejects.toMatchObject({ code: 'ABORTED' });
    }
    expect(await consensusAsync(trees, { engine })).toEqual(consensus(trees, { engine }));
  });

  it('a worker thread can solve, and can be terminated in mid-solve', async () => {
    const code = `
      const { parentPort, workerData: { entry, trees, options } } = require('node:worker_threads');
      import(entry).then(async ({ consensus, consensusAsync }) => {
        parentPort.postMessage((await consensusAsync(trees, options)).newick);
        for (;;) consensus(trees, options);
      });`;
    const large = parseTrees(simulated('genes', 200, engine === 'lemon' ? 30 : 300));
    for (const delay of [5, 20, 60]) {
      const worker = new Worker(code, {
        eval: true,
        workerData: { entry, trees: large, options: { engine, threads: 2 } },
      });
      expect(await once(worker, 'message')).toEqual([consensus(large).newick]);
      await new Promise((resolve) => setTimeout(resolve, delay));
      expect(await worker.terminate()).toBe(1);
    }
  });
});

test('changing or transferring the buffers during a call does not reach it', async () => {
  const own = parseTrees(text);
  const weights = new Float64Array(own.count).fill(1);
  const pending = consensusAsync(own, { weights });
  own.data.order.fill(9999);
  weights.fill(-1);
  structuredClone(own.data.heights, { transfer: [own.data.heights.buffer] });
  expect((await pending).newick).toBe(consensus(trees).newick);
  await expect(consensusAsync(own)).rejects.toMatchObject({ code: 'INVALID_OPTION' });
});

test('errors are typed rejections', async () => {
  await expect(consensusAsync(trees, { maxMemory: 1000 })).rejects.toMatchObject({
    name: 'TropicalMedianError',
    code: 'MEMORY_LIMIT',
  });
  await expect(consensusAsync(trees, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: 'ABORTED' });
  await expect(consensusAsync(trees, { sginal: 1 })).rejects.toMatchObject({ code: 'INVALID_OPTION' });
});

test('reading reports progress, and an abort ends it even on a silent stream', async () => {
  const controller = new AbortController();
  const stream = new Readable({ read() {} });
  stream.push(text);
  const seen = [];
  const onProgress = (progress) => seen.push(progress) && setImmediate(() => controller.abort());
  await expect(readTrees(stream, { signal: controller.signal, onProgress })).rejects.toMatchObject({ code: 'ABORTED' });
  expect(seen).toEqual([{ stage: 'read', done: text.length, total: 0 }]);
});

test('the library prints nothing, and lets the process end', () => {
  const script = `const { consensusAsync, parseTrees } = await import(${JSON.stringify(entry)});
    console.log((await consensusAsync(parseTrees('(A:1,B:2);'))).newick);`;
  expect(node(['--input-type=module', '-e', script])).toMatchObject({ status: 0, stdout: '(A:2,B:2);\n', stderr: '' });
});
