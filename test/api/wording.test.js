import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reword } from '../../dist/api/wording.js';
import { parseTrees } from '../../dist/index.js';
import { run, scratch, thrown } from '../support/command.js';
import { root } from '../support/environment.js';

test('one fault names a flag to the command and an option to a program', () => {
  const input = '(A:1,B:2,(C:1,D:3):1);';
  expect(run([], { input }).stderr).toContain('--outgroup A,B or --midpoint');
  expect(thrown(() => parseTrees(input))).toMatchObject({
    code: 'UNROOTED',
    message: expect.stringContaining('`outgroup` or `midpoint`'),
  });
});

test.each([
  ['Use --bad-outgroup drop to', "Use `badOutgroup: 'drop'` to"],
  ['say --no-clock-rate.', 'say `clockRate: false`.'],
  ['with --thin 2.', 'with `thin: 2`.'],
  ['--taxa names "--midpoint"', '`taxa` names "--midpoint"'],
  ["raise Node's --max-old-space-size.", "raise Node's --max-old-space-size."],
])('%s', (written, worded) => expect(reword(written)).toBe(worded));

test.each([
  ['noRestrictedImports', { 'lib/trees/a.ts': "export type { B } from '../report/b.js';\n" }],
  ['noNodejsModules', { 'lib/trees/a.ts': "import { join } from 'node:path';\nexport const a = join('a');\n" }],
  [
    'noImportCycles',
    {
      'lib/trees/a.ts': "import type { B } from './b.js';\nexport type A = B[];\n",
      'lib/trees/b.ts': "import type { A } from './a.js';\nexport type B = { a: A };\n",
    },
  ],
])('the linter holds the order of the folders: %s', (rule, files) => {
  const cwd = scratch({ ...files, 'biome.json': readFileSync(join(root, 'biome.json')), '.gitignore': 'dist' });
  const { status, stderr } = spawnSync(join(root, 'node_modules/.bin/biome'), ['lint', 'lib'], {
    cwd,
    encoding: 'utf8',
  });
  expect([status, stderr.includes(rule)]).toEqual([1, true]);
});
