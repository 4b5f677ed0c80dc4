// PDF and PNG, drawn by Skia. The library is loaded only here.

import { aResult } from '../api/checked.js';
import { figureRules } from '../api/options.js';
import type { ConsensusResult } from '../consensus/result.js';
import { failure } from '../errors.js';
import type { Host } from '../host.js';
import { checkArgument, checkOptions, oneOf } from '../options.js';
import type { FigureOptions } from '../report/figures/options.js';
import { type Canvas, paint } from '../report/figures/scene.js';
import { treeScene } from '../report/figures/tree.js';
import { lazyRequire } from './package-files.js';

type Skia = typeof import('@napi-rs/canvas');

const POINTS_PER_PIXEL = 72 / 96;
const DOTS_PER_PIXEL = 300 / 96;
/** A very large PNG gets fewer dots an inch. */
const [MOST_SIDE, MOST_DOTS, LEAST_DOTS_PER_PIXEL] = [32_000, 6e7, 0.75];
/** PDF readers refuse larger pages. */
const MOST_POINTS = 14_400;
/** Those with Helvetica's widths come first. */
const FAMILIES = ['Helvetica', 'Arial', 'Liberation Sans', 'Arimo', 'Nimbus Sans', 'DejaVu Sans', 'Noto Sans'];

function loadSkia(): Skia {
  try {
    return lazyRequire('@napi-rs/canvas') as Skia;
  } catch {
    throw failure(
      'ENGINE_UNAVAILABLE',
      'PDF and PNG need the optional package @napi-rs/canvas, which does not load. Run "npm install @napi-rs/canvas", or write SVG.',
    );
  }
}

/** The other fonts come last, for the letters that the first lack. */
function fontsOf({ GlobalFonts }: Skia): string {
  const installed = GlobalFonts.families.map(({ family }) => family);
  if (installed.length === 0)
    throw failure(
      'ENGINE_UNAVAILABLE',
      'this machine has no fonts for PDF or PNG. Install one (Debian: fonts-liberation), or write SVG.',
    );
  return [
    ...new Set([
      ...FAMILIES.filter((family) => installed.includes(family)),
      ...installed.filter((family) => /CJK|Sans/.test(family)).slice(0, 20),
      installed[0],
    ]),
  ]
    .map((family) => JSON.stringify(family))
    .join(', ');
}

/** The figure of the `svg` format as a vector PDF, or as a PNG of 300 dots an inch. */
export async function renderChecked(
  _: Host,
  result: ConsensusResult,
  format: 'pdf' | 'png',
  options: FigureOptions = {},
): Promise<Uint8Array> {
  checkArgument('the result', result, aResult);
  checkArgument('the format', format, oneOf(['pdf', 'png']));
  checkOptions(options, figureRules);
  const skia = loadSkia();
  const scene = treeScene(result, options);
  const { width, height } = scene;
  const draw = (context: { scale(x: number, y: number): void }, scale: number): void => {
    context.scale(scale, scale);
    paint(scene, context as unknown as Canvas<unknown>, (d) => new skia.Path2D(d), fontsOf(skia));
  };
  if (format === 'pdf') {
    const scale = Math.min(POINTS_PER_PIXEL * scene.scale, MOST_POINTS / Math.max(width, height));
    const document = new skia.PDFDocument({ title: scene.title, creator: 'tropical-median' });
    draw(document.beginPage(width * scale, height * scale), scale);
    document.endPage();
    return document.close();
  }
  const room = Math.min(MOST_SIDE / Math.max(width, height), Math.sqrt(MOST_DOTS / width / height));
  const scale = Math.min(DOTS_PER_PIXEL * scene.scale, room);
  if (scale === room && room < LEAST_DOTS_PER_PIXEL)
    throw failure('LIMIT_EXCEEDED', 'the figure is too large for a PNG that could be read. Write PDF or SVG.');
  const canvas = skia.createCanvas(Math.round(width * scale), Math.round(height * scale));
  draw(canvas.getContext('2d'), scale);
  return await canvas.encode('png');
}
