import { type Control, controlOf, type Poll, type ResourceOptions, resourceRules } from '../control.js';
import { failure, type Notice } from '../errors.js';
import type { Host } from '../host.js';
import { oneOf, type Rules } from '../options.js';
import type { Loading } from './addon.js';
import { type Addon, activeKernels, addonEngine } from './addon.js';
import { ENGINES, type Engine, type EngineName } from './engine.js';
import { typescriptEngine } from './typescript/engine.js';

export interface EngineHost extends Host {
  loadAddon(): Loading;
}

export interface EngineOptions extends ResourceOptions {
  /** Default: native, or typescript if the addon cannot load. */
  engine?: EngineName;
}

export const engineRules: Rules<EngineOptions> = { engine: oneOf(ENGINES), ...resourceRules };

const BUILD = 'run "npx tropical-median doctor --build"';

/** Why an engine cannot run, with the remedy. */
function obstacle(host: EngineHost, name: EngineName): string | undefined {
  if (name === 'typescript') return undefined;
  const loading = host.loadAddon();
  if (!loading.addon)
    return `${loading.reason}.${loading.buildable ? ` Install Python and a C++17 compiler, then ${BUILD}.` : ''}`;
  if (name === 'native' || loading.addon.hasLemon) return undefined;
  return `the addon was built without LEMON's headers. Install them (Debian: liblemon-dev), then ${BUILD}.`;
}

/** An engine with the resources that it may use. */
export interface Solver {
  engine: Engine;
  control: Control;
  notices: Notice[];
}

export function solverFor(host: EngineHost, options: EngineOptions, poll?: Poll): Solver {
  const control = controlOf(host, options, poll);
  const name = options.engine ?? 'native';
  if (name === 'typescript') return { engine: typescriptEngine, control, notices: [] };
  const reason = obstacle(host, name);
  if (!reason) return { engine: addonEngine(host.loadAddon().addon as Addon, name), control, notices: [] };
  if (options.engine) throw failure('ENGINE_UNAVAILABLE', `the ${name} engine is not available: ${reason}`);
  if ('expected' in host.loadAddon()) return { engine: typescriptEngine, control, notices: [] };
  const message = `using the slower typescript engine, because ${reason}`;
  return { engine: typescriptEngine, control, notices: [{ code: 'ENGINE_FALLBACK', message }] };
}

export interface EngineReport {
  engines: Record<EngineName, { available: boolean; reason?: string }>;
  /** The path of the addon in use, or null. */
  addon: string | null;
  /** The vector instructions in use, and all that the addon has for this processor. */
  simd: { active: string; supported: string[] } | null;
}

/** Tells which engines can run here, and why the others cannot. */
export function engineReport(host: EngineHost): EngineReport {
  const loading = host.loadAddon();
  const entries = ENGINES.map((name) => {
    const reason = obstacle(host, name);
    return [name, reason ? { available: false, reason } : { available: true }];
  });
  return {
    engines: Object.fromEntries(entries) as EngineReport['engines'],
    addon: loading.addon ? loading.path : null,
    simd: loading.addon ? { active: activeKernels(loading.addon, host), supported: [...loading.addon.kernels] } : null,
  };
}
