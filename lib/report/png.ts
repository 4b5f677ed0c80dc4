// Adds to a PNG what canvases leave out: its resolution, and what made it.

import { failure } from '../errors.js';
import { encodeText, joinBytes } from '../formats/text/bytes.js';
import type { FigureOptions } from './figures/options.js';
import type { Scene } from './figures/scene.js';

/** The signature and the header, after which other chunks may stand. */
const HEAD = 33;
const METRES_PER_INCH = 0.0254;

const bigEndian = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

function chunk(type: string, data: Iterable<number>): number[] {
  const body = [...encodeText(type), ...data];
  let check = -1;
  for (const byte of body) {
    check ^= byte;
    for (let bit = 0; bit < 8; bit++) check = (check >>> 1) ^ (check & 1 ? 0xedb88320 : 0);
  }
  return [...bigEndian(body.length - 4), ...body, ...bigEndian(~check)];
}

export function labelPng(png: Uint8Array, dpi: number, description = ''): Uint8Array {
  const dots = bigEndian(Math.round(dpi / METRES_PER_INCH));
  const added = [
    ...chunk('pHYs', [...dots, ...dots, 1]),
    ...chunk('iTXt', encodeText(`Description\0\0\0\0\0${description}`)),
  ];
  return joinBytes([png.subarray(0, HEAD), Uint8Array.from(added), png.subarray(HEAD)]);
}

const [MOST_SIDE, MOST_DOTS, LEAST_DPI] = [32_000, 1e8, 72];

/** The dots an inch of a scene's PNG. A very large one gets fewer than usual, but never fewer than were asked for. */
export function resolutionOf({ width, height }: Scene, { dpi, onNotice }: FigureOptions): number {
  const most = Math.floor(96 * Math.min(MOST_SIDE / Math.max(width, height), Math.sqrt(MOST_DOTS / width / height)));
  if (most < (dpi ?? LEAST_DPI))
    throw failure(
      'LIMIT_EXCEEDED',
      `the figure is too large for a PNG of ${dpi ?? LEAST_DPI} dots an inch. Write PDF or SVG, or give a height with --size.`,
    );
  if (!dpi && most < 300)
    onNotice?.({ code: 'FIGURE', message: `the figure is so large that the PNG has only ${most} dots an inch.` });
  return dpi ?? Math.min(300, most);
}
