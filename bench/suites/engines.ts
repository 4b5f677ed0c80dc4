import { WORKLOADS } from '../../dist/trees/simulate.js';
import { contest } from '../contest.js';
import { atLeast, atMost, table } from '../table.js';
import { treesOf } from '../workloads.js';

export function engines(): void {
  const row = table('engines: consensus() at 300 x 300', [
    'Workload',
    'native, ms',
    'typescript, ms',
    'Dense LEMON, ms',
    'LEMON / native',
    'typescript / native',
  ]);
  for (const kind of WORKLOADS) {
    const { native, typescript, lemon } = contest(treesOf(kind, 300, 300), { rounds: 7, milliseconds: 200 }, 1);
    row(kind, native, typescript, lemon, atLeast(lemon / native, 500), atMost(typescript / native, 10));
  }
}
