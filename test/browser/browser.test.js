// The page that needs no installation, and the package inside bundlers.
import { execSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import webpack from 'webpack';
import { hasChromium, useChromium } from '../support/browser.js';
import { main, node, run, scratch } from '../support/command.js';
import { example, hasReference, reference, root } from '../support/environment.js';
import { PAPER, simulated } from '../support/trees.js';

describe.skipIf(!hasChromium)('the page, in Chromium,', () => {
  const openFile = useChromium();
  async function open(files) {
    const cwd = scratch(files);
    expect(run(['page', '-o', 'page.html'], { cwd }).status).toBe(0);
    return { cwd, page: await openFile(join(cwd, 'page.html')) };
  }

  async function summarise(page) {
    await page.click('#run');
    await page.waitForSelector('#result:not([hidden]), #error:not(:empty)');
    expect(await page.textContent('#error')).toBe('');
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#downloads a')]);
    return readFileSync(await download.path(), 'utf8');
  }

  test.skipIf(!hasReference)("gives the command's Newick on the reference data of pythonidae, gzipped", async () => {
    const file = reference('data/pythonidae.beast.mcmc.trees');
    const { cwd, page } = await open({ 'in.gz': gzipSync(readFileSync(file)) });
    await page.setInputFiles('#files', join(cwd, 'in.gz'));
    expect(await summarise(page)).toBe(run([file, '--auto']).stdout);
    expect(await page.frameLocator('#report').locator('.taxa text').count()).toBeGreaterThanOrEqual(33);
  });

  test("gives the command's Newick for dropped gene trees with gaps", async () => {
    const file = example('genes-with-gaps.nwk');
    const { page } = await open();
    const dataTransfer = await page.evaluateHandle(
      (text) => {
        const dropped = new DataTransfer();
        dropped.items.add(new File([text], 'genes.nwk'));
        return dropped;
      },
      readFileSync(file, 'utf8'),
    );
    await page.dispatchEvent('body', 'drop', { dataTransfer });
    await page.selectOption('#rooting', 'outgroup');
    await page.fill('#outgroup', 'Outgroup');
    for (const method of ['median', 'greedy']) {
      await page.selectOption('#method', method);
      expect(await summarise(page)).toBe(run([file, '--auto', '--outgroup', 'Outgroup', '--method', method]).stdout);
    }
  });

  test('can cancel 1000 x 1000, and finishes it while it goes on answering', async () => {
    const { cwd, page } = await open({ 'big.nwk': simulated('posterior', 1000, 1000) });
    await page.setInputFiles('#files', join(cwd, 'big.nwk'));
    await page.click('#run');
    await page.click('#cancel');
    expect(await page.textContent('#status')).toBe('Cancelled.');
    await page.click('#run');
    await page.locator('#progress[value]').waitFor();
    await page.fill('#burnin', '0');
    expect(await page.isVisible('#cancel')).toBe(true);
    await page.waitForSelector('#result:not([hidden])');
    expect(`${await page.inputValue('#newick')}\n`).toBe(run(['big.nwk', '--auto'], { cwd }).stdout);
  });

  test("gives the command's message for a bad file", async () => {
    const { cwd, page } = await open({ 'bad.nwk': '(A:1,B:1);\n(A:1,<b>B:1));\n' });
    await page.setInputFiles('#files', join(cwd, 'bad.nwk'));
    const message = await page.textContent('#error:not(:empty)');
    expect(`tropical-median: error: ${message}\n`).toBe(run(['bad.nwk'], { cwd }).stderr);
  });

  test('starts from the plan, draws with options, and shows a command that writes the same figure', async () => {
    const { cwd, page } = await open({ 'my trees': readFileSync(example('virus.trees')) });
    await page.setInputFiles('#files', join(cwd, 'my trees'));
    await page.fill('#youngest', '2020');
    expect(await page.textContent('#method option')).toBe('Automatic: HIPSTR');
    expect(await page.textContent('#reasons')).toMatch(/^(?!.*--).*“Tips: At their dates”.*“Year of the youngest tip”/);
    await summarise(page);
    await page.selectOption('#colourBy', 'location');
    await page.fill('#fold', 'South=Cusco_2018,Lima_2020');
    await page.fill('#size', '40x40');
    await page.uncheck('#grid');
    await page.getByText('--no-grid').waitFor();
    expect(await page.textContent('#notes')).toMatch(/^(?!.*--).*“Size in millimetres”/);
    const saved = async (id) =>
      readFileSync(await (await Promise.all([page.waitForEvent('download'), page.click(id)]))[0].path());
    const command = (await page.textContent('#command')).replace('tropical-median', `"${process.execPath}" "${main}"`);
    execSync(`${command} -q`, { cwd });
    expect(String(await saved('#svg'))).toBe(readFileSync(join(cwd, 'summary.svg'), 'utf8'));
    const png = await saved('#png');
    expect([png.readUInt32BE(16), png.includes('pHYs')]).toEqual([472, true]);
    await page.fill('#fold', 'South=Cusco,Lima_2020');
    await page.check('#grid');
    expect(await page.textContent('#figure-error:not(:empty)')).toMatch(/“Clades to fold”.*"Cusco"/);
  });

  test('works by keyboard, on its example', async () => {
    const { page } = await open();
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press('Tab', 'Tab', 'Enter');
    await page.waitForSelector('#choose:not([hidden])');
    await press('Tab', 'g', 'Tab', '2', '0', 'Enter');
    await page.waitForSelector('#result:not([hidden])');
    const [download] = await Promise.all([page.waitForEvent('download'), press('Tab', 'Enter')]);
    expect(readFileSync(await download.path(), 'utf8')).toBe(
      run([example('posterior.nwk'), '--auto', '--method', 'greedy', '--burnin', 20]).stdout,
    );
  });
});

describe.each(['esbuild', 'webpack'])('a bundle by %s', (bundler) => {
  async function bundled(target, code) {
    const cwd = scratch({ 'in.mjs': code, 'node_modules/.keep': '', 'a.nwk': PAPER.t1 + PAPER.t2 });
    symlinkSync(root, join(cwd, 'node_modules/tropical-median'));
    const entry = join(cwd, 'in.mjs');
    if (bundler === 'esbuild') {
      buildSync({
        entryPoints: [entry],
        bundle: true,
        platform: target,
        outfile: join(cwd, 'out.cjs'),
        logLevel: 'error',
      });
    } else {
      const settings = {
        mode: 'none',
        entry,
        target: target === 'node' ? target : 'web',
        output: { path: cwd, filename: 'out.cjs' },
      };
      const stats = await new Promise((resolve, reject) =>
        webpack(settings, (error, done) => (error ? reject(error) : resolve(done))),
      );
      expect(stats.toJson().errors).toEqual([]);
    }
    return node(['out.cjs'], { cwd, timeout: 60_000 });
  }
  const MEDIAN = '(A:10,(B:4,C:4):6,D:10);\n';

  test.each(['tropical-median', 'tropical-median/browser'])('of %s for a browser works', async (name) => {
    const code = `import { consensusAsync, readTrees } from '${name}';
      readTrees(new Blob(['${PAPER.t1}${PAPER.t2}'])).then(consensusAsync).then(({ newick }) => console.log(newick));`;
    expect(await bundled('browser', code)).toMatchObject({ status: 0, stdout: MEDIAN });
  });

  test('for Node works, or names the setting that threads need', async () => {
    const code = `import { consensus, consensusAsync, readTrees } from 'tropical-median';
      readTrees('a.nwk').then((trees) => (console.log(consensus(trees).newick), consensusAsync(trees)))
        .then(({ newick }) => console.log(newick), ({ message }) => console.log(message));`;
    const { status, stdout, stderr } = await bundled('node', code);
    expect([status, stdout.startsWith(MEDIAN)], stderr).toEqual([0, true]);
    expect(stdout === MEDIAN + MEDIAN || stdout.includes('--external:tropical-median'), stdout).toBe(true);
  });
});
