import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
export const MAIN = beside('../dist/command.cjs');

// Loading certificates would add the same time to every Node process, and so flatter each ratio.
const { NODE_EXTRA_CA_CERTS: _certificates, ...env } = process.env;

export function execute(program: string, args: string[]): { stdout: string; stderr: string } {
  const result = spawnSync(program, args, { env, encoding: 'utf8', maxBuffer: 2 ** 28 });
  assert.equal(result.status, 0, result.stderr);
  return result;
}

export const isInstalled = (program: string, ...args: string[]): boolean => spawnSync(program, args).status === 0;

export const command = (...args: string[]): string => execute(process.execPath, [MAIN, ...args, '--quiet']).stdout;

export const scan = (file: string): string => execute(process.execPath, [beside('scan.mjs'), file]).stdout;

/** One run of a build of the command. */
export function measured(main: string, args: string[]): { seconds: number; megabytes: number } {
  const start = performance.now();
  const { stderr } = execute(process.execPath, ['--require', beside('peak.cjs'), main, ...args]);
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: (1024 * Number(stderr.trimEnd().split('\n').pop())) / 1e6,
  };
}

export const peakMegabytes = (...args: string[]): number => measured(MAIN, args).megabytes;
