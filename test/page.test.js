import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { formatResult } from '../dist/index.js';
import { scratch } from './support/command.js';
import { findProgram } from './support/environment.js';
import { nexus } from './support/forms.js';
import { median, simulated } from './support/trees.js';

const executablePath = findProgram('chromium');
const ALL = { support: true, outliers: true, missingClades: true };

describe.skipIf(!executablePath)('in Chromium', () => {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(() => browser?.close());

  /** Fails the test on any console message, error, dialog or request. */
  async function open(result, format = 'html') {
    const name = `result.${format}`;
    const url = pathToFileURL(join(scratch({ [name]: formatResult(result, format) }), name)).href;
    const page = await browser.newPage();
    const events = [];
    for (const kind of ['console', 'pageerror', 'dialog'])
      page.on(kind, (event) => events.push(`${kind}: ${event.text?.() ?? event}`));
    page.on('request', (request) => request.url() === url || events.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(events).toEqual([]);
    });
    await page.goto(url);
    return page;
  }

  test.each([8, 37, 300])('the page for %i taxa searches, shows clades and downloads', async (taxa) => {
    const result = median(simulated('posterior', 60, taxa), ALL);
    const page = await open(result);
    await page.fill('#search', `T${taxa}`);
    expect(await page.locator('.taxa text.match').allTextContents()).toEqual([`t${taxa}`]);
    await page.locator('.clade').first().hover();
    expect(await page.locator('.taxa text.member').count()).toBe(taxa);
    await page.locator('.clade').nth(1).focus();
    expect(await page.locator('.taxa text.member').count()).toBeLessThan(taxa);
    expect(await page.textContent('#details')).toMatch(/HPD/);
    for (const [text, format] of [
      ['Download Newick', 'newick'],
      ['Download SVG', 'svg'],
    ]) {
      const [download] = await Promise.all([page.waitForEvent('download'), page.getByText(text).click()]);
      expect(readFileSync(await download.path(), 'utf8')).toBe(formatResult(result, format));
    }
  });

  test.each([5, 1000])('the labels of %i taxa fit the SVG and do not overlap', async (taxa) => {
    const page = await open(median(simulated('posterior', 20, taxa).replaceAll('t1:', 'Wide_MMMM_name:'), ALL), 'svg');
    const boxes = await page.$$eval('svg, .taxa text', (all) => all.map((one) => one.getBoundingClientRect().toJSON()));
    const frame = boxes.shift();
    expect(boxes.length).toBe(taxa);
    expect(boxes.filter((box, k) => box.right > frame.right || box.top < (boxes[k - 1]?.bottom ?? 0) - 0.5)).toEqual(
      [],
    );
  });

  test.each(['html', 'svg'])('names stay text in %s', async (format) => {
    const names = ['</script><script>alert(1)</script>', '"><img src=x onerror=alert(2)>', '&amp; ]]>'];
    const [a, b, c] = names.map((name) => `'${name}'`);
    const trees = [...new Array(9).fill(`((${a}:1,${b}:1):2,${c}:3);`), `((${a}:1,${c}:1):2,${b}:3);`];
    const page = await open(median(nexus(trees).replace('t9', b), ALL, { taxa: names }), format);
    expect((await page.locator('.taxa text').allTextContents()).sort()).toEqual(names.toSorted());
    if (format === 'html') await page.locator('.clade').last().focus();
    expect(await page.locator('img, parsererror').count()).toBe(0);
  });
});
