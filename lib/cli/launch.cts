#!/usr/bin/env node
// Runs the command's bundle from V8's compiled form of it, which spares a tenth of a small run. The build and the
// installation store that form, for the Node that runs them. Any other Node compiles the bundle as usual.
import fs = require('node:fs');
import path = require('node:path');
import vm = require('node:vm');

const bundle = path.join(__dirname, 'command-bundle.cjs');
const cache = path.join(__dirname, `command-${process.platform}-${process.arch}-${process.version}.cache`);

function compile(cachedData?: Buffer): vm.Script {
  const source = `(function (require, __dirname) {${fs.readFileSync(bundle, 'utf8')}\n})`;
  return new vm.Script(source, { filename: bundle, cachedData });
}

const run = (script: vm.Script): void => script.runInThisContext()(require, __dirname);

/** V8 compiles a function at its first call, so this summarises an example first. It takes over the process. */
function storeCompiled(): void {
  const script = compile();
  process.argv = [process.execPath, __filename, path.join(__dirname, '../examples/genes.nwk'), '--quiet'];
  process.once('exit', () => {
    fs.writeFileSync(`${cache}.${process.pid}`, script.createCachedData());
    fs.renameSync(`${cache}.${process.pid}`, cache);
  });
  run(script);
}

export = { storeCompiled };

if (require.main === module) run(compile(fs.existsSync(cache) ? fs.readFileSync(cache) : undefined));
