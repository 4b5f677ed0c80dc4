import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type Control, memoryFailure } from '../control.js';
import { type ErrorCode, failure, TropicalMedianError } from '../errors.js';
import { lazyRequire, packageFile } from '../package-files.js';
import type { Engine, Envelope, Shift, Solution, TransportProblem, TreeProblem, TreeSolution } from './engine.js';

interface Settings extends Control {
  lemon: boolean;
  kernels: string;
}

/** What native/addon.cc exports. */
export interface Addon {
  /** The instruction sets that this processor runs, fastest first. */
  kernels: string[];
  hasLemon: boolean;
  solveTrees(problem: TreeProblem, settings: Settings): TreeSolution;
  solveTransport(problem: TransportProblem, settings: Settings): Solution;
  treeAt(problem: TreeProblem & Shift, settings: Settings): Envelope;
}

export type Loading = { addon: Addon; path: string } | { addon?: undefined; reason: string };

let loading: Loading | undefined;

function load(): Loading {
  const places = ['build/Release', `prebuilds/${process.platform}-${process.arch}`];
  const override = process.env.TROPICAL_MEDIAN_ADDON;
  const paths = override
    ? [override]
    : places.map((place) => fileURLToPath(packageFile(`${place}/tropical_median.node`)));
  const reasons: string[] = [];
  for (const path of paths.filter(existsSync)) {
    try {
      const addon = lazyRequire(path) as Addon;
      if (typeof addon.solveTrees === 'function') return { addon, path };
      reasons.push(`${path} is another module`);
    } catch (error) {
      reasons.push(`the addon does not load (${String((error as Error).message).split('\n')[0]})`);
    }
  }
  const absent = override
    ? `TROPICAL_MEDIAN_ADDON names ${override}, which does not exist`
    : `no addon is built for ${process.platform}-${process.arch}`;
  return { reason: reasons.join('; ') || absent };
}

export function loadAddon(): Loading {
  loading ??= load();
  return loading;
}

export function activeKernels(addon: Addon): string {
  const named = process.env.TROPICAL_MEDIAN_SIMD || addon.kernels[0];
  if (addon.kernels.includes(named)) return named;
  throw failure(
    'ENGINE_UNAVAILABLE',
    `TROPICAL_MEDIAN_SIMD must be one of ${addon.kernels.join(', ')} on this processor.`,
  );
}

export function addonEngine(addon: Addon, name: 'native' | 'lemon'): Engine {
  const bind =
    <Problem, Result>(call: (problem: Problem, settings: Settings) => Result) =>
    (problem: Problem, control: Control): Result => {
      try {
        return call(problem, { ...control, lemon: name === 'lemon', kernels: activeKernels(addon) });
      } catch (error) {
        if (error instanceof TropicalMedianError) throw error;
        const { code = 'INTERNAL', message } = error as { code?: ErrorCode; message: string };
        if (code !== 'MEMORY_LIMIT') throw failure(code, `the ${name} engine stopped: ${message}.`);
        if (!message) throw failure(code, 'the machine ran out of memory. Use fewer trees (--thin).');
        const remedy = name === 'lemon' ? 'The lemon engine forms the dense problem: use --engine native.' : undefined;
        throw memoryFailure(Number(message), control.maxBytes, remedy);
      }
    };
  return {
    name,
    solveTrees: bind(addon.solveTrees),
    solveTransport: bind(addon.solveTransport),
    treeAt: bind(addon.treeAt),
  };
}
