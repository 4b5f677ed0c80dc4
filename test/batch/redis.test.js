import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { jsonLines, outputsOf, resultCount, slowJobs, summaryOf } from '../support/batches.js';
import { run, scratch, start, startProgram, until } from '../support/command.js';
import { findProgram } from '../support/environment.js';

const PASSWORD = 'open sesame@9';
const JOBS = 16;
const BATCH = ['batch', '--manifest', 'jobs.jsonl', '--out', 'out'];
const urlOf = (port, password = PASSWORD) => `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;

async function listen() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

async function freePort() {
  const server = await listen();
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function startRedis(cwd, port, persistent = true) {
  const args = [
    '--bind',
    '127.0.0.1',
    '--port',
    port,
    '--dir',
    cwd,
    '--requirepass',
    PASSWORD,
    '--save',
    '',
    '--appendonly',
    persistent ? 'yes' : 'no',
  ];
  const server = startProgram('redis-server', args);
  await until(() => server.output.includes('Ready to accept') || server.exitCode !== null);
  return server;
}

/** A server, two workers and a submitter, with some of the jobs done and some under way. */
async function underWay(persistent) {
  const cwd = scratch(slowJobs(JOBS));
  const port = await freePort();
  const redis = await startRedis(cwd, port, persistent);
  const workers = [0, 1].map(() => start(['worker', '--redis', urlOf(port), '--jobs', 1]));
  const submit = () => start([...BATCH, '--redis', urlOf(port)], { cwd });
  const submitter = submit();
  await until(() => resultCount(cwd) > 0 && workers.every(({ output }) => output.includes('done')));
  expect(resultCount(cwd)).toBeLessThan(JOBS);
  const expectWhole = async (last) => {
    expect(await last.ended, last.output).toBe(0);
    await start([...BATCH, '--out', 'local'], { cwd }).ended;
    expect(resultCount(cwd)).toBe(JOBS);
    expect(outputsOf(cwd)).toEqual(outputsOf(cwd, 'local'));
    expect([last, ...workers].map(({ output }) => output).join('')).not.toContain('sesame');
  };
  return { cwd, port, redis, workers, submit, submitter, expectWhole };
}

describe.skipIf(!findProgram('redis-server'))("with two workers, every result equals a local run's", () => {
  test('when a worker is killed in mid-job', async () => {
    const { workers, submitter, expectWhole } = await underWay();
    await workers[0].stop();
    await expectWhole(submitter);
  });

  test.each([
    ['with', true],
    ['without', false],
  ])('when Redis is restarted %s persistence', async (_, persistent) => {
    const { cwd, port, redis, submitter, expectWhole } = await underWay(persistent);
    await redis.stop();
    await startRedis(cwd, port, persistent);
    await expectWhole(submitter);
  });

  test('when the submitter is killed and run again', async () => {
    const { submit, submitter, expectWhole } = await underWay();
    await submitter.stop();
    await expectWhole(submit());
  });
});

test.skipIf(!findProgram('redis-server'))(
  'a bad job fails alone on the queue, and a wrong password is refused',
  async () => {
    const cwd = scratch({
      'a.nwk': '(A:1,B:1);',
      'b.nwk': '(A,B);',
      'jobs.jsonl': jsonLines(['a', 'b', 'c'].map((id) => ({ id, inputs: `${id}.nwk` }))),
    });
    const port = await freePort();
    await startRedis(cwd, port);
    start(['worker', '--redis', `redis://127.0.0.1:${port}`], { env: { TROPICAL_MEDIAN_REDIS_PASSWORD: PASSWORD } });
    expect(await start([...BATCH, '--redis', urlOf(port)], { cwd }).ended).toBe(1);
    expect(summaryOf(cwd).map(({ error }) => error?.code)).toEqual([undefined, 'BAD_LENGTH', 'FILE_ERROR']);
    const { status, stderr } = run([...BATCH, '--redis', urlOf(port, 'sesame?')], { cwd });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^[^\n]*cannot use Redis.*password[^\n]*\n$/)]);
    expect(stderr).not.toContain('sesame');
  },
);

describe.skipIf(!findProgram('redis-server'))('on a server of its own', () => {
  async function serving(jobs) {
    const cwd = scratch({ 'trees.nwk': slowJobs(1)['trees.nwk'], 'jobs.jsonl': jsonLines(jobs) });
    const port = await freePort();
    await startRedis(cwd, port);
    const ask = (...words) =>
      execFileSync('redis-cli', ['-p', port, '--no-auth-warning', '-a', PASSWORD, ...words], {
        encoding: 'utf8',
      }).trim();
    return { cwd, port, ask };
  }
  const job = { id: 'a', inputs: 'trees.nwk' };

  test('a lone word before the @ is the password', async () => {
    const { cwd, port } = await serving([job]);
    const url = urlOf(port).replace('//:', '//');
    start(['worker', '--redis', url]);
    expect(await start([...BATCH, '--redis', url], { cwd }).ended).toBe(0);
  });

  test('SIGTERM hands a long job back, with no death counted against it', async () => {
    const { cwd, port, ask } = await serving([{ ...job, bootstrap: 1e6 }]);
    start([...BATCH, '--redis', urlOf(port)], { cwd });
    const active = () => ask('lrange', 'bull:tropical-median:active', '0', '-1');
    for (const _ of [1, 2]) {
      const worker = start(['worker', '--redis', urlOf(port)]);
      await until(active);
      const id = active();
      expect(await worker.stop('SIGTERM'), worker.output).toBe(0);
      expect([active(), ask('hget', `bull:tropical-median:${id}`, 'stc')]).toEqual(['', '']);
      expect(ask('exists', `bull:tropical-median:${id}`)).toBe('1');
    }
  });

  test('SIGHUP stops a worker in order, and a second signal of another kind ends it at once', async () => {
    const { cwd, port, ask } = await serving([{ ...job, bootstrap: 1e6 }]);
    const idle = start(['worker', '--redis', urlOf(port)]);
    await until(() => idle.output.includes('taking'));
    expect(await idle.stop('SIGHUP'), idle.output).toBe(0);
    start([...BATCH, '--redis', urlOf(port)], { cwd });
    const busy = start(['worker', '--redis', urlOf(port)]);
    await until(() => ask('lrange', 'bull:tropical-median:active', '0', '-1'));
    busy.stop('SIGTERM');
    await new Promise((resolve) => setTimeout(resolve, 1000));
    expect(await busy.stop('SIGINT')).not.toBe(0);
    expect(busy.output).not.toContain('stopped');
  });

  test('an evicting server gets a warning, and a job that it drops is added again', async () => {
    const { cwd, port, ask } = await serving([job]);
    ask('config', 'set', 'maxmemory-policy', 'allkeys-lru');
    const submitter = start([...BATCH, '--redis', urlOf(port)], { cwd });
    const waiting = () => ask('lrange', 'bull:tropical-median:wait', '0', '-1');
    await until(waiting);
    expect(ask('del', `bull:tropical-median:${waiting()}`)).toBe('1');
    start(['worker', '--redis', urlOf(port)]);
    expect(await submitter.ended, submitter.output).toBe(0);
    expect(submitter.output).toMatch(/note: .*allkeys-lru.*noeviction/);
  });
});

test('rediss:// sends the name of the server', async () => {
  const server = await listen();
  onTestFinished(() => server.close());
  start(['worker', '--redis', `rediss://localhost:${server.address().port}`]);
  const [socket] = await once(server, 'connection');
  const [hello] = await once(socket, 'data');
  socket.destroy();
  expect(hello.includes('localhost')).toBe(true);
});

describe.each([[BATCH], [['worker']]])('%j', (command) => {
  const attempt = async (...args) => {
    const child = start([...command, ...args], { cwd: scratch(slowJobs(1)) });
    const status = await child.ended;
    expect(child.output).not.toMatch(/sesame|\n\s+at /);
    return [status, child.output];
  };

  test('gives up on a closed port, and on a server that never answers', async () => {
    const silent = await listen();
    onTestFinished(() => silent.close());
    for (const port of [await freePort(), silent.address().port]) {
      expect(await attempt('--redis', urlOf(port))).toEqual([
        1,
        expect.stringContaining(`cannot use Redis at 127.0.0.1:${port}`),
      ]);
    }
  });

  test('does not repeat the password of a mistyped argument', async () => {
    const url = `redis://:${PASSWORD}@127.0.0.1:port`;
    for (const args of [['--redis', url], ['--redis', url, `--reddis=${url}`], ['--jobs', url], [url]])
      expect((await attempt(...args))[0]).toBe(2);
  });
});
