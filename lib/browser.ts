import './browser/host.js';

export { consensusAsync } from './browser/async.js';
export { inspectTrees, readTrees } from './browser/read.js';
export * from './core.js';
