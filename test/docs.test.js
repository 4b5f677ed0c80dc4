import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as library from '../dist/index.js';
import { main, node, run, scratch } from './support/command.js';
import { example, root } from './support/environment.js';

const read = (page) => readFileSync(join(root, page), 'utf8');
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const blocks = (language) =>
  pages.flatMap((page) =>
    Array.from(read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms')), (match) => [page, match[1]]),
  );

/** A folder in which the package and the command are installed. */
function project(files) {
  const cwd = scratch({
    ...files,
    'node_modules/.bin/tropical-median': `#!/bin/sh\nexec "${process.execPath}" "${main}" "$@"\n`,
  });
  chmodSync(join(cwd, 'node_modules/.bin/tropical-median'), 0o755);
  symlinkSync(root, join(cwd, 'node_modules/tropical-median'));
  cpSync(join(root, 'examples'), join(cwd, 'examples'), { recursive: true });
  return cwd;
}

describe('the examples run', () => {
  test.each(blocks('js'))('%s, script %#', (_, code) => {
    const stdout = Array.from(code.matchAll(/console\.log.*; \/\/ (.*\n)/g), (match) => match[1]).join('');
    expect(node(['example.mjs'], { cwd: project({ 'example.mjs': code }) })).toMatchObject({
      status: 0,
      stdout,
      stderr: '',
    });
  });

  test.each(blocks('sh'))('%s, commands %#', (_, code) => {
    const cwd = project();
    const env = { ...process.env, PATH: `${join(cwd, 'node_modules/.bin')}${delimiter}${process.env.PATH}` };
    const { status, stderr } = spawnSync('sh', ['-ec', code], { cwd, env, encoding: 'utf8' });
    expect(status, stderr).toBe(0);
  });
});

test("the README's picture is what its command draws", () => {
  expect(run([example('posterior.nwk'), '--burnin', '10%', '--format', 'svg']).stdout).toBe(read('docs/posterior.svg'));
});

test('the references name every flag, export and code', () => {
  const missing = (page, words) => words.filter((word) => !new RegExp(`\`(await )?${word}\\b`).test(read(page)));
  const commands = run(['--help'])
    .stdout.split('Commands')[1]
    .match(/(?<=^ {2})\w+/gm);
  const flags = commands.flatMap((name) => run([name, '--help']).stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm));
  expect(missing('docs/command.md', flags)).toEqual([]);
  expect(
    missing('docs/library.md', [...Object.keys(library), ...read('lib/errors.ts').match(/(?<=\| ')[A-Z_]+/g)]),
  ).toEqual([]);
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const targets = read(page).match(/(?<=\]\()(?!https:)[^)#]+/g) ?? [];
  expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
});
