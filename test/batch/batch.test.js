import { existsSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { jsonLines, outputsOf, resultCount, slowJobs, summaryOf } from '../support/batches.js';
import { run, scratch, start, until } from '../support/command.js';
import { PAPER } from '../support/trees.js';

const { t1, t2, t3 } = PAPER;
const MANIFEST = ['batch', '--manifest', 'jobs.jsonl', '--out', 'out'];
const tally = ({ stderr }) => /(\d+) done, (\d+) up to date, (\d+) failed/.exec(stderr).slice(1).map(Number);

test("each file gets the command's own output, and a bad one does not stop the others", () => {
  const cwd = scratch({ 'a.nwk': t1 + t2, 'b.tre': t3, 'bad.nwk': '(A,B);' });
  const result = run(
    ['batch', 'a.nwk', 'bad.nwk', 'b.tre', 'none.nwk', '--out', 'out', '--support', '--format', 'json'],
    { cwd },
  );
  expect([result.status, tally(result)]).toEqual([1, [2, 0, 2]]);
  expect(outputsOf(cwd)['a.json']).toBe(run(['a.nwk', '--support', '--format', 'json'], { cwd }).stdout);
  expect(summaryOf(cwd)).toMatchObject([
    { formatVersion: 1, id: 'a', status: 'done', output: 'a.json', trees: 2, distanceSum: 56 },
    { id: 'b', status: 'done' },
    { id: 'bad', status: 'failed', error: { code: 'BAD_LENGTH', tree: 1 } },
    { id: 'none', status: 'failed', error: { code: 'FILE_ERROR' } },
  ]);
});

test('a second run redoes only what changed', () => {
  const jobs = ['same', 'input', 'option', 'weights', 'deleted', 'edited'].map((id) => ({ id, inputs: 'a.nwk' }));
  jobs[1].inputs = ['b.nwk'];
  jobs[3].weights = 'w.txt';
  const cwd = scratch({ 'in/a.nwk': t1 + t2, 'in/b.nwk': t1, 'in/w.txt': '1\n1\n', 'in/jobs.jsonl': jsonLines(jobs) });
  const again = (...more) => tally(run(['batch', '--manifest', 'in/jobs.jsonl', '--out', 'out', ...more], { cwd }));
  expect([again(), again('--threads', 2, '--jobs', 1)]).toEqual([
    [6, 0, 0],
    [0, 6, 0],
  ]);
  const before = outputsOf(cwd);
  jobs[2].height = 20;
  const changes = { 'in/b.nwk': t3, 'in/w.txt': '1\n9\n', 'in/jobs.jsonl': jsonLines(jobs), 'out/edited.nwk': '' };
  for (const [name, content] of Object.entries(changes)) writeFileSync(join(cwd, name), content);
  rmSync(join(cwd, 'out/deleted.nwk'));
  expect(again()).toEqual([5, 1, 0]);
  expect(outputsOf(cwd)).toEqual({
    ...before,
    'input.nwk': `${t3}\n`,
    'weights.nwk': `${t2}\n`,
    'option.nwk': '(A:20,(B:14,C:14):6,D:20);\n',
    'summary.jsonl': expect.any(String),
  });
});

test('the result of a job that now fails is set aside', () => {
  const cwd = scratch({ 'a.nwk': t3 });
  run(['batch', 'a.nwk', '--out', 'out'], { cwd });
  run(['batch', 'a.nwk', '--out', 'out', '--height', 1], { cwd });
  expect(outputsOf(cwd)).toEqual({ 'a.nwk.stale': `${t3}\n`, 'summary.jsonl': expect.stringContaining('BAD_HEIGHT') });
});

test('after kill -9 the same command does what is left', async () => {
  const cwd = scratch(slowJobs(12));
  const child = start([...MANIFEST, '--jobs', 1], { cwd });
  await until(() => resultCount(cwd) >= 3);
  expect(await child.stop()).toBe('SIGKILL');
  const first = statSync(join(cwd, 'out/job0.nwk')).ino;
  const [done, skipped] = tally(run(MANIFEST, { cwd }));
  expect([done > 0, skipped >= 2, done + skipped, statSync(join(cwd, 'out/job0.nwk')).ino]).toEqual([
    true,
    true,
    12,
    first,
  ]);
  run([...MANIFEST, '--out', 'whole'], { cwd });
  expect(outputsOf(cwd)).toEqual(outputsOf(cwd, 'whole'));
});

test('shards running at once share a folder and its summary', async () => {
  const cwd = scratch(slowJobs(7));
  const shards = [1, 2, 3].map((index) => start([...MANIFEST, '--shard', `${index}/3`], { cwd }));
  expect(await Promise.all(shards.map(({ ended }) => ended))).toEqual([0, 0, 0]);
  expect(shards.map(({ output }) => tally({ stderr: output }))).toEqual([
    [3, 0, 0],
    [2, 0, 0],
    [2, 0, 0],
  ]);
  expect(summaryOf(cwd).map(({ status }) => status)).toEqual(new Array(7).fill('done'));
});

test('a job that runs too long is stopped', () => {
  const jobs = [
    { id: 'endless', inputs: 'trees.nwk', bootstrap: 1e6 },
    { id: 'short', inputs: 'a.nwk' },
  ];
  const cwd = scratch({ ...slowJobs(0), 'a.nwk': t1, 'jobs.jsonl': jsonLines(jobs) });
  expect(run([...MANIFEST, '--timeout', 3, '--jobs', 1], { cwd }).status).toBe(1);
  expect(summaryOf(cwd)).toMatchObject([{ error: { code: 'TIMEOUT' } }, { status: 'done' }]);
});

test('inputs with one base name do not collide, in one run or in two', () => {
  const cwd = scratch({ 'a/x.nwk': t2, 'b/x.nwk': t3, 'c/x.tre': '(A:1,B:1);' });
  const results = () =>
    summaryOf(cwd)
      .map(({ output }) => outputsOf(cwd)[output].trim())
      .sort();
  run(['batch', 'a/x.nwk', '--out', 'out'], { cwd });
  run(['batch', 'b/x.nwk', '--out', 'out'], { cwd });
  expect(tally(run(['batch', 'c/x.tre', 'b/x.nwk', 'a/x.nwk', './a/x.nwk', '--out', 'out'], { cwd }))).toEqual([
    1, 2, 0,
  ]);
  expect(results()).toEqual([t2, t3, '(A:1,B:1);'].sort());
});

test('no id writes outside the folder or over an input, and mended lines leave the summary', () => {
  const good = { id: 'good', inputs: 'out/kept.nwk' };
  const ids = ['../escape', '/absolute', 'a\\b', '', '.hidden', 'x'.repeat(300), 'GOOD', 'kept', 'target'];
  const lines = `${jsonLines([good, ...ids.map((id) => ({ id, inputs: 'link.nwk' })), { id: 'typo', inputs: 'link.nwk', hieght: 1 }])}{"id": \n`;
  const cwd = scratch({ 'out/kept.nwk': t1, 'out/target.nwk': t2, 'jobs.jsonl': lines });
  symlinkSync('out/target.nwk', join(cwd, 'link.nwk'));
  expect(tally(run(MANIFEST, { cwd }))).toEqual([1, 0, 11]);
  expect(summaryOf(cwd).filter(({ error }) => error?.code === 'BAD_JOB').length).toBe(10);
  expect(readdirSync(cwd).sort()).toEqual(['jobs.jsonl', 'link.nwk', 'out']);
  expect(outputsOf(cwd)).toMatchObject({ 'kept.nwk': t1, 'target.nwk': t2 });
  writeFileSync(join(cwd, 'jobs.jsonl'), jsonLines([good]));
  expect([run(MANIFEST, { cwd }).status, summaryOf(cwd).length]).toEqual([0, 1]);
});

test('a manifest in the place of the summary is kept', () => {
  const manifest = jsonLines([{ id: 'a', inputs: '../a.nwk' }]);
  const cwd = scratch({ 'a.nwk': t1, 'out/summary.jsonl': manifest });
  expect(run(['batch', '--manifest', 'out/summary.jsonl', '--out', 'out'], { cwd }).status).toBe(1);
  expect([readFileSync(join(cwd, 'out/summary.jsonl'), 'utf8'), existsSync(join(cwd, 'out/a.nwk'))]).toEqual([
    manifest,
    false,
  ]);
});
