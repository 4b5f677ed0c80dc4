// The branches, bars, dots and text of a tree.

import type { Attributes } from '../markup.js';
import { barHalf, type Lettered } from './crowding.js';
import type { Fit } from './fit.js';
import { numberRuns, type Outline, runOf } from './outline.js';
import { at, BLUE, dot, elided, GRID, path, through } from './parts.js';
import { INK, type Mark } from './scene.js';

export const BAR = { fill: BLUE, opacity: 0.3 };
export const SHADES = [
  { least: 0.95, fill: INK, text: '0.95 or more' },
  { least: 0.5, fill: '#9aa5b1', text: '0.5 to 0.95' },
  { least: 0, fill: '#fff', text: 'below 0.5' },
];
/** A quarter of a point. Thinner lines get lost in print. */
const HAIRLINE = 1 / 3;

export function branchMarks(outline: Outline, fit: Fit, { hasName }: Lettered, colours: string[] | undefined): Mark[] {
  const { nodes, rows, heights, bases } = outline;
  const { frame, font, plot, names } = fit;
  const width = Math.max(HAIRLINE, Math.min(Math.min(1, font / 11) * (colours ? 2 : 1.2), 0.4 * frame.pitchAt(plot)));
  const strokes = new Map<string, string>();
  const triangles: Mark[] = [];
  let leaders = '';
  for (const [id, { parent, folded }] of nodes.entries()) {
    if (parent === null) continue;
    const [from, to, base] = [heights[parent], heights[id], bases[id]].map((height) => runOf(outline, plot, height));
    const [row, colour] = [rows[id], colours?.[id] ?? INK];
    const stroke = `M${at(frame.spot(from, rows[parent]))}${frame.across(from, rows[parent], row)}L${at(frame.spot(to, row))}`;
    strokes.set(colour, (strokes.get(colour) ?? '') + stroke);
    if (folded) {
      const d = `${through([frame.spot(to, row), frame.spot(base, row - 1)])}${frame.across(base, row - 1, row + 1)}z`;
      triangles.push(path(d, { fill: GRID, stroke: colour, width }));
    }
    const free = outline.numbers[id] ? numberRuns(outline, plot, fit.small, id)[1] : base;
    if (hasName[id] && names - free > 1.5 * font)
      leaders += through([frame.spot(free + 3, row), frame.spot(names - 3, row)]);
  }
  return [
    path(leaders, { stroke: '#cbd2d9', width: Math.max(HAIRLINE, width / 2.5) }),
    {
      kind: 'group',
      marks: [...Array.from(strokes, ([stroke, d]) => path(d, { stroke, width })), ...triangles],
      attributes: { class: 'branches' },
    },
  ];
}

/** A bar that is cut ends in a point. */
export function barMarks(outline: Outline, fit: Fit): Mark {
  const marks = outline.bars.flatMap((bar, id) => {
    const runs = bar?.map((height) => runOf(outline, fit.plot, height));
    if (!bar || !runs || runs[0] - runs[1] < 0.1) return [];
    const [young, old] = runs.map((run) => fit.frame.spot(run, outline.rows[id]));
    const [dx, dy] = [0, 1].map(
      (k) => (barHalf(fit, runs[0], outline.nodes[id]) * (old[k] - young[k])) / (runs[0] - runs[1]),
    );
    const point = bar[1] > outline.reach + 1e-9 * (outline.reach - outline.floor) ? 2.5 : 0;
    const corners = [
      [young[0] - dy, young[1] + dx],
      [old[0] - dy, old[1] + dx],
      [old[0] + point * dx, old[1] + point * dy],
      [old[0] + dy, old[1] - dx],
      [young[0] + dy, young[1] - dx],
    ] as const;
    return path(`${through(corners)}z`, BAR);
  });
  return { kind: 'group', marks, attributes: { class: 'bars' } };
}

export function numberMarks(outline: Outline, { frame, plot, small }: Fit, { hasNumber }: Lettered): Mark[] {
  return outline.numbers.flatMap((text, id) =>
    hasNumber[id]
      ? {
          ...frame.text(numberRuns(outline, plot, small, id)[0], outline.rows[id], text, { size: small }),
          attributes: { 'data-label': id },
        }
      : [],
  );
}

export function nameMarks(
  { names, rows }: Outline,
  fit: Fit,
  { hasName }: Lettered,
  italic: boolean | undefined,
): Mark {
  const marks = names.flatMap((name, id) =>
    hasName[id]
      ? fit.frame.text(fit.names, rows[id], elided(name, fit.nameWidth, fit.font), { size: fit.font, italic })
      : [],
  );
  return { kind: 'group', marks, attributes: { class: 'taxa', 'xml:space': 'preserve' } };
}

/** With `cladeAttributes` each inner node also gets a target for the pointer and the keyboard. */
export function nodeMarks(
  outline: Outline,
  { frame, plot, small }: Fit,
  cladeAttributes?: (id: number) => Attributes,
): Mark[] {
  return outline.nodes.flatMap(({ support, parent, children, folded }, id): Mark[] => {
    if (children.length === 0 && !folded) return [];
    const run = runOf(outline, plot, outline.heights[id]);
    const spot = frame.spot(run, outline.rows[id]);
    const fill = SHADES.find(({ least }) => support !== undefined && support >= least)?.fill;
    const radius = Math.max(0.7, Math.min(0.3 * small, 0.6 * frame.pitchAt(run)));
    const marks: Mark[] = [];
    if (parent !== null && (fill || outline.numbers[id]))
      marks.push({
        ...dot(spot, radius, { fill: fill ?? INK, stroke: INK, width: Math.max(HAIRLINE, radius / 3.6) }),
        attributes: { 'data-node': id },
      });
    return cladeAttributes ? [...marks, { ...dot(spot, 7, {}), attributes: cladeAttributes(id) }] : marks;
  });
}
