import type { TreeNode } from '../trees/nodes.js';
import { axis, BLUE, figure, GRID, INK, label, MUTED, textWidth } from './figure-parts.js';
import { leafSpans, shareLabel, shareMeaning } from './layout.js';
import { type Attributes, coordinate, element } from './markup.js';
import { ticksUpTo } from './scale.js';

const LEFT = 28;
const PLOT_WIDTH = 620;
const SHARE_FONT = 9.5;
/** An interval may reach this many times the root's height before it is cut, so that it cannot squash the tree. */
const MOST_REACH = 1.3;
/** From this many taxa on, the axis is repeated at the top. */
const TALL = 50;

const SHADES = [
  { least: 0.95, fill: INK, meaning: '0.95 or more' },
  { least: 0.5, fill: '#9aa5b1', meaning: '0.5 to 0.95' },
  { least: 0, fill: '#fff', meaning: 'below 0.5' },
];

interface Frame {
  xOf(height: number): number;
  /** By node. */
  ys: number[];
  /** The greatest height shown. */
  reach: number;
}

function branches(nodes: readonly TreeNode[], { xOf, ys }: Frame): string {
  const strokes = nodes.map(({ parent, children, height }, id) => {
    const x = coordinate(xOf(height));
    const across = `M${parent === null ? x - 8 : coordinate(xOf(nodes[parent].height))} ${coordinate(ys[id])}H${x}`;
    return children.length === 0
      ? across
      : `${across}M${x} ${coordinate(ys[children[0]])}V${coordinate(ys[children[children.length - 1]])}`;
  });
  return element('path', {
    d: strokes.join(''),
    fill: 'none',
    stroke: INK,
    'stroke-width': 1.2,
    'stroke-linecap': 'square',
  });
}

const BAR = { fill: BLUE, 'fill-opacity': 0.35 };

/** A bar that is cut ends in a point. */
function intervals(nodes: readonly TreeNode[], { xOf, ys, reach }: Frame): string {
  const bars = nodes.map(({ ages }, id) => {
    if (!ages) return '';
    const [right, left] = ages.hpd.map((height) => coordinate(xOf(Math.min(reach, height))));
    return element('path', {
      d: `M${right} ${coordinate(ys[id] - 3)}H${left}${ages.hpd[1] > reach ? 'l-8 3l8 3' : 'v6'}H${right}z`,
    });
  });
  return element('g', BAR, bars.join(''));
}

const dot = (cx: number, cy: number, fill: string): string =>
  element('circle', { cx, cy, r: 3, fill, stroke: INK, 'stroke-width': 0.8 });

/** A label goes above its branch, else below. Where both places are taken, the node's shade still tells. */
function shares(nodes: readonly TreeNode[], { xOf, ys }: Frame): string {
  const bands = new Map<number, { x: number; y: number; width: number }[]>();
  const isFree = (x: number, y: number, width: number): boolean =>
    [-1, 0, 1].every((step) =>
      (bands.get(Math.floor(y / SHARE_FONT) + step) ?? []).every(
        (box) => Math.abs(box.y - y) >= SHARE_FONT || box.x <= x - width || x <= box.x - box.width,
      ),
    );
  const take = (x: number, y: number, width: number): void => {
    const band = Math.floor(y / SHARE_FONT);
    bands.set(band, [...(bands.get(band) ?? []), { x, y, width }]);
  };
  const dots = nodes.map(({ support, height, parent }, id) => {
    if (support === undefined || parent === null) return '';
    take(xOf(height) + 3, ys[id] + 3.5, 6);
    return dot(xOf(height), ys[id], SHADES.filter(({ least }) => support >= least)[0].fill);
  });
  const labels = nodes.map((node, id) => {
    const text = shareLabel(node);
    const [x, width] = [xOf(node.height) - 4, textWidth(text, SHARE_FONT)];
    const y = text && [ys[id] - 4.5, ys[id] + 11.5].find((place) => isFree(x, place, width));
    if (!y) return '';
    take(x, y, width);
    return label(x, y, text);
  });
  const halo = { stroke: '#fff', 'stroke-width': 2.5, 'stroke-linejoin': 'round', 'paint-order': 'stroke' };
  return (
    element('g', { 'font-size': SHARE_FONT, 'text-anchor': 'end', fill: MUTED, ...halo }, labels.join('')) +
    dots.join('')
  );
}

function legend(root: TreeNode, y: number): string {
  const meaning = shareMeaning(root);
  if (!meaning) return '';
  const parts = [label(LEFT, y, `Numbers: ${meaning}`)];
  if (root.ages) {
    for (const [k, shade] of SHADES.entries())
      parts.push(dot(LEFT + 3 + 96 * k, y + 14, shade.fill), label(LEFT + 11 + 96 * k, y + 18, shade.meaning));
    parts.push(element('rect', { x: LEFT + 288, y: y + 11, width: 24, height: 6, ...BAR }));
    parts.push(label(LEFT + 318, y + 18, "95% HPD of the common ancestor's height in the inputs"));
  }
  return element('g', { 'font-size': 11, fill: MUTED }, parts.join(''));
}

/** The tree as SVG. With `cladeAttributes` each inner node also gets a target for the pointer and the keyboard. */
export function drawTree(nodes: readonly TreeNode[], cladeAttributes?: (id: number) => Attributes): string {
  const { first, last } = leafSpans(nodes);
  const taxa = last[0] + 1;
  const [row, font] = taxa <= 15 ? [28, 14] : taxa <= TALL ? [19, 12] : [15, 11];
  const top = taxa > TALL ? 34 : 10;
  const bottom = top + row * taxa + 6;
  const ys = first.map((leaf) => top + row * (leaf + 0.5));
  for (let id = nodes.length - 1; id >= 0; id--) {
    const { children } = nodes[id];
    if (children.length > 0) ys[id] = (ys[children[0]] + ys[children[children.length - 1]]) / 2;
  }
  const rootHeight = nodes[0].height;
  const highest = nodes.reduce((most, { ages }) => Math.max(most, ages?.hpd[1] ?? 0), rootHeight);
  const reach = Math.min(highest, MOST_REACH * rootHeight) || highest || 1;
  const right = LEFT + PLOT_WIDTH;
  const xOf = (height: number): number => right - (PLOT_WIDTH * height) / reach;
  const frame = { xOf, ys, reach };
  const ticks = ticksUpTo(reach, 8);
  const names = nodes.map(({ name }, id) => (name === undefined ? '' : label(right + 6, ys[id] + 0.35 * font, name)));
  const nameWidth = nodes.reduce((most, { name }) => Math.max(most, textWidth(name ?? '', font)), 0);
  const targets = nodes.map(({ children, height }, id) =>
    cladeAttributes && children.length > 0
      ? element('circle', { cx: xOf(height), cy: ys[id], r: 7, ...cladeAttributes(id) })
      : '',
  );
  const key = legend(nodes[0], bottom + 58);
  return figure(right + nameWidth + 20, bottom + (key ? 88 : 46), `Consensus tree of ${taxa} taxa`, [
    element('path', { d: ticks.map((tick) => `M${coordinate(xOf(tick))} ${top}V${bottom}`).join(''), stroke: GRID }),
    nodes[0].ages ? intervals(nodes, frame) : '',
    branches(nodes, frame),
    key && shares(nodes, frame),
    element('g', { class: 'taxa', 'font-size': font, 'xml:space': 'preserve' }, names.join('')),
    axis(ticks, xOf, [LEFT, right], bottom),
    taxa > TALL ? axis(ticks, xOf, [LEFT, right], top - 4, -1) : '',
    label(LEFT + PLOT_WIDTH / 2, bottom + 36, 'Height above the leaves', { 'font-size': 12, 'text-anchor': 'middle' }),
    key,
    targets.join(''),
  ]);
}
