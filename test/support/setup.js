import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { afterEach } from 'vitest';

fc.configureGlobal({ seed: 20240229 });

// Most tests are synchronous, and the runner's own messages need a turn between them.
afterEach(() => setImmediate());
