import type { ConsensusResult } from '../../consensus/result.js';
import type { TreeNode } from '../../trees/nodes.js';
import { heightMeaning } from '../heights.js';
import { forkHeights, ladderised, leafSpans, shareLabel, shareMeaning } from '../layout.js';
import type { Attributes } from '../markup.js';
import { ticksBetween } from '../scale.js';
import { type Colouring, colouring } from './colours.js';
import { AXIS_HEIGHT, type Frame, MARGIN, roundFrame, straightFrame, TURN, topOf } from './frame.js';
import { type Entry, legend } from './legend.js';
import { type FigureOptions, pixelsOf } from './options.js';
import { at, BLUE, box, dot, path, scene, textWidth, through } from './parts.js';
import { INK, type Mark, type Scene } from './scene.js';

export type Drawn = Pick<ConsensusResult, 'nodes' | 'settings' | 'unrooted' | 'cladogram'>;

/** An interval may reach this many times the root's height before it is cut, so that it cannot squash the tree. */
const MOST_REACH = 1.3;
const BAR = { stroke: BLUE, opacity: 0.3 };
const SHADES = [
  { least: 0.95, fill: INK, text: '0.95 or more' },
  { least: 0.5, fill: '#9aa5b1', text: '0.5 to 0.95' },
  { least: 0, fill: '#fff', text: 'below 0.5' },
];

/** A tree in rows and heights, before it has a size. */
interface Plan {
  nodes: readonly TreeNode[];
  rows: number[];
  heights: number[];
  labels: string[];
  taxa: number;
  /** The greatest height shown. */
  reach: number;
  hasAxis: boolean;
  hasBars: boolean;
}

/** Font sizes, and pixels towards the leaves. */
interface Fit {
  font: number;
  small: number;
  plot: number;
  /** Where the names start. */
  names: number;
  length: number;
}

function planOf(drawn: Drawn, options: FigureOptions): Plan {
  const nodes = options.ladderise ? ladderised(drawn.nodes) : drawn.nodes;
  const { first, last } = leafSpans(nodes);
  const hasAxis = !drawn.cladogram && options.layout !== 'cladogram';
  const heights = hasAxis ? nodes.map(({ height }) => height) : forkHeights(nodes);
  const hasBars =
    hasAxis && options.bars !== false && drawn.settings.height !== 'branches' && nodes.some(({ ages }) => ages);
  const highest = nodes.reduce((most, { ages }) => Math.max(most, (hasBars && ages?.hpd[1]) || 0), heights[0]);
  const rows = nodes.map(({ children }, id) => {
    const middle = (first[id] + last[id]) / 2;
    const borders = children.slice(1).map((child) => first[child] - 0.5);
    return borders.reduce(
      (best, row) => (Math.abs(row - middle) < Math.abs(best - middle) ? row : best),
      borders[0] ?? middle,
    );
  });
  const labels = nodes.map((node) => ((node.support ?? 1) < (options.minSupport ?? 0) ? '' : shareLabel(node)));
  return {
    nodes,
    rows,
    heights,
    labels,
    taxa: last[0] + 1,
    reach: Math.min(highest, MOST_REACH * heights[0]) || highest || 1,
    hasAxis,
    hasBars,
  };
}

const runOf = ({ reach }: Plan, plot: number, height: number): number => plot * (1 - Math.min(reach, height) / reach);
const labelEnd = (plan: Plan, plot: number, small: number, id: number): number =>
  runOf(plan, plot, plan.heights[id]) + (plan.labels[id] ? 0.55 * small + textWidth(plan.labels[id], small) : 0);

/** With a `length`, the plot takes what the names leave of it. */
function fitOf(plan: Plan, wanted: number, length: number | undefined, usualPlot: number): Fit {
  const widest = plan.nodes.reduce((most, { name }) => Math.max(most, textWidth(name ?? '', 1)), 1);
  const font = Math.min(wanted, (0.42 * (length ?? Number.POSITIVE_INFINITY)) / widest);
  const small = Math.min(9.5, 0.87 * wanted);
  const namesAt = (plot: number): number =>
    plan.labels.reduce((most, _, id) => Math.max(most, labelEnd(plan, plot, small, id)), plot) + 0.5 * font;
  let plot = length === undefined ? usualPlot : length - widest * font;
  for (let round = 0; length !== undefined && round < 4; round++)
    plot = Math.max(10, plot + length - widest * font - namesAt(plot));
  return { font, small, plot, names: namesAt(plot), length: length ?? namesAt(plot) + widest * font };
}

/** The least hole in the middle of a circle at which neither names nor labels can touch. */
function holeOf(plan: Plan, { font, small, plot, names }: Fit): number {
  const step = TURN / plan.taxa;
  const labelled = Array.from(plan.rows.keys())
    .filter((id) => plan.labels[id])
    .sort((a, b) => plan.rows[a] - plan.rows[b]);
  let hole = Math.max(12, (1.2 * font) / step - names);
  for (const [k, a] of labelled.entries()) {
    for (let next = k + 1; next < labelled.length; next++) {
      const b = labelled[next];
      const radius = (1.25 * small) / (step * (plan.rows[b] - plan.rows[a]));
      if (radius < hole) break;
      const start = runOf(plan, plot, Math.min(plan.heights[a], plan.heights[b]));
      if (start < Math.min(labelEnd(plan, plot, small, a), labelEnd(plan, plot, small, b)) + small)
        hole = Math.max(hole, radius - start);
    }
  }
  return hole;
}

function branches(plan: Plan, frame: Frame, fit: Fit, colours: string[] | undefined): Mark[] {
  const { nodes, rows, heights } = plan;
  const run = (id: number): number => runOf(plan, fit.plot, heights[id]);
  const strokes = new Map<string, string>();
  let leaders = '';
  for (const [id, { parent, children }] of nodes.entries()) {
    if (parent === null) continue;
    const stroke = `M${at(frame.spot(run(parent), rows[parent]))}${frame.across(run(parent), rows[parent], rows[id])}L${at(frame.spot(run(id), rows[id]))}`;
    strokes.set(colours?.[id] ?? INK, (strokes.get(colours?.[id] ?? INK) ?? '') + stroke);
    if (children.length === 0 && fit.names - run(id) > 1.5 * fit.font)
      leaders += through([frame.spot(run(id) + 3, rows[id]), frame.spot(fit.names - 3, rows[id])]);
  }
  const width = Math.min(1, fit.font / 11) * (colours ? 2 : 1.2);
  return [
    path(leaders, { stroke: '#cbd2d9', width: width / 2.5 }),
    ...Array.from(strokes, ([stroke, d]) => path(d, { stroke, width })),
  ];
}

/** A bar that is cut ends in a point. */
function bars(plan: Plan, frame: Frame, { plot, small }: Fit): Mark[] {
  return plan.nodes.flatMap(({ ages }, id) => {
    if (!ages || runOf(plan, plot, ages.hpd[0]) - runOf(plan, plot, ages.hpd[1]) < 0.1) return [];
    const [young, old] = ages.hpd.map((height) => frame.spot(runOf(plan, plot, height), plan.rows[id]));
    const span = Math.hypot(old[0] - young[0], old[1] - young[1]);
    const [dx, dy] = [0, 1].map((k) => (0.25 * small * (old[k] - young[k])) / span);
    const point = ages.hpd[1] > plan.reach ? 2.5 : 0;
    const corners = [
      [young[0] - dy, young[1] + dx],
      [old[0] - dy, old[1] + dx],
      [old[0] + point * dx, old[1] + point * dy],
      [old[0] + dy, old[1] - dx],
      [young[0] + dy, young[1] - dx],
    ] as const;
    return path(`${through(corners)}z`, { fill: BAR.stroke, opacity: BAR.opacity });
  });
}

function labelMarks(plan: Plan, frame: Frame, { plot, small }: Fit): Mark[] {
  return plan.labels.flatMap((text, id) => {
    if (!text || plan.nodes[id].children.length === 0) return [];
    const run = runOf(plan, plot, plan.heights[id]) + 0.55 * small;
    return {
      ...frame.text(run, plan.rows[id], text, { size: small, halo: plan.hasAxis }),
      attributes: { 'data-label': id },
    };
  });
}

function nodeMarks(
  plan: Plan,
  frame: Frame,
  { plot, small }: Fit,
  cladeAttributes?: (id: number) => Attributes,
): Mark[] {
  return plan.nodes.flatMap(({ support, parent, children }, id): Mark[] => {
    if (children.length === 0) return [];
    const spot = frame.spot(runOf(plan, plot, plan.heights[id]), plan.rows[id]);
    const fill = SHADES.find(({ least }) => support !== undefined && support >= least)?.fill;
    const marks: Mark[] = [];
    if (parent !== null && (fill || plan.labels[id]))
      marks.push({
        ...dot(spot, 0.3 * small, { fill: fill ?? INK, stroke: INK, width: small / 12 }),
        attributes: { 'data-node': id },
      });

    return cladeAttributes ? [...marks, { ...dot(spot, 7, {}), attributes: cladeAttributes(id) }] : marks;
  });
}

function entriesOf(
  drawn: Drawn,
  plan: Plan,
  { minSupport, colourBy }: FigureOptions,
  colours: Colouring | undefined,
): Entry[] {
  const meaning = shareMeaning(plan.nodes);
  const caveat = plan.hasAxis ? heightMeaning(drawn).caveat : 'Branch lengths are not to scale.';
  const entries: (Entry | false | '' | undefined)[] = [
    caveat && { text: caveat },
    drawn.unrooted && { text: 'The tree is unrooted, and is drawn from an arbitrary node.' },
    meaning && { text: `Numbers: ${meaning}${minSupport ? `, where the support is ${minSupport} or more` : ''}.` },
    ...SHADES.map(
      ({ text, fill }): Entry | false =>
        plan.nodes[0].support !== undefined && {
          text,
          leads: fill === INK,
          symbol: (x, y) => dot([x, y], 3, { fill, stroke: INK, width: 0.8 }),
        },
    ),
    plan.hasBars && {
      text: '95% HPD of the height in the inputs',
      symbol: (x, y) => box(x - 7, y - 3, 14, 6, { fill: BAR.stroke, opacity: BAR.opacity }),
    },
    colours && { text: `Colour: ${colourBy}` },
    ...(colours?.key ?? []).map(
      ({ colour, text }): Entry => ({ text, symbol: (x, y) => box(x - 7, y - 2, 14, 4, { fill: colour }) }),
    ),
  ];
  return entries.filter((entry) => typeof entry === 'object');
}

/** The axis counts years, or length from the root, or else height. */
function scaleOf(drawn: Drawn, plan: Plan, frame: Frame, { plot }: Fit, title: string | undefined): Mark[] {
  const { youngest, height } = drawn.settings;
  const zero = typeof youngest === 'number' ? youngest : height === 'branches' ? plan.heights[0] : undefined;
  const count = Math.max(2, Math.min(8, Math.floor(plot / 60)));
  const ticks = zero === undefined ? ticksBetween(0, plan.reach, count) : ticksBetween(zero - plan.reach, zero, count);
  return frame.scale(
    ticks,
    (tick) => runOf(plan, plot, zero === undefined ? tick : zero - tick),
    title ?? heightMeaning(drawn).axis,
  );
}

/** With `cladeAttributes` each inner node also gets a target for the pointer and the keyboard. */
export function treeScene(
  drawn: Drawn,
  options: FigureOptions = {},
  cladeAttributes?: (id: number) => Attributes,
): Scene {
  const plan = planOf(drawn, options);
  const { nodes, taxa } = plan;
  const colours = options.colourBy === undefined ? undefined : colouring(nodes, options.colourBy);
  const entries = entriesOf(drawn, plan, options, colours);
  const [width, height] = pixelsOf(options);
  let [pitch, font] = taxa <= 15 ? [28, 14] : taxa <= 50 ? [19, 12] : [15, 11];
  let fit: Fit;
  let frame: Frame;
  if (options.layout === 'circular') {
    fit = fitOf(plan, font, undefined, taxa <= 50 ? 260 : 420);
    frame = roundFrame(taxa, holeOf(plan, fit), fit.plot, fit.length);
  } else {
    if (width && height) {
      const rest = topOf(taxa) + 6 + (plan.hasAxis ? AXIS_HEIGHT : 0) + legend(entries, MARGIN, width - 8, 0).height;
      pitch = Math.max(20, height - rest) / taxa;
    }
    font = Math.min(width ? 11 : font, 0.74 * pitch);
    fit = fitOf(plan, font, width && width - MARGIN - 12, 620);
    frame = straightFrame(taxa, pitch, fit.plot, fit.length, plan.hasAxis);
  }
  const key = legend(entries, MARGIN, frame.width - 8, frame.bottom);
  const names = nodes.flatMap(({ name }, id) =>
    name === undefined ? [] : frame.text(fit.names, plan.rows[id], name, { size: fit.font, italic: options.italic }),
  );
  const figure = scene(frame.width, frame.bottom + key.height, `Consensus tree of ${taxa} taxa`, [
    ...(plan.hasAxis ? scaleOf(drawn, plan, frame, fit, options.axisTitle) : []),
    ...branches(plan, frame, fit, colours?.colours),
    ...labelMarks(plan, frame, fit),
    // Over the labels, whose white rims would otherwise hide where an interval ends.
    ...(plan.hasBars ? bars(plan, frame, fit) : []),
    ...nodeMarks(plan, frame, fit, cladeAttributes),
    { kind: 'group', marks: names, attributes: { class: 'taxa', 'xml:space': 'preserve' } },
    ...key.marks,
  ]);
  return {
    ...figure,
    scale: width ? Math.min(width / figure.width, (height ?? Number.POSITIVE_INFINITY) / figure.height) : 1,
  };
}
