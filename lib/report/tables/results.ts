// A result as a table with a row for each input, or for each node.

import type { ConsensusResult } from '../../consensus/result.js';
import { failure } from '../../errors.js';
import type { Cell } from '../../formats/tables/writer.js';
import type { TreeNode } from '../../trees/nodes.js';
import { OUR_FIELDS } from '../../trees/nodes.js';
import { leafSpans } from '../layout.js';

export function* inputTable({ inputs }: ConsensusResult): Generator<Cell[]> {
  if (!inputs) throw failure('INVALID_OPTION', 'this table lists the inputs. Call consensus with { outliers: true }.');
  const columns = ['file', 'tree', 'name', 'distance', 'score', 'outlier'] as const;
  yield [...columns];
  for (const input of inputs) yield columns.map((column) => input[column]);
}

/** An interval takes two columns, and a set is joined by semicolons. */
function fieldsOf(
  { height, length, support, decidingTrees, bootstrap, sampledAncestor, ages, lengths, annotations }: TreeNode,
  hasLengths: boolean,
): Map<string, Cell> {
  const own = { ...(hasLengths && { height, length }), support, decidingTrees, bootstrap, sampledAncestor };
  const dated = ages && {
    age_mean: ages.mean,
    age_median: ages.median,
    'age_95%_HPD': ages.hpd,
    age_range: ages.range,
  };
  const measured = lengths && {
    length_mean: lengths.mean,
    length_median: lengths.median,
    'length_95%_HPD': lengths.hpd,
    length_range: lengths.range,
  };
  const theirs = Object.entries(annotations ?? {}).map(
    ([name, value]) =>
      [
        OUR_FIELDS.test(name) || /^(support|node|parent|size|taxa|age_(mean|median|95%_HPD|range))$/.test(name)
          ? `input_${name}`
          : name,
        value,
      ] as const,
  );
  const fields = new Map<string, Cell>();
  for (const [name, value] of [...Object.entries({ ...own, ...dated, ...measured }), ...theirs]) {
    if (Array.isArray(value) && /_(HPD|range)$/.test(name))
      fields.set(`${name}_low`, value[0]).set(`${name}_high`, value[1]);
    else if (value !== undefined) fields.set(name, Array.isArray(value) ? value.join(';') : value);
  }
  return fields;
}

export function* cladeTable({ nodes, cladogram }: ConsensusResult): Generator<Cell[]> {
  const { first, last } = leafSpans(nodes);
  const names = nodes.flatMap(({ name }) => name ?? []);
  const fields = nodes.map((node) => fieldsOf(node, !cladogram));
  const columns = [...new Set(fields.flatMap((own) => [...own.keys()]))];
  yield ['node', 'parent', 'size', ...columns, 'taxa'];
  for (const [id, { parent }] of nodes.entries()) {
    const taxa = names.slice(first[id], last[id] + 1).sort();
    yield [id, parent ?? undefined, taxa.length, ...columns.map((column) => fields[id].get(column)), taxa.join(';')];
  }
}
