// PDF and PNG, drawn by Skia. The library is loaded only here.

import { aResult } from '../api/checked.js';
import { figureRules } from '../api/options.js';
import { withRewording } from '../api/wording.js';
import type { ConsensusResult } from '../consensus/result.js';
import { failure, quoteList } from '../errors.js';
import type { Host } from '../host.js';
import { checkArgument, checkOptions, oneOf } from '../options.js';
import type { FigureOptions } from '../report/figures/options.js';
import { type Canvas, type Mark, POINTS_PER_PIXEL, paint, type Scene } from '../report/figures/scene.js';
import { treeScene } from '../report/figures/tree.js';
import { labelPng, resolutionOf } from '../report/png.js';
import { lazyRequire } from './package-files.js';

type Skia = typeof import('@napi-rs/canvas');

/** PDF readers refuse larger pages. */
const MOST_POINTS = 14_400;
/** Those with Helvetica's widths come first. All are TrueType, the only kind that Skia embeds as it is. */
const FAMILIES = ['Arial', 'Helvetica', 'Liberation Sans', 'Arimo', 'DejaVu Sans', 'Noto Sans'];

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

const textsOf = (marks: Mark[]): string[] =>
  marks.flatMap((mark) => (mark.kind === 'group' ? textsOf(mark.marks) : mark.kind === 'text' ? mark.text : []));

/** The characters that come out as one that no font has. */
function lackingCharacters(skia: Skia, scene: Scene, fonts: string): string[] {
  const unusual = new Set(
    textsOf(scene.marks)
      .join('')
      .match(/[^ -~\s\p{Cf}\p{M}]/gu),
  );
  const context = skia.createCanvas(32, 32).getContext('2d');
  context.font = `20px ${fonts}`;
  const picture = (character: string): Buffer => {
    context.clearRect(0, 0, 32, 32);
    context.fillText(character, 4, 24);
    return Buffer.from(context.getImageData(0, 0, 32, 32).data);
  };
  const absent = picture('\u{10FFFD}');
  return [...unusual].filter((character) => picture(character).equals(absent));
}

/** The figure of the `svg` format, as a vector PDF or as a PNG. For checked arguments. */
export async function render(
  result: ConsensusResult,
  format: 'pdf' | 'png',
  options: FigureOptions,
): Promise<Uint8Array> {
  const skia = loadSkia();
  const fonts = fontsOf(skia);
  const scene = treeScene(result, options, format === 'pdf' ? { longestSide: MOST_POINTS / POINTS_PER_PIXEL } : {});
  const { width, height, title, description } = scene;
  const note = (message: string): void => options.onNotice?.({ code: 'FIGURE', message });
  const draw = (context: { scale(x: number, y: number): void }, scale: number): void => {
    context.scale(scale, scale);
    paint(scene, context as unknown as Canvas<unknown>, (d) => new skia.Path2D(d), fonts);
  };
  const lacking = lackingCharacters(skia, scene, fonts);
  if (lacking.length > 0)
    note(
      `no installed font has ${quoteList(lacking)}, so the figure shows a gap or a box there. Install such a font, or write SVG.`,
    );

  if (format === 'pdf') {
    const document = new skia.PDFDocument({ title, subject: description, creator: 'tropical-median' });
    draw(document.beginPage(width * POINTS_PER_PIXEL, height * POINTS_PER_PIXEL), POINTS_PER_PIXEL);
    document.endPage();
    const bytes = document.close();
    if (bytes.includes('/Subtype /Type3'))
      note(
        'some text is in a Type 3 font, which journals may refuse. Install a TrueType font that has its characters.',
      );
    return bytes;
  }
  const dpi = resolutionOf(scene, options);
  const canvas = skia.createCanvas(Math.round((width * dpi) / 96), Math.round((height * dpi) / 96));
  draw(canvas.getContext('2d'), dpi / 96);
  return Buffer.from(labelPng(await canvas.encode('png'), dpi, description));
}

export async function renderChecked(
  _: Host,
  result: ConsensusResult,
  format: 'pdf' | 'png',
  options: FigureOptions = {},
): Promise<Uint8Array> {
  checkArgument('the result', result, aResult);
  checkArgument('the format', format, oneOf(['pdf', 'png']));
  checkOptions(options, figureRules);
  return render(result, format, withRewording(options));
}
