// The loop for plain trees against the general parser, which a space before each tree brings in.
import { expect, test, vi } from 'vitest';
import { NewickNodes } from '../../dist/formats/newick/nodes.js';
import { NewickParser } from '../../dist/formats/newick/parser.js';
import { plainReader } from '../../dist/formats/newick/plain.js';
import { Random } from '../../dist/random.js';

plainReader(2 ** 20);
const USUAL = {
  name: ['A', 'Bb', 'seven77', 'eight888', 'a_name_of_some_length', '12', "'x, y'", "'z'", 'two words', 'é'],
  length: ['1', '0', '0.25', '12.345678901234567', '0.00001234567890123456789', '1.5E-4', '.5', '3.', '1e2'],
  comment: [
    '',
    '',
    '[&rate=0.5,place="Far"]',
    '[&rate=-1.5e-3,place=Near]',
    '[&rate=NA,place=?]',
    '[&place="a b",v={1,2}]',
    '[&prob=0.9]',
    '[95]',
    '[a[b]]',
    '[&rate=2][&rate=3]',
  ],
  label: ['', '', '95', '80/95', "'n'"],
};
const ODD = ['', ' ', '-1', '(', ')', ',', ':', '[', "'", '1e999', 'x', '\n', '{a,1:b,2}', ' #0.01'];

function treeText(random) {
  const pick = (list) => list[random.below(list.length)];
  const token = (kind) => (random.below(150) === 0 ? pick(ODD) : pick(USUAL[kind]));
  const branch = (text) => `${text}${token('comment')}:${token('comment')}${token('length')}`;
  const node = (depth) =>
    depth > 0 && (depth > 2 || random.below(2))
      ? token('name')
      : `(${Array.from({ length: random.below(40) ? 2 + random.below(2) : 1 }, () => branch(node(depth + 1)))})${token('label')}`;
  return node(0) + token('comment');
}

test.each([{}, { annotate: 'all', supports: true }, { annotate: ['place'] }])(
  'both read the same, with %j',
  (asked) => {
    const random = new Random(5);
    const parsers = [new NewickParser(), new NewickParser()];
    const general = vi.spyOn(NewickNodes.prototype, 'read');
    let plain = 0;
    for (let k = 0; k < 3000; k++) {
      const text = treeText(random);
      const [first, second] = [0, 1].map((start, own) => {
        const bytes = Buffer.from(` ${text};`);
        general.mockClear();
        const { error, faults, order, labels, columns, annotations, annotationNames, histories, ...rest } = parsers[
          own
        ].parse({ bytes, starts: [start], ends: [bytes.length - 1], lines: [1], numbers: [1], ...asked });
        plain += Number(general.mock.calls.length === 0);
        const values = columns.flatMap(({ name, component, texts }, c) =>
          Array.from(annotations[c], (value, at) =>
            Number.isNaN(value) ? [] : `${at} ${name} ${component} ${texts?.[value] ?? value}`,
          ).flat(),
        );
        return structuredClone({
          ...rest,
          error: error?.code,
          faults: Object.keys(faults),
          names: Array.from(order, (id) => labels[id]),
          values: values.sort(),
          legacy: 0,
        });
      });
      expect(second, text).toEqual(first);
    }
    general.mockRestore();
    expect([plain > 1500, plain < 2900]).toEqual([true, true]);
  },
);
