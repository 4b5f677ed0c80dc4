import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { consensus, fermatWeber, parseTrees, symmetricFermatWeber } from '../../dist/index.js';
import { run } from '../support/command.js';
import { ENGINES, hasEngine, hasReference, reference, referenceJson } from '../support/environment.js';
import { expectSameTree } from '../support/trees.js';

function treesOf({ text, file, burnin, first }) {
  const content = text ?? readFileSync(reference('data', file), 'utf8');
  return parseTrees(first ? `${content.split(';').slice(0, first).join(';')};` : content, { burnin });
}

describe.skipIf(!hasReference)('reference data', () => {
  describe.each(ENGINES)('on %s', (engine) => {
    test.skipIf(!hasEngine(engine)).each(referenceJson('data/expected-trees.json'))(
      'trees %# $name $file',
      (expected) => {
        const trees = treesOf(expected);
        const { weights } = expected;
        const result = consensus(trees, { engine, weights, height: 'tallest' });
        expectSameTree(result.newick, expected.newick);
        expect(result).toMatchObject({
          engine,
          trees: expected.trees,
          taxa: expected.taxa,
          dimension: expected.dimension,
        });
        expect(Math.abs(result.distanceSum - expected.distanceSum)).toBeLessThanOrEqual(1e-9 * expected.distanceSum);
        const typical = consensus(trees, { engine, weights }).nodes[0].height;
        expect(Math.abs(typical - expected.typicalHeight)).toBeLessThanOrEqual(1e-9 * result.nodes[0].height);
      },
    );

    test.skipIf(!hasEngine(engine)).each(referenceJson('data/expected-points.json'))('points %#', (expected) => {
      const { points, weights, symmetric } = expected;
      const set = fermatWeber(points, { engine, weights, exact: true });
      expect(set).toMatchObject({
        median: expected.median,
        dimension: expected.dimension,
        distanceSum: String(expected.distanceSum),
      });
      expect(set.vertices.toSorted()).toEqual(expected.vertices.toSorted());
      if (!symmetric) return;
      const other = symmetricFermatWeber(points, { engine, weights });
      expect({ distanceSum: other.distanceSum, bounds: other.bounds() }).toEqual(symmetric);
    });
  });

  test("Apicomplexa gives the paper's tree", () => {
    const { stdout } = run([reference('data/apicomplexa.nwk'), '--height', '0.570333']);
    const leaves = ['Cp', 'Et', 'Tg', 'Tt'].map((name) => `${name}:0.570333`);
    expectSameTree(stdout, `(${leaves},(Pf:0.43862,Pv:0.43862):0.131713,(Bb:0.57033,Ta:0.57033):0.000003);`);
  });

  test.each(referenceJson('input-forms/cases.json'))('input form $args', ({ args, newick, refusal }) => {
    const { status, stdout, stderr } = run([...args, '--height', 'tallest'], { cwd: reference('input-forms') });
    expect(status).toBe(refusal ? 1 : 0);
    if (refusal) expect(stderr.toLowerCase()).toContain(refusal.toLowerCase());
    else expectSameTree(stdout, newick);
  });

  test('1KP is refused for too few shared taxa, and can still be inspected', () => {
    const file = reference('data/1KP-genetrees.tre');
    for (const policy of ['prune', 'drop']) {
      expect(run([file, '--midpoint', '--missing', policy])).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('--taxa'),
      });
    }
    const report = JSON.parse(run(['inspect', file, '--format', 'json']).stdout);
    expect([report.trees, report.taxa.length, report.completeTrees, report.rooting.looksRooted]).toEqual([
      424,
      103,
      0,
      false,
    ]);
  });
});
