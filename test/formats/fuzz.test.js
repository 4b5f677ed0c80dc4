import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  consensus,
  fermatWeber,
  formatResult,
  parsePoints,
  parseTrees,
  TropicalMedianError,
} from '../../dist/index.js';
import { FORMS } from '../support/forms.js';
import { median, toNewick, treeSets } from '../support/trees.js';

const PIECES = [...'()[],:;\'"=&\n\r\t -e.0\0é', 'end;', 'tree x = ', '[&W 2]', '[&U]', 'translate', '#NEXUS', '1e308'];
const edits = fc.array(
  fc.tuple(fc.nat(), fc.nat(6), fc.oneof(fc.constantFrom('', ...PIECES), fc.uint8Array({ maxLength: 3 }))),
  { minLength: 1, maxLength: 4 },
);

function mutate(content, changes) {
  return changes.reduce((bytes, [place, cut, piece]) => {
    const at = place % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, at), Buffer.from(piece), bytes.subarray(at + cut)]);
  }, Buffer.from(content));
}

/** Runs a reader on damaged input. Both outcomes must occur, or the fuzz shows nothing. */
function fuzz(inputs, read, check, numRuns) {
  const outcomes = { read: 0, refused: 0 };
  const property = fc.property(inputs, edits, ([content, options], changes) => {
    let value;
    try {
      value = read(mutate(content, changes), options);
    } catch (error) {
      expect(error).toBeInstanceOf(TropicalMedianError);
      expect(error.code).not.toBe('INTERNAL');
      expect(error.message).not.toMatch(/\p{Cc}/u);
      outcomes.refused++;
      return;
    }
    check(value);
    outcomes.read++;
  });
  fc.assert(property, { numRuns });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(numRuns / 20);
}

test('damaged tree files give a typed error or valid trees', () => {
  const options = fc.constantFrom(
    {},
    { missing: 'prune' },
    { missing: 'drop', midpoint: true },
    { burnin: '40%', outgroup: ['Ara'] },
    { rescale: true },
  );
  const check = (trees) => {
    const { newick, nodes } = consensus(trees);
    expect(nodes.every(({ length }) => length >= 0 && Number.isFinite(length))).toBe(true);
    expect(parseTrees(newick).taxa).toEqual(trees.taxa);
  };
  fuzz(fc.tuple(fc.constantFrom(...Object.values(FORMS)), options), parseTrees, check, 10_000);
});

test('damaged point tables give a typed error or valid points', () => {
  const tables = ['name,x,y\na,1.5,2\nb,1/3,-4\n', '1,5;2\n3;4,25\n', '1 2 3\n4 5 6\n', '[[1,2],[3,"1/4"]]'];
  const read = (bytes) => fermatWeber(parsePoints(bytes).points);
  fuzz(fc.tuple(fc.constantFrom(...tables)), read, (set) => expect(set.median.every(Number.isFinite)).toBe(true), 4000);
});

test.each(['newick', 'nexus'])('writing %s and reading it back changes nothing', (format) => {
  const name = fc.string({ unit: fc.constantFrom(...'aB0_ \'"()[],:;=&#*-.\\/<>é漢\t'), minLength: 1, maxLength: 6 });
  const property = fc.property(
    treeSets,
    fc.uniqueArray(name, { minLength: 7, maxLength: 7 }),
    ({ taxa, trees }, names) => {
      const text = toNewick(trees[0], (taxon) => `'${names[taxa.indexOf(taxon)].replaceAll("'", "''")}'`, 1 / 64);
      const result = median(text, { support: true });
      const again = parseTrees(formatResult(result, format));
      expect(again.taxa).toEqual(names.slice(0, taxa.length).sort());
      expect(consensus(again, { support: true }).nodes).toEqual(result.nodes);
    },
  );
  fc.assert(property, { numRuns: 1500 });
});
