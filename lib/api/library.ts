import { inspectSources } from '../analysis/inspect.js';
import { toUltrametric } from '../analysis/ultrametric.js';
import type { EngineHost } from '../engines/select.js';
import { engineReport } from '../engines/select.js';
import type { Source } from '../formats/read.js';
import { parsePoints } from '../formats/tables/points.js';
import type { Rules } from '../options.js';
import type { ReadOptions } from '../prepare/options.js';
import { readSources } from '../prepare/prepare.js';
import { fermatWeber } from '../tropical/fermat-weber.js';
import * as geometry from '../tropical/geometry.js';
import { symmetricFermatWeber } from '../tropical/symmetric-points.js';
import * as checked from './checked.js';
import { asyncRules, consensusRules, parseRules } from './options.js';
import type { PlanOptions } from './plan.js';
import { planSources } from './plan.js';
import { rewordError, rewordResult } from './wording.js';

/** A public function: its errors are typed, and they and its notices name options and not flags. */
export function forPrograms<Args extends unknown[], Result>(
  host: EngineHost,
  work: (host: EngineHost, ...args: Args) => Result,
): (...args: Args) => Result {
  const rethrow = (error: unknown): never => {
    throw rewordError(error);
  };
  return (...args) => {
    try {
      const result = work(host, ...args);
      return result instanceof Promise ? (result.then(rewordResult, rethrow) as Result) : rewordResult(result);
    } catch (error) {
      return rethrow(error);
    }
  };
}

/** The functions that every platform has. `sourcesOf` checks and opens that platform's files. */
export function libraryOn<Files>(host: EngineHost, sourcesOf: (files: Files) => Source[]) {
  const readRules: Rules<ReadOptions> = { ...parseRules, ...asyncRules };
  const reading = <Result>(read: (host: EngineHost, sources: Source[], options: ReadOptions) => Promise<Result>) =>
    forPrograms(host, async (_, files: Files, options: ReadOptions = {}) =>
      read(host, sourcesOf(files), checked.checkReading(options, readRules)),
    );
  return {
    readTrees: reading(readSources),
    inspectTrees: reading(inspectSources),
    planConsensus: forPrograms(host, async (_, files: Files, options: PlanOptions = {}) =>
      planSources(host, sourcesOf(files), checked.checkReading(options, { ...readRules, ...consensusRules })),
    ),
    parseTrees: forPrograms(host, checked.parseTrees),
    consensus: forPrograms(host, checked.consensus),
    symmetricConsensus: forPrograms(host, checked.symmetricConsensus),
    compareMethods: forPrograms(host, checked.compareMethods),
    clusterTrees: forPrograms(host, checked.clusterTrees),
    treeDistances: forPrograms(host, checked.treeDistances),
    formatResult: forPrograms(host, checked.formatResult),
    toUltrametric: forPrograms(host, toUltrametric),
    engineReport: forPrograms(host, engineReport),
    parsePoints: forPrograms(host, parsePoints),
    fermatWeber: forPrograms(host, fermatWeber),
    symmetricFermatWeber: forPrograms(host, symmetricFermatWeber),
    asymmetricDistance: forPrograms(host, geometry.asymmetricDistance),
    symmetricDistance: forPrograms(host, geometry.symmetricDistance),
    projectOntoHull: forPrograms(host, geometry.projectOntoHull),
    inHull: forPrograms(host, geometry.inHull),
    evenlySplits: forPrograms(host, geometry.evenlySplits),
  };
}
