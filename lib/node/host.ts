import { availableParallelism, totalmem } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { bind } from '../engines/addon.js';
import { useHost } from '../host.js';
import { loadAddon } from './addon.js';
import { gunzip, gunzipStream } from './gunzip.js';
import { lazyRequire } from './package-files.js';

useHost({
  processors: availableParallelism,
  memoryBytes: () => Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY),
  heapBytes: () => (lazyRequire('node:v8') as typeof import('node:v8')).getHeapStatistics().total_available_size,
  loadAddon,
  pathSums(problem, control) {
    const { addon } = loadAddon();
    return addon && bind(addon, 'native', addon.pathSums)(problem, control);
  },
  setting: (name) => process.env[name],
  searchable: (bytes) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength),
  gunzip,
  gunzipStream,
  pause: () => setImmediate(),
});
