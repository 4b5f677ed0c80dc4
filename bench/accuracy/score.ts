import { cladesOf, pruned, type Tree, taxaOf } from '../tree.js';

export interface Score {
  falseClades: number;
  missedClades: number;
  /** The mean over the true clades, as a percentage of the true root's age. */
  ageError: number;
}

/** On the true tree's taxa alone. A clade's age in the summary is that of its common ancestor there. */
export function score(summary: Tree, truth: Tree, unrooted = false): Score {
  const taxa = new Set(taxaOf(truth));
  const expected = cladesOf(truth);
  const sideOf = (clade: string[]): string[] =>
    unrooted && clade.includes(expected[0].taxa[0])
      ? expected[0].taxa.filter((taxon) => !clade.includes(taxon))
      : clade;
  const isInformative = ({ length }: string[]): boolean => length > 1 && length < taxa.size - Number(unrooted);
  const [wanted, found] = [expected, cladesOf(pruned(summary, (taxon) => taxa.has(taxon)) as Tree)].map(
    (clades) =>
      new Set(
        clades
          .map((clade) => sideOf(clade.taxa))
          .filter(isInformative)
          .map(String),
      ),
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
