// What this machine has. A test that needs more is skipped, visibly.
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { engineReport } from '../../dist/index.js';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const example = (name) => join(root, 'examples', name);

const folder = process.env.TROPICAL_MEDIAN_REFERENCE;
export const hasReference = Boolean(folder);
export const reference = (...path) => resolve(folder ?? '', ...path);
export const referenceJson = (...path) => (hasReference ? JSON.parse(readFileSync(reference(...path), 'utf8')) : []);

export const ENGINES = ['native', 'lemon', 'typescript'];
export const hasEngine = (name) => engineReport().engines[name].available;
export const availableEngines = ENGINES.filter(hasEngine);

export const findProgram = (name) =>
  process.env.PATH.split(delimiter)
    .map((place) => join(place, name))
    .find(existsSync);
