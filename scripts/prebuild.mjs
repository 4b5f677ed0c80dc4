// Builds the addon, with LEMON, and keeps it as this platform's prebuild. `npm pack` runs this.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync } from 'node:fs';

/** @param {string[]} args */
function run(...args) {
  if (spawnSync(process.execPath, args, { stdio: ['ignore', 2, 2] }).status !== 0) process.exit(1);
}

if (!existsSync('native/vendor/lemon')) run('scripts/vendor-lemon.mjs');
run('scripts/build-addon.mjs', '--', '-Dportable=true');
const folder = `prebuilds/${process.platform}-${process.arch}`;
mkdirSync(folder, { recursive: true });
copyFileSync('build/Release/tropical_median.node', `${folder}/tropical_median.node`);
