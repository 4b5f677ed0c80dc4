import { Random } from '../random.js';
import { ranked } from '../trees/grid-tree.js';
import type { TreeNode } from '../trees/nodes.js';
import type { Shape } from '../trees/shape.js';
import type { Job, Summariser } from './methods/method.js';
import { CladeScanner } from './scanner.js';

/** Replicates for each thread in one call of the engine. */
const BATCH = 5;

/** Each replicate draws as many trees as there are, in proportion to weight. The counts are its weights. */
export function addBootstrap(
  nodes: TreeNode[],
  shape: Shape,
  summarise: Summariser,
  { sample, solver }: Job,
  replicates: number,
  seed: number,
): void {
  const { values } = sample.weights;
  const draw = new Random(seed).sampler(values);
  const scanner = new CladeScanner(shape, { asWritten: false, unrooted: false });
  const hits = new Int32Array(nodes.length);
  for (let done = 0; done < replicates; ) {
    solver.control.poll({ stage: 'bootstrap', done, total: replicates });
    const weightings = Array.from({ length: Math.min(replicates - done, BATCH * solver.control.threads) }, () => {
      const counts = new Float64Array(values.length);
      for (let k = 0; k < counts.length; k++) counts[draw()]++;
      return counts;
    });
    for (const { tree } of summarise(weightings)) {
      scanner.scan({ ...ranked(tree), levels: new Uint16Array(0) });
      for (const id of hits.keys()) hits[id] += scanner.present[id];
    }
    done += weightings.length;
  }
  for (const [id, node] of nodes.entries()) if (node.children.length > 0) node.bootstrap = hits[id] / replicates;
}
