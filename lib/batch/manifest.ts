// The jobs of a batch, from a manifest or from a list of files.

import { existsSync } from 'node:fs';
import { basename, dirname, relative, resolve } from 'node:path';
import { checkJobOptions } from '../api/conflicts.js';
import type { JobOptions } from '../api/job-options.js';
import { jobRules } from '../api/options.js';
import { type ErrorRecord, failure, printable, quote, toRecord, toTyped } from '../errors.js';
import { splitNames } from '../formats/tables/lists.js';
import { readText } from '../node/lists.js';
import { anObject, checkArgument, either, names, rule } from '../options.js';
import type { Store } from './store.js';
import { checkId, filesInOptions, hashOf, isNameList, stemOf, toId } from './task.js';

/** A job as it was asked for, with absolute paths. One with an `error` cannot run. */
export interface Entry {
  id: string | null;
  inputs: string[];
  options: JobOptions;
  error?: ErrorRecord;
}

/** Makes the files that the options name absolute. */
export function withAbsolutePaths(options: JobOptions, folder: string): JobOptions {
  const files = filesInOptions(options).map(([name, value]) => {
    const path = resolve(folder, value);
    return [name, isNameList(name, value, path) ? splitNames(value) : path];
  });
  return { ...options, ...Object.fromEntries(files) };
}

/** Some file systems take names that differ by case or by Unicode form for one. */
const folded = (id: string): string => stemOf(id).normalize('NFC').toLowerCase();

const anId = rule('a string or a number', (value) => typeof value === 'string' || Number.isFinite(value));
const somePaths = either(
  rule('a path', (value) => typeof value === 'string'),
  names,
);

function parseLine(text: string): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    value = undefined;
  }
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
  throw failure(
    'BAD_JOB',
    'this line is not a JSON object. Write one job a line, such as {"id": "a", "inputs": ["a.nwk"]}.',
  );
}

/** The jobs of a manifest that is one JSON array, each as a line of its own. */
function linesOfArray(content: string, file: string): string[] {
  try {
    return (JSON.parse(content) as unknown[]).map((job) => JSON.stringify(job));
  } catch (error) {
    throw failure(
      'BAD_JOB',
      `this is not a valid JSON array (${printable((error as Error).message)}). Mend it, or write one job a line.`,
      { file },
    );
  }
}

/** Spreadsheets and shell scripts write numbers as strings. */
function withNumbers(options: Record<string, unknown>): JobOptions {
  const entries = Object.entries(options).map(([name, value]) => {
    const accepts = Object.hasOwn(jobRules, name) && jobRules[name as keyof JobOptions].accepts;
    const isNumber =
      accepts && typeof value === 'string' && value.trim() !== '' && !accepts(value) && accepts(Number(value));
    return [name, isNumber ? Number(value) : value];
  });
  return Object.fromEntries(entries) as JobOptions;
}

/** Paths count from the manifest's folder. A line's options replace the `defaults` of the same name. */
export async function readManifest(file: string, defaults: JobOptions): Promise<Entry[]> {
  const folder = dirname(resolve(file));
  const content = readText(file).replaceAll('\x1a', '');
  const isArray = /^\s*\[\s*[{\]]/.test(content);
  const lineOfId = new Map<string, number>();
  const read = (text: string, line: number): Entry => {
    const entry: Entry = { id: null, inputs: [], options: {} };
    try {
      const { id, inputs, options: nested = {}, ...flat } = parseLine(text);
      if (anId.accepts(id)) entry.id = String(id);
      if (somePaths.accepts(inputs)) entry.inputs = [inputs as string].flat().map((input) => resolve(folder, input));
      checkArgument('"id"', id, anId);
      checkId(String(id));
      const earlier = lineOfId.get(folded(String(id)));
      if (earlier)
        throw failure(
          'BAD_JOB',
          `${isArray ? 'job' : 'line'} ${earlier} has the id ${quote(String(id))} too, or one that differs only by case. Give each job its own.`,
        );
      lineOfId.set(folded(String(id)), line);
      checkArgument('"inputs"', inputs, somePaths);
      checkArgument('"options"', nested, anObject);
      entry.options = { ...defaults, ...withAbsolutePaths(withNumbers({ ...(nested as object), ...flat }), folder) };
      checkJobOptions(entry.options);
    } catch (error) {
      const { code, message } = toTyped(error);
      entry.error = toRecord(
        isArray ? failure(code, `job ${line}: ${message}`, { file }) : failure(code, message, { file, line }),
      );
    }
    return entry;
  };
  const lines = isArray ? linesOfArray(content, file) : content.split(/\r\n|\r|\n/);
  const entries = lines.flatMap((text, k) => (/^\s*(#|$)/.test(text) ? [] : [read(text, k + 1)]));
  if (entries.length === 0) throw failure('BAD_JOB', 'found no jobs. Write one JSON object a line.', { file });
  return entries;
}

/** One job a file, named after it. Files that would share a name each get a hash of their path as well. */
export function entriesOfFiles(files: readonly string[], options: JobOptions, store: Store): Entry[] {
  const paths = [...new Set(files.map((file) => resolve(file)))];
  const stems = paths.map((path) =>
    toId(
      basename(path)
        .replace(/\.gz$/i, '')
        .replace(/(?<=.)\.[^.]*$/, ''),
    ),
  );
  const uses = new Map<string, number>();
  for (const stem of stems) uses.set(folded(stem), (uses.get(folded(stem)) ?? 0) + 1);
  return paths.map((path, k) => {
    const stem = stems[k];
    const long = `${stem}-${hashOf(relative('.', path)).slice(0, 10)}`;
    // A name stays with the file that an earlier run gave it to.
    const owner = store.read(stem)?.inputs[0];
    const shared =
      (uses.get(folded(stem)) as number) > 1 || (owner !== undefined && existsSync(owner)) || store.read(long);
    return { id: shared && owner !== path ? long : stem, inputs: [path], options };
  });
}
