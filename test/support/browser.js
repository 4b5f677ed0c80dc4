import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { findProgram } from './environment.js';

const executablePath = findProgram('chromium');
export const hasChromium = Boolean(executablePath);

/** For a describe block. Gives a function that opens a file, and fails the test on any console message, error, dialog or request. */
export function useChromium() {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(() => browser?.close());
  return async (file, options) => {
    const url = pathToFileURL(file).href;
    const page = await browser.newPage(options);
    page.setDefaultTimeout(200_000);
    const events = [];
    for (const kind of ['console', 'pageerror', 'dialog'])
      page.on(kind, (event) => events.push(`${kind}: ${event.text?.() ?? event}`));
    page.on(
      'request',
      (request) => request.url() === url || request.url().startsWith('blob:') || events.push(request.url()),
    );
    onTestFinished(async () => {
      await page.close();
      expect(events).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}
