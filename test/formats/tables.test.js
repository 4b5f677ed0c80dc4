import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parsePoints } from '../../dist/index.js';
import { readNames, readWeights } from '../../dist/node/lists.js';
import { scratch, thrown } from '../support/command.js';

const POINTS = [
  ['1.5', '-2', '1/3'],
  ['4', '5', '6'],
];
const fileOf = (content) => join(scratch({ list: content }), 'list');

describe('point tables', () => {
  test.each([
    ['CSV', '1.5,-2,1/3\n4,5,6\n'],
    ['TSV with a header', 'x\ty\tz\r\n1.5\t-2\t1/3\r\n4\t5\t6'],
    ['white space', '  1.5  -2 1/3\n\n  4     5 6\n'],
    ['semicolons and decimal commas', '\uFEFFname;x;y;z\na;1,5;-2;1/3\nb;4;5;6\n'],
    ["R's write.csv", '"","V1","V2","V3"\n"1",1.5,-2,"1/3"\n"2",4,5,6\n'],
    ["R's write.table", '"V1" "V2" "V3"\n"1" 1.5 -2 1/3\n"2" 4 5 6\n'],
    ["pandas' to_csv", ',0,1,2\n0,1.5,-2,1/3\n1,4,5,6\n'],
    ['names in the last column', 'x,y,z,name\n1.5,-2,1/3,a\n4,5,6,b\n'],
    ['a title', 'Sites of the evidence\nx,y,z\n1.5,-2,1/3\n4,5,6\n'],
    ['JSON', '[[1.5, -2, "1/3"], [4, 5, 6]]'],
    ['UTF-16', Buffer.from('\uFEFF1.5\t-2\t1/3\n4\t5\t6\n', 'utf16le')],
  ])('%s', (_, content) => {
    expect(parsePoints(content).points).toEqual(POINTS);
  });

  test('titles and names that are numbers can be declared', () => {
    const table = parsePoints('9,1,2\n7,3,4\n', { header: true, rowNames: true });
    expect(table).toEqual({ points: [['3', '4']], rowNames: ['7'], columnNames: ['1', '2'] });
  });

  test.each([
    ['1,2\n3\n', 2, /same number/],
    ['1,NA\n3,4\n', 1, /"NA"/],
    ['5%,1,2\n6%,3,4\n', 1, /"5%"/],
    ['1,000\t2\n3\t4\n', 1, /thousands/],
    ['a,1,2\nb,3,4\nTotal,4,6\n', 3, /total/],
  ])('%j is refused', (content, line, phrase) => {
    expect(thrown(() => parsePoints(content))).toMatchObject({
      code: 'BAD_POINTS',
      line,
      message: expect.stringMatching(phrase),
    });
  });
});

describe('lists', () => {
  test.each(['1\n0.5\n3\n', '\uFEFFweight\r\n1\r\n0,5\r\n3', '1, 0.5, 3'])('weights %j', (content) => {
    expect(readWeights(fileOf(content))).toEqual(['1', '0.5', '3']);
  });

  test('a bad weight is named with its line', () => {
    expect(thrown(() => readWeights(fileOf('1\n\n-2\n')))).toMatchObject({ code: 'BAD_WEIGHTS', line: 3 });
  });

  test('names come from a file or from the argument', () => {
    expect(readNames(fileOf('Homo sapiens\r\n"a, b"\r\n'))).toEqual(['Homo sapiens', 'a, b']);
    expect(readNames("Homo sapiens,'a, b'")).toEqual(['Homo sapiens', 'a, b']);
  });
});
