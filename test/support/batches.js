import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { simulated } from './trees.js';

export const jsonLines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

export const summaryOf = (cwd, out = 'out') =>
  readFileSync(join(cwd, out, 'summary.jsonl'), 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

/** The content of every visible file of an output folder, by name. */
export function outputsOf(cwd, out = 'out') {
  const names = existsSync(join(cwd, out)) ? readdirSync(join(cwd, out)).filter((name) => !name.startsWith('.')) : [];
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(cwd, out, name), 'utf8')]));
}

export const resultCount = (cwd) => Object.keys(outputsOf(cwd)).filter((name) => name.endsWith('.nwk')).length;

/** Files for a batch whose jobs are long enough to be interrupted. */
export function slowJobs(count) {
  const jobs = Array.from({ length: count }, (_, k) => ({
    id: `job${k}`,
    inputs: ['trees.nwk'],
    bootstrap: 200,
    seed: k,
  }));
  return { 'trees.nwk': simulated('genes', 60, 30), 'jobs.jsonl': jsonLines(jobs) };
}
