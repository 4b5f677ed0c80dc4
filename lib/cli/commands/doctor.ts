import { spawnSync } from 'node:child_process';
import type { Command } from 'commander';
import { FORMAT_VERSION } from '../../consensus/result.js';
import { engineReport } from '../../engines/select.js';
import { failure } from '../../errors.js';
import { writeJson } from '../../formats/tables/json-writer.js';
import { nodeHost } from '../../node/host.js';
import { packageFile } from '../../node/package-files.js';
import { VERSION } from '../../version.js';
import { standardOutput } from '../files.js';
import { addExamples, addFlags, formatFlag, toggle } from '../flags.js';

function build(): void {
  const script = packageFile('scripts/build-addon.mjs') as string;
  if (spawnSync(process.execPath, [script], { stdio: ['ignore', 2, 2] }).status === 0) return;
  throw failure(
    'ENGINE_UNAVAILABLE',
    'the addon did not build. It needs Python 3, make and a C++17 compiler; the messages above say what is missing.',
  );
}

function describeSimd(simd: ReturnType<typeof engineReport>['simd']): string {
  if (!simd) return 'none, because the addon is not loaded';
  if (simd.active !== simd.supported[0])
    return `${simd.active}, because TROPICAL_MEDIAN_SIMD asks for it (fastest here: ${simd.supported[0]})`;
  const absent = ['avx512', 'avx2'].filter((name) => !simd.supported.includes(name));
  return absent.length > 0 ? `${simd.active} (no ${absent.join(' or ')} on this processor or compiler)` : simd.active;
}

async function run(flags: { build?: boolean; format?: string }): Promise<void> {
  if (flags.build) build();
  const system = { version: VERSION, node: process.versions.node, platform: `${process.platform}-${process.arch}` };
  const report = engineReport(nodeHost);
  if (flags.format === 'json')
    return standardOutput(writeJson({ formatVersion: FORMAT_VERSION, ...system, ...report }));
  return standardOutput([
    `tropical-median ${system.version} on Node ${system.node}, ${system.platform}\n`,
    ...Object.entries(report.engines).map(
      ([name, { reason }]) => `Engine ${name}: ${reason ? `not available, because ${reason}` : 'available'}\n`,
    ),
    `Default engine: ${report.engines.native.available ? 'native' : 'typescript'}\n`,
    `Vector instructions: ${describeSimd(report.simd)}\n`,
    `Addon: ${report.addon ?? 'none'}\n`,
  ]);
}

export function define(command: Command): void {
  command
    .description('Shows which engines and vector instructions are active, and why the others are not.')
    .action(run);
  addFlags(command, { Options: [toggle('--build', 'compile the addon first'), formatFlag(['text', 'json'])] });
  addExamples(command, 'doctor', 'doctor --build');
}
