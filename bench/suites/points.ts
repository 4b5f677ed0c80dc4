import assert from 'node:assert/strict';
import { fermatWeber } from '../../dist/index.js';
import { Random } from '../../dist/random.js';
import { hasLemon, lemonOnTransport } from '../lemon.js';
import { atLeast, table } from '../table.js';
import { race } from '../timing.js';

export function points(): void {
  const columns = [
    'Points x coordinates',
    'Dimension',
    'native, ms',
    'lemon, ms',
    'lemon / native',
    "LEMON's solve alone, ms",
  ];
  const row = table('points: fermatWeber() on uniform whole numbers below a million', columns);
  for (const [count, size] of [
    [1000, 1000],
    [100_000, 10],
  ]) {
    const random = new Random(1);
    const matrix = Array.from({ length: count }, () => Array.from({ length: size }, () => random.below(1e6)));
    const { median, dimension } = fermatWeber(matrix, { engine: 'native' });
    const other = (): void =>
      assert.deepEqual(fermatWeber(matrix, { engine: hasLemon ? 'lemon' : 'typescript' }).median, median);
    const [native, dense] = race([() => fermatWeber(matrix, { engine: 'native' }), other], { rounds: 3 });
    const lemon = hasLemon ? dense : Number.NaN;
    const profits = new Float64Array(count * size).map((_, at) => matrix[at % count][Math.floor(at / count)]);
    const solve = lemonOnTransport({
      profits,
      supply: new Float64Array(count).fill(size),
      demand: new Float64Array(size).fill(count),
    });
    row(`${count} x ${size}`, dimension, native, lemon, atLeast(lemon / native, 2), solve);
  }
}
