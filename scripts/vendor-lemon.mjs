// Copies the LEMON headers that the `lemon` engine needs, with their licence, into native/vendor/.
// Usage: node scripts/vendor-lemon.mjs [FOLDER], where FOLDER holds lemon/network_simplex.h.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const vendor = fileURLToPath(new URL('../native/vendor', import.meta.url));
const named = process.argv[2];
const places = named
  ? [named, join(named, 'include'), dirname(named)]
  : ['/usr/include', '/usr/local/include', '/opt/homebrew/include'];

/** @param {string} message @returns {never} */
function fail(message) {
  console.error(`vendor-lemon: ${message}`);
  process.exit(1);
}

const include =
  places.find((place) => existsSync(join(place, 'lemon/network_simplex.h'))) ??
  fail(`no LEMON headers in ${places.join(', ')}. Install them (Debian: liblemon-dev) or name their folder.`);
const licence =
  ['LICENSE', '../LICENSE', '../share/doc/lemon/LICENSE', '../share/doc/liblemon-dev/copyright']
    .map((path) => join(include, path))
    .find(existsSync) ?? fail(`found no licence for the headers. Put LEMON's LICENSE file in ${include}.`);

/** @param {string} path @param {string | Buffer} content */
function put(path, content) {
  mkdirSync(dirname(join(vendor, path)), { recursive: true });
  writeFileSync(join(vendor, path), content);
}

const headers = new Set(['lemon/network_simplex.h', 'lemon/static_graph.h']);
rmSync(vendor, { recursive: true, force: true });
for (const header of headers) {
  const text = readFileSync(join(include, header), 'utf8');
  for (const [, needed] of text.matchAll(/^\s*#\s*include\s*<(lemon\/[^>]+)>/gm)) {
    if (needed !== 'lemon/config.h' && existsSync(join(include, needed))) headers.add(needed);
  }
  put(header, text);
}
// The installed config.h describes one machine's solvers and threads. The tarball must build on any.
put('lemon/config.h', '#define LEMON_HAVE_LONG_LONG 1\n');
put('LICENSE', readFileSync(licence));
console.error(`vendor-lemon: copied ${headers.size} headers from ${include}`);
