import { provenSamples, provenTrees } from '../../proof/solve.js';
import type { MethodContext, Summariser } from './method.js';

/** Without estimates, the first weighting has every tree, and later ones start from its shift. */
export function median({ sample: { forest }, solver }: MethodContext): Summariser {
  let last: Float64Array | undefined;
  return (weightings, near) => {
    const proofs =
      near || last
        ? provenSamples(solver, forest, weightings, near ?? weightings.map(() => last as Float64Array))
        : [provenTrees(solver, forest, weightings[0])];
    if (!near) last ??= proofs[0].set.shift;
    return proofs.map((proof) => ({ tree: proof.tree, proof }));
  };
}
