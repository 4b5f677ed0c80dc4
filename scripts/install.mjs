// Runs on installation: use the prebuild, else compile, else leave the TypeScript engine. It never fails.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** @param {string} path @returns {string} */
const inPackage = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** @param {string[]} args @param {'ignore' | 'inherit'} stdio @returns {boolean} */
const succeeds = (args, stdio) => spawnSync(process.execPath, args, { stdio }).status === 0;

/** @param {string} addon @returns {boolean} */
const loads = (addon) => succeeds(['-e', 'require(process.argv[1])', inPackage(addon)], 'ignore');

/** npx runs this script too, and should not compile what is up to date. @param {string} addon @returns {boolean} */
function isFresh(addon) {
  const sources = [
    'binding.gyp',
    ...readdirSync(inPackage('native'), { recursive: true }).map((name) => `native/${name}`),
  ];
  return (
    loads(addon) && sources.every((path) => statSync(inPackage(path)).mtimeMs < statSync(inPackage(addon)).mtimeMs)
  );
}

// A fresh checkout has no command yet, and its build does this.
succeeds(['-e', 'require(process.argv[1]).storeCompiled()', inPackage('dist/command.cjs')], 'ignore');

// In a checkout the sources may be newer than a prebuild left by `npm pack`.
const usable = existsSync(inPackage('lib'))
  ? isFresh('build/Release/tropical_median.node')
  : loads(`prebuilds/${process.platform}-${process.arch}/tropical_median.node`);
if (!usable && !succeeds([inPackage('scripts/build-addon.mjs')], 'inherit')) {
  console.error(
    'tropical-median: the addon was not built, so the slower TypeScript engine will run. ' +
      'Install Python and a C++17 compiler, then run "npx tropical-median doctor --build".',
  );
}
