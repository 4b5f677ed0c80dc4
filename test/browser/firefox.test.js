// Playwright drives only its own build of Firefox, so this one test goes through Puppeteer.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import puppeteer from 'puppeteer-core';
import { expect, onTestFinished, test } from 'vitest';
import { run, scratch } from '../support/command.js';
import { example, findProgram } from '../support/environment.js';

const executablePath = findProgram('firefox-esr') ?? findProgram('firefox');

test.skipIf(!executablePath)("in Firefox the page gives the command's tree, and a figure", async () => {
  const cwd = scratch();
  run(['page', '-o', 'page.html'], { cwd });
  const browser = await puppeteer.launch({ browser: 'firefox', executablePath, timeout: 120_000 });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  await page.goto(pathToFileURL(join(cwd, 'page.html')).href);
  await (await page.$('#files')).uploadFile(example('virus.trees'));
  await page.waitForSelector('#choose:not([hidden])');
  await page.click('#run');
  await page.waitForFunction(() => document.getElementById('preview').naturalWidth > 0);
  expect(await page.$eval('#newick', ({ value }) => `${value}\n`)).toBe(run([example('virus.trees'), '--auto']).stdout);
  expect(await page.$eval('#command', ({ textContent }) => textContent)).toContain('--method hipstr --tips dated');
  expect(errors).toEqual([]);
});
