// The sizes of a tree's parts and of its text, in the room that it has.

import { type Frame, roundFrame, straightFrame, straightRest, TURN } from './frame.js';
import { numberRuns, type Outline } from './outline.js';
import { textWidth } from './parts.js';

/** 6 points. */
const LEGIBLE = 8;
/** A figure with a width but no height tries to stay within 235 mm. */
const PAGE = 888;
/** One column of a journal is narrower than this. */
const COLUMN = 450;
/** Rows are at least this many font sizes apart, or names are left out. */
export const LEAST_PITCH = 1.16;
const EDGE = 4;

export interface Room {
  width?: number;
  height?: number;
  /** The size of the text, if the user gave one. */
  font?: number;
  /** On a screen, names shrink and stay whole. */
  onScreen?: boolean;
  /** The height of the legend in a figure of this width. */
  legendHeight(width: number): number;
}

export interface Fit {
  frame: Frame;
  /** The font sizes of the names and of the numbers. */
  font: number;
  small: number;
  /** The runs of the least height and of the start of the names. */
  plot: number;
  names: number;
  /** No name may be wider. */
  nameWidth: number;
}

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

/** Of the axis and the legend. */
export const textSizeOf = ({ font, width = COLUMN, onScreen }: Omit<Room, 'legendHeight'>): number =>
  font ?? (width < COLUMN && !onScreen ? LEGIBLE : 11);

function fontRange({ rowCount }: Outline, { font, width, onScreen }: Room): [least: number, most: number] {
  if (font) return [font, font];
  return [
    onScreen ? 3 : LEGIBLE,
    width ? (width < COLUMN && !onScreen ? 9.5 : 11) : rowCount <= 15 ? 14 : rowCount <= 50 ? 12 : 11,
  ];
}

/** Shares `length` between the tree, which gets at least `leastPlot`, and the names. Without one, the tree gets just that. */
function share(
  outline: Outline,
  [least, most]: [number, number],
  length: number | undefined,
  leastPlot: number,
  isCrowded: boolean,
): Omit<Fit, 'frame'> {
  const widest = outline.names.reduce((width, name) => Math.max(width, textWidth(name, 1)), 1);
  const smallFor = (font: number): number => Math.max(Math.min(most, LEGIBLE), 0.85 * font);
  const numbered = isCrowded ? [] : outline.numbers.flatMap((number, id) => (number ? id : []));
  const namesAt = (plot: number, font: number): number =>
    numbered.reduce((end, id) => Math.max(end, numberRuns(outline, plot, smallFor(font), id)[1]), plot) + 0.5 * font;
  if (length === undefined)
    return {
      font: most,
      small: smallFor(most),
      plot: leastPlot,
      names: namesAt(leastPlot, most),
      nameWidth: widest * most,
    };

  // The font shrinks until the branches alone have their share. Names are cut only when the root's bar is counted in.
  const ofBranches = (outline.heights[0] - outline.floor) / (outline.reach - outline.floor);
  const font = clamp((length - namesAt(leastPlot / Math.max(0.7, ofBranches), most)) / widest, least, most);
  const nameWidth = Math.min(widest * font, Math.max(3 * font, length - namesAt(leastPlot, font)));
  let [plot, tooLong] = [1, length];
  while (tooLong - plot > 0.01) {
    const middle = (plot + tooLong) / 2;
    if (namesAt(middle, font) + nameWidth <= length) plot = middle;
    else tooLong = middle;
  }
  return { font, small: smallFor(font), plot, names: namesAt(plot, font), nameWidth };
}

export function straightFit(outline: Outline, room: Room): Fit {
  const { rowCount, hasAxis } = outline;
  const { width, height, onScreen } = room;
  const text = textSizeOf(room);
  const [least, most] = fontRange(outline, room);
  const margin = hasAxis ? 2 * text : 2 * EDGE;
  const rest = straightRest(rowCount, text, hasAxis) + room.legendHeight(width ?? 660);
  const roomy = most * (rowCount <= 15 ? 2 : rowCount <= 50 ? 1.6 : 1.4);
  // A leaf's bar needs more room beside a number.
  const hasLeafBars = outline.bars.some((bar, id) => bar && outline.nodes[id].children.length === 0);
  const spacing = hasLeafBars ? 1.45 : LEAST_PITCH;
  const pitch = height
    ? Math.max(Math.min(60, spacing * least * rowCount), height - rest) / rowCount
    : width && !onScreen
      ? clamp((PAGE - rest) / rowCount, spacing * least, roomy)
      : roomy;
  const fonts: [number, number] = [least, clamp(pitch / spacing, least, most)];
  const fit = share(outline, fonts, width && width - margin - EDGE, width ? width / 2 + 1 : 620, pitch < 0.7 * least);
  const sizes = { rows: rowCount, plot: fit.plot, text, width: width ?? margin + fit.names + fit.nameWidth + 3 * EDGE };
  return { ...fit, frame: straightFrame(sizes, pitch, margin, hasAxis) };
}

/** Ever wider holes in the middle, which leave ever more room for the numbers. */
export function* roundFits(outline: Outline, room: Room): Generator<Fit> {
  const { rowCount, hasAxis } = outline;
  const { width, height = Number.POSITIVE_INFINITY } = room;
  const [text, step] = [textSizeOf(room), TURN / rowCount];
  const [least, most] = fontRange(outline, room);
  const across = width && clamp(height - room.legendHeight(width) - (hasAxis ? 2 * text : 0), 100, width);
  for (const part of [0, 0.25, 0.5, 0.75, 1]) {
    if (across) {
      const radius = across / 2 - EDGE;
      const hole = radius * (0.04 + 0.3 * part);
      const fonts: [number, number] = [least, clamp((0.55 * radius * step) / LEAST_PITCH, least, most)];
      const fit = share(outline, fonts, radius - hole, 0.265 * across - hole, radius * step < least);
      yield { ...fit, frame: roundFrame({ rows: rowCount, plot: fit.plot, text, width }, hole, across / 2, hasAxis) };
    } else {
      const fit = share(outline, [most, most], undefined, rowCount <= 50 ? 260 : 420, false);
      const hole = Math.max(12, (1.2 * most) / step - fit.names, (part * 1.5 * fit.small) / step);
      const middle = hole + fit.names + fit.nameWidth + 3 * EDGE;
      yield {
        ...fit,
        frame: roundFrame({ rows: rowCount, plot: fit.plot, text, width: 2 * middle }, hole, middle, hasAxis),
      };
    }
  }
}
