import { WORKLOADS } from '../../dist/trees/simulate.js';
import { contest } from '../contest.js';
import { atLeast, atMost, table } from '../table.js';
import { treesOf } from '../workloads.js';

export function engines(): void {
  const row = table('engines: consensus() at 300 x 300', [
    'Workload',
    'native, ms',
    'typescript, ms',
    'Solve and proof, ms',
    'Dense LEMON, ms',
    'LEMON / native',
    'LEMON / solve and proof',
    'typescript / native',
  ]);
  for (const kind of WORKLOADS) {
    const { native, typescript, proven, lemon } = contest(treesOf(kind, 300, 300), { rounds: 7, milliseconds: 200 }, 1);
    row(
      kind,
      native,
      typescript,
      proven,
      lemon,
      atLeast(lemon / native, 500),
      atLeast(lemon / proven, 500),
      atMost(typescript / native, 10),
    );
  }
}
