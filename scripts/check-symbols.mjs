// Fails if a Linux addon needs newer system libraries than Node 20 does, which runs on RHEL 8.
// Usage: node scripts/check-symbols.mjs ADDON
import { execFileSync } from 'node:child_process';

/** Node itself stops at GCC_3.4, but the libgcc beside any of its libstdc++ has GCC_4.2. @type {Record<string, string>} */
const NEWEST = { GLIBC: '2.28', GLIBCXX: '3.4.21', CXXABI: '1.3.9', GCC: '4.2.0' };

const needs = [
  ...execFileSync('readelf', ['--version-info', process.argv[2]], { encoding: 'utf8' }).matchAll(
    / (GLIBC|GLIBCXX|CXXABI|GCC)_(\S+)/g,
  ),
];
const newer = needs.filter(
  ([, library, version]) => version.localeCompare(NEWEST[library], 'en', { numeric: true }) > 0,
);
if (needs.length === 0 || newer.length > 0) {
  console.error(`${process.argv[2]} needs${newer.map(([need]) => need).join('') || ' nothing, so it is no addon'}`);
  process.exit(1);
}
