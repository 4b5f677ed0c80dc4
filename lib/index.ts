import './node/host.js';

export * from './core.js';
export { consensusAsync } from './node/async.js';
export { inspectTrees, readTrees } from './node/read.js';
export { renderFigure } from './node/render.js';
