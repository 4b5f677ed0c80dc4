// test/stored/N holds what a release with format version N wrote. Those files never change.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatResult } from '../../dist/index.js';
import { summaryOf } from '../support/batches.js';
import { run, scratch } from '../support/command.js';
import { root } from '../support/environment.js';

describe.each(readdirSync(join(root, 'test/stored')))('format version %s', (version) => {
  const stored = join(root, 'test/stored', version);
  const resultIn = (folder) => JSON.parse(readFileSync(join(folder, 'full.json'), 'utf8'));
  const batch = (out) => {
    const cwd = scratch();
    cpSync(stored, cwd, { recursive: true });
    return { cwd, ...run(['batch', '--manifest', 'in/jobs.jsonl', '--out', out], { cwd }) };
  };

  test('a batch resumes, even in another place', () => {
    const { cwd, stderr } = batch('out');
    expect(stderr).toContain('0 done, 2 up to date');
    expect(summaryOf(cwd)).toMatchObject(summaryOf(stored).map(({ inputs: _, ...line }) => line));
  });

  test('a new result has every stored field', () => {
    const { notices: _, ...fields } = resultIn(join(stored, 'out'));
    expect(resultIn(join(batch('new').cwd, 'new'))).toMatchObject(fields);
  });

  test('a result can be drawn', () => {
    expect(formatResult(resultIn(join(stored, 'out')), 'html')).toContain('3 trees on 3 taxa');
  });
});
