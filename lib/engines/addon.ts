import { type Control, memoryFailure } from '../control.js';
import { type ErrorCode, failure, TropicalMedianError } from '../errors.js';
import { host } from '../host.js';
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

export type Loading = { addon: Addon; path: string } | { addon?: undefined; reason: string; buildable: boolean };

export function activeKernels(addon: Addon): string {
  const named = host.setting('TROPICAL_MEDIAN_SIMD') || addon.kernels[0];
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
