// Joins the compiled command into one CommonJS file, since loading its modules one by one takes Node
// longer than a small consensus does. A module in the bundle still runs only when it is first imported.
import { buildSync } from 'esbuild';

buildSync({
  entryPoints: ['dist/cli/main.js'],
  outfile: 'dist/command.cjs',
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: "'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
});
