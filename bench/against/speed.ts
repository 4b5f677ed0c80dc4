import { WORKLOADS } from '../../dist/trees/simulate.js';
import { execute, MAIN } from '../processes.js';
import { atMost, table } from '../table.js';
import { race } from '../timing.js';
import { fileOf } from '../workloads.js';

export function sameSpeed(other: string): void {
  const row = table('speed: the median from file to tree', ['Workload', 'That commit, ms', 'This, times as long']);
  for (const [kind, size] of [['genes', 20] as const, ...WORKLOADS.map((name) => [name, 1000] as const)]) {
    const file = fileOf(kind, size, size);
    const [theirs, ours] = race(
      [other, MAIN].map((main) => () => execute(process.execPath, [main, file])),
      { rounds: 15 },
    );
    row(`${kind}, ${size} x ${size}`, theirs, atMost(ours / theirs, 1.03));
  }
}
