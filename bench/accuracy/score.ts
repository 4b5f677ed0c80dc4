import { cladesOf, pruned, type Tree, taxaOf } from '../tree.js';

export interface Score {
  falseClades: number;
  missedClades: number;
  /** The mean over the true clades, as a percentage of the true root's age. */
  ageError: number;
}

/** On the true tree's taxa alone. A clade's age in the summary is that of its common ancestor there. */
export function score(summary: Tree, truth: Tree): Score {
  const taxa = new Set(taxaOf(truth));
  const expected = cladesOf(truth);
  const [wanted, found] = [expected, cladesOf(pruned(summary, (taxon) => taxa.has(taxon)) as Tree)].map(
    (clades) => new Set(clades.map((clade) => clade.taxa.join())),
  );
  const nodes = cladesOf(summary).map(({ taxa: members, age }) => ({ members: new Set(members), age }));
  const errors = expected.map((clade) => {
    const ancestor = nodes.findLast(({ members }) => clade.taxa.every((taxon) => members.has(taxon)));
    return Math.abs((ancestor?.age as number) - clade.age);
  });
  return {
    falseClades: [...found].filter((clade) => !wanted.has(clade)).length,
    missedClades: [...wanted].filter((clade) => !found.has(clade)).length,
    ageError: (100 * errors.reduce((a, b) => a + b)) / errors.length / expected[0].age,
  };
}
