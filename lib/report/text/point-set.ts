// A Fermat-Weber set of points as plain data, and as text.
import type { EngineHost } from '../../engines/select.js';
import type { PointTable } from '../../formats/tables/points.js';
import { type Cell, tableLine } from '../../formats/tables/writer.js';
import { type Fraction, parseFraction, toNumber } from '../../fraction.js';
import { type Facets, fermatWeber } from '../../tropical/fermat-weber.js';
import type { PointOptions, Provenance } from '../../tropical/point-problem.js';
import type { Direction, Points } from '../../tropical/points.js';
import { symmetricFermatWeber } from '../../tropical/symmetric-points.js';
import { planeScene } from '../figures/plane.js';
import { toSvg } from '../figures/scene.js';

/** Which set to report, and which of its costly parts. */
export interface PointRequest {
  symmetric?: boolean;
  direction?: Direction;
  bounds?: boolean;
  facets?: boolean;
  plan?: boolean;
  contains?: Points;
}

type Value = number | string;

export interface PointReport extends Provenance, Omit<PointTable, 'points' | 'notices'> {
  median?: Value[];
  point?: Value[];
  vertices?: Value[][];
  dimension?: number;
  distanceSum: Value;
  bounds?: Value[][];
  facets?: Facets<Value>;
  plan?: Value[][];
  covector?: number[][];
  coarseType?: number[];
  contains?: boolean[];
}

export function reportPointSet(
  host: EngineHost,
  { points, notices = [], ...names }: PointTable,
  options: PointOptions,
  request: PointRequest,
): PointReport {
  if (request.symmetric) {
    const set = symmetricFermatWeber(host, points, options);
    return { ...set, ...names, notices: [...notices, ...set.notices], bounds: set.bounds() };
  }
  const { bounds, facets, plan, covector, coarseType, contains, ...set } = fermatWeber(host, points, {
    ...options,
    direction: request.direction,
  });
  return {
    ...set,
    ...names,
    notices: [...notices, ...set.notices],
    ...(request.bounds && { bounds: bounds() }),
    ...(request.facets && { facets: facets() }),
    ...(request.plan && { plan: plan(), covector: covector(), coarseType: coarseType() }),
    contains: request.contains?.map(contains),
  };
}

/** For points in three coordinates, and a report that has the bounds. */
export function drawPointSet(
  table: PointTable,
  { median, point, bounds = [] }: PointReport,
  direction?: Direction,
): string {
  const numbers = (values: Value[]): number[] => values.map((value) => toNumber(parseFraction(value) as Fraction));
  const plane = {
    ...table,
    points: table.points.map(numbers),
    median: numbers(median ?? point ?? []),
    bounds: bounds.map(numbers),
  };
  return toSvg(planeScene({ ...plane, sign: direction === 'min' ? -1 : 1 }));
}

/** Tab-separated lines, each with its title first. A matrix has a line for each row. */
export function* describePointSet(report: PointReport): Generator<string> {
  const { median, point, dimension, distanceSum, vertices, bounds, facets, plan, covector, coarseType, contains } =
    report;
  if (report.columnNames) yield tableLine(['', ...report.columnNames]);
  const fields = {
    median,
    point,
    dimension,
    distanceSum,
    vertex: vertices,
    bounds,
    ...facets,
    plan,
    covector,
    coarseType,
    contains,
  };
  for (const [title, value] of Object.entries(fields)) {
    if (value === undefined) continue;
    const rows = (Array.isArray(value) && Array.isArray(value[0]) ? value : [[value].flat()]) as Cell[][];
    // A label comes last, so that the numbers keep their columns.
    const labelOf = (k: number): Cell =>
      ({ plan: report.rowNames?.[k] ?? `point ${k + 1}`, slack: `class ${k}` })[title];
    for (const [k, row] of rows.entries())
      yield `${[title, ...row].join('\t')}${labelOf(k) === undefined ? '\n' : tableLine(['', labelOf(k)])}`;
  }
}
