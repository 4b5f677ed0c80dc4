// What the build does after tsc.
import { writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

/** A script for the browser, as text that may stand inside a script element. @param {string} entry @returns {string} */
function scriptOf(entry) {
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    target: 'es2022',
  });
  return outputFiles[0].text;
}

writeFileSync(
  'dist/report/page-script.js',
  `export const PAGE_SCRIPT = ${JSON.stringify(scriptOf('web/report-script.ts'))};\n`,
);

// Loading the command's modules one by one takes Node longer than a small consensus does. A module in the bundle
// still runs only when it is first imported.
buildSync({
  entryPoints: ['dist/cli/main.js'],
  outfile: 'dist/command.cjs',
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  define: { 'import.meta.url': 'bundleUrl' },
  banner: {
    js: "'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__dirname + '/cli/main.js').href;",
  },
});
