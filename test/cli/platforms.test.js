// What Windows needs, as far as it can be tried anywhere. .ci/platforms tries it under wine.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { main, node, run, scratch } from '../support/command.js';

const tree = '((A:1,B:1):2,C:3);\n';
/** Runs the command after some code that changes its surroundings. */
const runAfter = (code, args, files) => {
  const cwd = scratch({ 'before.cjs': code, ...files });
  return { cwd, ...node(['--require', './before.cjs', main, ...args], { cwd }) };
};

test('a pattern is expanded, unless a file has that very name', () => {
  const cwd = scratch({
    'a/1.nwk': tree,
    'a/(2).nwk': tree,
    'a/.3.nwk': tree,
    'b/4.nwk': tree,
    'a/5xnwk': tree,
    'b/?.nwk': tree,
  });
  const files = (pattern) =>
    JSON.parse(run(['inspect', pattern, '--format', 'json'], { cwd }).stdout).files.map(({ file }) => file);
  expect(files('a/*.nwk')).toEqual(['a/(2).nwk', 'a/1.nwk']);
  expect(files('*/?.nwk')).toEqual(['a/1.nwk', 'b/4.nwk', 'b/?.nwk']);
  expect(files('b/?.nwk')).toEqual(['b/?.nwk']);
  expect(run(['c/*.nwk'], { cwd })).toMatchObject({ status: 1, stderr: expect.stringContaining('c/*.nwk') });
  expect(run(['a/*.nwk', '-o', 'a/1.nwk'], { cwd }).stderr).toContain('this is an input');
});

test.each([
  [2, 0, tree],
  [99, 1, 'old'],
])('a file that is busy for %i tries gives status %i', (tries, status, content) => {
  const busy = `const fs = require('fs'), rename = fs.renameSync; let left = ${tries};
    fs.renameSync = (...names) => { if (left-- > 0) throw Object.assign(new Error(), { code: 'EBUSY' }); rename(...names); };`;
  const ran = runAfter(busy, ['in', '-o', 'out'], { in: tree, out: 'old' });
  expect([ran.status, readFileSync(join(ran.cwd, 'out'), 'utf8'), /another program/.test(ran.stderr)]).toEqual([
    status,
    content,
    status === 1,
  ]);
  expect(readdirSync(ran.cwd).sort()).toEqual(['before.cjs', 'in', 'out']);
});

test('on Windows, ids that can name no file are encoded', async () => {
  const { stemOf } = await import('../../dist/batch/task.js');
  const ids = ['CON', 'lpt1.x', 'a:b?', 'console', 'a%3Ab'];
  const real = Object.getOwnPropertyDescriptor(process, 'platform');
  Object.defineProperty(process, 'platform', { value: 'win32' });
  const stems = ids.map(stemOf);
  Object.defineProperty(process, 'platform', real);
  expect(stems).toEqual(['%43ON', '%6Cpt1.x', 'a%3Ab%3F', 'console', 'a%3Ab']);
});
