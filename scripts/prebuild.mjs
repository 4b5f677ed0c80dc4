// Builds the addon, with LEMON, as this platform's prebuild. `npm pack` runs this. A prebuild of the present sources
// stays as it is, so that what was tested is what is packed, and one of other sources is never packed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

/** @param {string[]} args */
function run(...args) {
  if (spawnSync(process.execPath, args, { stdio: ['ignore', 2, 2] }).status !== 0) process.exit(1);
}

/** The same on every platform, whatever its separators and line ends. @returns {string} */
function hashOfSources() {
  const names = readdirSync('native', { recursive: true }).map((name) => `native/${name}`.replaceAll('\\', '/'));
  const hash = createHash('sha256');
  for (const file of ['binding.gyp', ...names.filter((name) => /\.(cc|h)$/.test(name)).sort()])
    hash.update(readFileSync(file, 'latin1').replaceAll('\r', ''));
  return hash.digest('hex');
}

if (!existsSync('native/vendor/lemon')) run('scripts/vendor-lemon.mjs');
const sources = hashOfSources();
/** @param {string} folder @returns {boolean} */
const isCurrent = (folder) =>
  ['sources.sha256', 'tropical_median.node'].every((name) => existsSync(`${folder}/${name}`)) &&
  readFileSync(`${folder}/sources.sha256`, 'utf8') === sources;

const own = `prebuilds/${process.platform}-${process.arch}`;
mkdirSync(own, { recursive: true });
const stale = readdirSync('prebuilds')
  .map((name) => `prebuilds/${name}`)
  .filter((folder) => folder !== own && !isCurrent(folder));
if (stale.length > 0) {
  console.error(`prebuild: ${stale.join(', ')} came from other sources. Build again on that platform, or remove it.`);
  process.exit(1);
}
if (!isCurrent(own)) {
  run('scripts/build-addon.mjs', '--', '-Dportable=true');
  copyFileSync('build/Release/tropical_median.node', `${own}/tropical_median.node`);
  writeFileSync(`${own}/sources.sha256`, sources);
}
