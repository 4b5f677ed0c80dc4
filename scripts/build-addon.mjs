// Compiles the addon into build/. Arguments go to node-gyp.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** The project's own node-gyp, else the one inside npm. @returns {string | undefined} */
function findNodeGyp() {
  const own = (createRequire(import.meta.url).resolve.paths('node-gyp') ?? []).map((folder) =>
    join(folder, 'node-gyp'),
  );
  const bundled = ['../lib/node_modules', 'node_modules'].map((folder) =>
    join(dirname(process.execPath), folder, 'npm/node_modules/node-gyp'),
  );
  const scripts = [...own, ...bundled].map((folder) => join(folder, 'bin/node-gyp.js'));
  return [...scripts, process.env.npm_config_node_gyp ?? ''].find(existsSync);
}

// Without LEMON's headers the addon is built without that engine.
if (!existsSync(join(root, 'native/vendor/lemon')))
  spawnSync(process.execPath, [join(root, 'scripts/vendor-lemon.mjs')]);

const nodeGyp = findNodeGyp();
if (!nodeGyp) {
  console.error('tropical-median: node-gyp was not found. Install it with "npm install node-gyp".');
  process.exit(1);
}
// Headers installed beside Node save a download, which a machine without a network cannot make.
const prefix = join(dirname(process.execPath), '..');
const headers =
  !process.env.npm_config_nodedir && existsSync(join(prefix, 'include/node/common.gypi'))
    ? [`--nodedir=${prefix}`]
    : [];
const { status } = spawnSync(
  process.execPath,
  [nodeGyp, 'rebuild', '--jobs=max', '--loglevel=error', ...headers, ...process.argv.slice(2)],
  { cwd: root, stdio: ['ignore', 2, 2], env: { ...process.env, MAKEFLAGS: '-s' } },
);
process.exit(status ?? 1);
