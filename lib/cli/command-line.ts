// Writes a command that a shell will run as it stands.

import { readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { shellWord } from '../options.js';

/** With more files than this, a pattern stands for them if there is one. */
const FILES_NAMED = 5;

/** cmd.exe knows no single quotes. */
const quoted = (word: string): string =>
  process.platform !== 'win32'
    ? shellWord(word)
    : /^[\w%+./\\:=-]+$/.test(word)
      ? word
      : `"${word.replaceAll('"', '""')}"`;

/** FOLDER/START*END, if that matches just these files. */
function patternOf(files: string[]): string | undefined {
  const folder = dirname(files[0]);
  const names = files.map((file) => basename(file));
  const shared = (words: string[]): string =>
    words.reduce((a, b) => a.slice(0, a.split('').findIndex((letter, k) => letter !== b[k]) >>> 0));
  const reversed = (word: string): string => [...word].reverse().join('');
  const start = shared(names);
  const end = reversed(shared(names.map((name) => reversed(name.slice(start.length)))));
  if (files.some((file) => dirname(file) !== folder)) return undefined;
  const matches = readdirSync(folder).filter(
    (name) => name.startsWith(start) && name.endsWith(end) && (start || !name.startsWith('.')),
  );
  const head = `${folder === '.' ? '' : `${folder}/`}${start}`;
  return String(matches.sort()) === String(names.sort()) ? `${head && quoted(head)}*${end && quoted(end)}` : undefined;
}

export function commandLine(files: string[], words: string[]): string {
  const flags = words.map(quoted);
  const pattern = files.length > FILES_NAMED ? patternOf(files) : undefined;
  return ['tropical-median', ...(pattern ? [pattern] : files.length > 0 ? files.map(quoted) : ['-']), ...flags].join(
    ' ',
  );
}
