// Does the page's work, off its thread.

import { consensusAsync, formatResult, inspectTrees, type Progress, readTrees, simulate } from '../dist/browser.js';
import { readingFor } from '../dist/consensus/options.js';
import { toTyped } from '../dist/errors.js';
import { newickName, writeNewick } from '../dist/formats/newick/writer.js';
import { SHOWN } from '../dist/report/formats.js';
import { describeInspection } from '../dist/report/text/inspection.js';
import type { Reply, Request } from './messages.js';

const REPORT_MILLISECONDS = 80;
const FILES = [
  ['NEXUS for FigTree', 'nexus', 'nex'],
  ['Figure (SVG)', 'svg', 'svg'],
  ['Clades (CSV)', 'csv', 'csv'],
  ['JSON', 'json', 'json'],
] as const;

const send = (reply: Reply): void => postMessage(reply);

let due = 0;
function onProgress(progress: Progress): void {
  if (performance.now() < due) return;
  due = performance.now() + REPORT_MILLISECONDS;
  send({ kind: 'progress', progress });
}

/** The trees of examples/posterior.nwk. */
const example = (): File =>
  new File([[...simulate('posterior', { trees: 200, taxa: 16, seed: 2 })].join('\n')], 'example.nwk');

async function answer({ kind, files, reading, options }: Request): Promise<Reply> {
  const given = files.length > 0 ? files : example();
  if (kind === 'inspect') {
    const report = await inspectTrees(given, { onProgress });
    const isSample = report.notices.some(({ code }) => code === 'BURNIN_HINT');
    return { kind: 'inspection', text: [...describeInspection(report)].join(''), remedy: report.remedy, isSample };
  }
  const trees = await readTrees(given, { ...readingFor(options.method), ...reading, onProgress });
  const result = await consensusAsync(trees, { ...SHOWN.html, ...options, onProgress });
  const newick = writeNewick(result.nodes, { label: ({ name }) => newickName(name ?? ''), lengths: !result.cladogram });
  const report = formatResult(result, 'html');
  const file = (title: string, extension: string, text: string): { title: string; name: string; blob: Blob } => ({
    title,
    name: `summary.${extension}`,
    blob: new Blob([text]),
  });
  const others = FILES.map(([title, format, extension]) =>
    file(title, extension, formatResult(result, format, { table: 'clades' })),
  );
  return {
    kind: 'result',
    newick,
    report,
    downloads: [file('Newick', 'nwk', `${newick}\n`), ...others, file('Report (HTML)', 'html', report)],
  };
}

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  answer(data).then(send, (error: unknown) => send({ kind: 'error', message: toTyped(error).message }));
});
