// Runs on installation: use the prebuild, else compile, else leave the TypeScript engine. It never fails.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** @param {string} path @returns {string} */
const inPackage = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** @param {string[]} args @param {'ignore' | 'inherit'} stdio @returns {boolean} */
const succeeds = (args, stdio) => spawnSync(process.execPath, args, { stdio }).status === 0;

// A checkout always compiles, since its sources may be newer than a prebuild left by `npm pack`.
const prebuild = inPackage(`prebuilds/${process.platform}-${process.arch}/tropical_median.node`);
const usable = !existsSync(inPackage('lib')) && succeeds(['-e', 'require(process.argv[1])', prebuild], 'ignore');
if (!usable && !succeeds([inPackage('scripts/build-addon.mjs')], 'inherit')) {
  console.error(
    'tropical-median: the addon was not built, so the slower TypeScript engine will run. ' +
      'Install Python and a C++17 compiler, then run "npx tropical-median doctor --build".',
  );
}
