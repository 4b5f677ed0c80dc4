import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseMap } from '../../dist/formats/tables/lists.js';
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

  test.each([
    'tree,weight\n1,1\n2,0.5\n3,3',
    'id,gene,length,weight,note\n1,gene 1,300,1,ok\n2,gene 2,200,0.5,ok\n3,gene 3,100,3,poor',
    'tree;weight\ngene 1;1\ngene 2;0,5\ngene 3;3',
    'gene 1\t1\ngene 2\t0.5\ngene 3\t3',
    'tree weight\ngene 1 1\ngene 2 0.5\ngene 3 3',
    '1 1\n2 0.5\n3 3',
    ',0\n0,1\n1,0.5\n2,3',
    '"gene" "w"\n"1" "a b" 1\n"2" "c" 0.5\n"3" "d" 3',
    'tree,score\n1,1\n2,"0,5"\n3,3',
  ])('a table of weights %j', (content) => {
    expect(readWeights(fileOf(content))).toEqual(['1', '0.5', '3']);
  });

  test.each([
    ['1,5\n2,25', /weight 1\.5, or row 1/],
    ['gene,a,b\ng1,4,5\ng2,6,7', /2 columns hold numbers/],
    ['gene,weight,sites\ng1,,5\ng2,6,7', /not a positive number/],
  ])('weights %j are refused', (content, phrase) => {
    expect(thrown(() => readWeights(fileOf(content))).message).toMatch(phrase);
  });

  test.each([
    'a 1,Ash tree\nb,Box',
    'species,gene\nAsh tree,a 1\nBox,b',
    '"","name","species","site"\n"1","a 1","Ash tree",""\n"2","b","Box","Kew"',
    '"tip" "species"\n"1" "a 1" "Ash tree"\n"2" "b" "Box"',
    '1\ta 1\tAsh tree\n2\tb\tBox',
  ])('a map %j', (content) => {
    expect(parseMap(content, 'map')).toEqual({ 'a 1': 'Ash tree', b: 'Box' });
  });

  test('a bad weight is named with its line', () => {
    expect(thrown(() => readWeights(fileOf('1\n\n-2\n')))).toMatchObject({ code: 'BAD_WEIGHTS', line: 3 });
  });

  test('names come from a file or from the argument', () => {
    expect(readNames(fileOf('Homo sapiens\r\n"a, b"\r\n'))).toEqual(['Homo sapiens', 'a, b']);
    expect(readNames("Homo sapiens,'a, b'")).toEqual(['Homo sapiens', 'a, b']);
  });
});
