import { mkdirSync, writeFileSync } from 'node:fs';
import { gcd } from '../../dist/fraction.js';
import { consensus } from '../../dist/index.js';
import { contest } from '../contest.js';
import { hasLemon } from '../lemon.js';
import { drawSweep } from '../sweep-figure.js';
import { atMost, table } from '../table.js';
import { middle, race } from '../timing.js';
import { paperTrees } from '../workloads.js';

const COUNTS = [50, 100, 150, 200, 250, 300];
const FIGURE = 'bench/results/figure-8.svg';

function tableThree(): void {
  const row = table(
    "paper: Table 3's grid, in ms as native / typescript / lemon / native's solve and proof / LEMON's solve alone",
    ['Leaves', 'Input', ...COUNTS.map((count) => `${count} trees`)],
  );
  contest(paperTrees(50, 10).trees, { milliseconds: 200 }, 1);
  for (const leaves of [5, 10, 15, 20, 25]) {
    const cells = COUNTS.map((count) => {
      const { trees } = paperTrees(count, leaves);
      const { native, typescript, proven, lemon } = contest(trees, { milliseconds: 20 }, 15);
      const [call] = hasLemon
        ? race([() => consensus(trees, { engine: 'lemon' })], { milliseconds: 20 })
        : [Number.NaN];
      const shown = [native, typescript, call, proven, lemon].map((time) => Number(time.toPrecision(2)) || 'absent');
      return `${shown.join(' / ')}${proven > lemon ? ' (MISSED)' : ''}`;
    });
    row(`${leaves}`, paperTrees(1, leaves).source, ...cells);
  }
}

function figureEight(): void {
  const sweep = Array.from({ length: 300 }, (_, k) =>
    contest(paperTrees(k + 1, 25).trees, { rounds: 5, milliseconds: 3 }, 3),
  );
  mkdirSync('bench/results', { recursive: true });
  writeFileSync(FIGURE, `${drawSweep(sweep)}\n`);
  const row = table(`paper: Figure 8's sweep (${FIGURE}), where gcd(m, N) is 50 or more`, [
    'Trees',
    'gcd',
    'native, ms',
    'Against its ten neighbours',
  ]);
  for (const [k, { native }] of sweep.entries()) {
    const common = Number(gcd(BigInt(k + 1), 300n));
    if (common < 50) continue;
    const from = Math.min(k - 5, sweep.length - 11);
    row(k + 1, common, native, atMost(native / middle(sweep.slice(from, from + 11).map((times) => times.native)), 2));
  }
}

export function paper(): void {
  tableThree();
  figureEight();
  console.log('\nOn another machine (Core i5-4590), the paper reports more than 380 s for 300 trees on 25 leaves.');
}
