// The page that needs no installation. It only reads its form; the worker does the rest.
import { byId, field, readForms, showChoices } from './form.js';
import type { Download, Reply, Request } from './messages.js';

/** web/worker.ts, as compiled by scripts/bundle.mjs. */
declare const WORKER_SCRIPT: string;

const STAGES: Record<string, string> = {
  read: 'Reading',
  solve: 'Summarising',
  support: 'Counting clades',
  distances: 'Measuring distances',
};

const workerUrl = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: 'text/javascript' }));
let worker: Worker | undefined;
let files: File[] = [];

let busyWith: Request['kind'] | undefined;
/** Whether the figure's options changed while the worker was busy. */
let isStale = false;

function setBusy(kind: Request['kind'] | undefined, status: string): void {
  busyWith = kind;
  byId('working').hidden = !kind;
  byId('status').textContent = status;
}

/** The worker holds the summary, so that goes with it. */
function stop(status: string): void {
  worker?.terminate();
  worker = undefined;
  byId('result').hidden = true;
  setBusy(undefined, status);
}

function showList(id: string, sentences: string[]): void {
  byId(id).replaceChildren(
    ...sentences.map((textContent) => Object.assign(document.createElement('li'), { textContent })),
  );
}

const linkTo = ({ title, name, blob }: Download): HTMLAnchorElement =>
  Object.assign(document.createElement('a'), { textContent: title, download: name, href: URL.createObjectURL(blob) });

function showResult({ newick, report, downloads, annotations }: Extract<Reply, { kind: 'result' }>): void {
  for (const link of byId('downloads').querySelectorAll('a')) URL.revokeObjectURL(link.href);
  byId('downloads').replaceChildren(...downloads.map(linkTo));
  const colour = field('colourBy').value;
  byId('colourBy').replaceChildren(
    new Option('Nothing', ''),
    ...annotations.map((name) => new Option(name, name, false, name === colour)),
  );
  field('newick').value = newick;
  byId<HTMLIFrameElement>('report').srcdoc = report;
  byId('result').hidden = false;
  byId('result-title').focus();
  isStale = true;
}

function showFigure({ svg, command }: Extract<Reply, { kind: 'figure' }>): void {
  const link = byId<HTMLAnchorElement>('svg');
  URL.revokeObjectURL(link.href);
  link.href = byId<HTMLImageElement>('preview').src = URL.createObjectURL(svg);
  byId('command').textContent = command;
}

function receive(reply: Reply): void {
  if (reply.kind === 'progress') {
    const { stage, done, total } = reply.progress;
    byId('status').textContent = `${STAGES[stage] ?? 'Working'}…`;
    if (total > 0) byId<HTMLProgressElement>('progress').value = done / total;
    else byId('progress').removeAttribute('value');
    return;
  }
  if (reply.kind === 'error') byId(byId('result').hidden ? 'error' : 'figure-error').textContent = reply.message;
  if ('reasons' in reply) {
    showList('reasons', reply.reasons);
    showChoices(reply.choices);
  }
  if ('notes' in reply) showList('notes', reply.notes);
  if (reply.kind === 'inspection') {
    byId('inspection').textContent = reply.text;
    field('mapPattern').value = reply.mapPattern ?? '';
    byId<HTMLDetailsElement>('more').open = Boolean(reply.mapPattern);
    byId('choose').hidden = false;
  } else if (reply.kind === 'result') showResult(reply);
  else if (reply.kind === 'figure') showFigure(reply);
  else if (reply.kind === 'png') linkTo({ title: '', name: 'summary.png', blob: reply.png }).click();
  setBusy(undefined, reply.kind === 'error' ? '' : reply.kind === 'inspection' ? 'The files are read.' : 'Done.');
  if (isStale && !byId('result').hidden) start('draw');
}

function start(kind: Request['kind']): void {
  const isDrawing = kind === 'draw' || kind === 'png';
  isStale = isDrawing && Boolean(busyWith);
  if (isStale) return;
  if (busyWith) stop('');
  if (!worker) {
    worker = new Worker(workerUrl);
    worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => receive(data));
    worker.addEventListener('error', () => {
      stop('');
      byId('error').textContent =
        'The browser stopped the work, perhaps for want of memory. Use fewer trees, or the command.';
    });
  }
  byId('error').textContent = byId('figure-error').textContent = '';
  byId('result').hidden = !isDrawing;
  byId('progress').removeAttribute('value');
  setBusy(kind, isDrawing ? 'Drawing…' : 'Reading…');
  worker.postMessage({ kind, files, ...readForms() } satisfies Request);
}

function take(given: File[]): void {
  files = given;
  byId<HTMLFormElement>('choices').reset();
  field('fold').value = '';
  field('outgroup').disabled = true;
  byId('choose').hidden = true;
  start('inspect');
}

field('files').addEventListener(
  'change',
  () => field('files').files?.length && take(Array.from(field('files').files ?? [])),
);
byId('example').addEventListener('click', () => take([]));
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  event.preventDefault();
  if (event.dataTransfer?.files.length) take(Array.from(event.dataTransfer.files));
});
field('rooting').addEventListener('change', () => {
  field('outgroup').disabled = field('rooting').value !== 'outgroup';
});
byId('choices').addEventListener('submit', (event) => {
  event.preventDefault();
  start('summarise');
});
byId('drawing').addEventListener('change', () => start('draw'));
byId('drawing').addEventListener('submit', (event) => event.preventDefault());
byId('png').addEventListener('click', () => start('png'));
byId('cancel').addEventListener('click', () => {
  stop('Cancelled.');
  byId(byId('choose').hidden ? 'files' : 'run').focus();
});
