import type { Solver } from '../engines/select.js';
import { Random } from '../random.js';
import { ranked } from '../trees/grid-tree.js';
import type { TreeNode } from '../trees/nodes.js';
import type { Shape } from '../trees/shape.js';
import { CladeScanner } from './clades.js';
import { centreOf } from './methods.js';
import type { Method } from './options.js';
import { type Sample, subSample } from './sample.js';

export interface Resampling {
  method: Method;
  replicates: number;
  seed: number;
}

/** Each replicate draws as many trees as there are, in proportion to weight. The counts are its weights. */
export function addBootstrap(
  nodes: TreeNode[],
  shape: Shape,
  sample: Sample,
  solver: Solver,
  { method, replicates, seed }: Resampling,
): void {
  const draw = new Random(seed).sampler(sample.weights.values);
  const scanner = new CladeScanner(shape);
  const hits = new Int32Array(nodes.length);
  for (let done = 0; done < replicates; done++) {
    solver.control.poll({ stage: 'bootstrap', done, total: replicates });
    const counts = new Float64Array(sample.weights.values.length);
    for (let k = 0; k < counts.length; k++) counts[draw()]++;
    const drawn = Array.from(counts.keys()).filter((tree) => counts[tree] > 0);
    const replicate = subSample(
      sample,
      drawn,
      counts.filter((count) => count > 0),
    );
    scanner.scan(ranked(centreOf(replicate, method, solver).tree));
    for (const id of scanner.innerNodes) hits[id] += scanner.present[id];
  }
  for (const id of scanner.innerNodes) nodes[id].bootstrap = hits[id] / replicates;
}
