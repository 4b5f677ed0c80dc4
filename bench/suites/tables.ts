import assert from 'node:assert/strict';
import { type EngineName, fermatWeber, symmetricFermatWeber, type TreeSet, toUltrametric } from '../../dist/index.js';
import { hasLemon } from '../lemon.js';
import { table } from '../table.js';
import { race } from '../timing.js';
import { paperTrees } from '../workloads.js';

const COUNTS = [2, 3, 4, 5, 6, 7, 8, 9, 10];

const vectorsOf = (trees: TreeSet): number[][] =>
  Array.from({ length: trees.count }, (_, i) =>
    toUltrametric(trees, i).flatMap((distances, a) => distances.slice(a + 1)),
  );

function grid(title: string, facetsOf: (points: number[][], engine: EngineName) => number[][]): void {
  const row = table(title, ['Leaves', 'Input', ...COUNTS.map((count) => `${count} trees`)]);
  for (let leaves = 4; leaves <= 10; leaves++) {
    const cells = COUNTS.map((count) => {
      const points = vectorsOf(paperTrees(count, leaves).trees);
      assert.deepEqual(facetsOf(points, 'native'), facetsOf(points, hasLemon ? 'lemon' : 'typescript'));
      return Number(race([() => facetsOf(points, 'native')], { rounds: 3, milliseconds: 10 })[0].toPrecision(2));
    });
    row(leaves, paperTrees(1, leaves).source, ...cells);
  }
}

export function tables(): void {
  grid("tables: Table 1's grid, all bounds of the symmetric set, in ms", (points, engine) =>
    symmetricFermatWeber(points, { engine }).bounds(),
  );
  grid("tables: Table 2's grid, all bounds of the asymmetric set, in ms", (points, engine) =>
    fermatWeber(points, { engine }).bounds(),
  );
  console.log("\nOn another machine (unstated), the authors' scripts take 27.3 s and 0.58 s for 10 trees on 6 leaves.");
}
