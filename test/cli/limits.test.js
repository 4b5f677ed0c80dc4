import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { main, node, scratch } from '../support/command.js';
import { root } from '../support/environment.js';
import { simulated } from '../support/trees.js';

test.each([
  ['--method', 'ccd0'],
  ['--annotate', 'all'],
  ['--method', 'symmetric'],
  ['--method', 'hipstr', '--support'],
])('the process stays within --max-memory, or refuses: %s %s', (...flags) => {
  const cwd = scratch({
    'in.nwk': simulated('discordant', 700, 700).replaceAll(':', '[&rate=1.5]:'),
    'peak.cjs': "process.on('exit', () => console.error('peak', 1024 * process.resourceUsage().maxRSS));",
  });
  const statuses = [80e6, 110e6, 140e6, 500e6].map((limit) => {
    const { status, stderr } = node(['-r', './peak.cjs', main, 'in.nwk', ...flags, '--max-memory', limit], { cwd });
    expect(Number(/peak (\d+)/.exec(stderr)[1])).toBeLessThanOrEqual(limit);
    expect(stderr.includes('--max-memory')).toBe(status === 1);
    return status;
  });
  expect([statuses[0], statuses[3]]).toEqual([1, 0]);
});

describe('the command starts without its code cache', () => {
  const edit = (file, change) => writeFileSync(file, change(readFileSync(file)));
  const flip = (bytes) => bytes.map((byte, at) => (at > 0.5 * bytes.length && at < 0.55 * bytes.length ? ~byte : byte));
  test.each([
    [
      'after an edit of the same length',
      (_, bundle) => edit(bundle, (bytes) => `${bytes}`.replace('print the version', 'PRINT THE VERSION')),
      'PRINT THE',
    ],
    ['if it is damaged', (cache) => edit(cache, flip), 'print the'],
    ['if it is cut short', (cache) => edit(cache, (bytes) => bytes.subarray(0, -1001)), 'print the'],
    ['if it cannot be read', (cache) => [rmSync(cache), mkdirSync(cache)], 'print the'],
  ])('%s', (_, spoil, phrase) => {
    const folder = scratch();
    const names = readdirSync(join(root, 'dist')).filter((name) => name.startsWith('command'));
    for (const name of names) cpSync(join(root, 'dist', name), join(folder, name));
    symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
    spoil(
      join(
        folder,
        names.find((name) => name.endsWith('.cache')),
      ),
      join(folder, 'command-bundle.cjs'),
    );
    expect(node([join(folder, 'command.cjs'), '--help', 'all'])).toMatchObject({
      status: 0,
      stderr: '',
      stdout: expect.stringContaining(phrase),
    });
  });
});
