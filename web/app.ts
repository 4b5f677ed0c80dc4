// The page that needs no installation. It only reads its form; the worker does the rest.
import type { ParseOptions } from '../dist/browser.js';
import type { Reply, Request } from './messages.js';

/** web/worker.ts, as compiled by scripts/bundle.mjs. */
declare const WORKER_SCRIPT: string;

const STAGES: Record<string, string> = {
  read: 'Reading',
  solve: 'Summarising',
  support: 'Counting clades',
  distances: 'Measuring distances',
};

const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const field = (id: string): HTMLInputElement => byId(id);
const workerUrl = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: 'text/javascript' }));
let worker: Worker | undefined;
let files: File[] = [];

function request(kind: Request['kind']): Request {
  const text = (id: string): string | undefined => field(id).value.trim() || undefined;
  const [burnin, rooting] = [text('burnin')?.replace(/\s/g, ''), text('rooting')];
  const reading = {
    burnin: /^\d+$/.test(burnin ?? '') ? Number(burnin) : burnin,
    outgroup:
      rooting === 'outgroup'
        ? field('outgroup')
            .value.split(',')
            .map((name) => name.trim())
        : undefined,
    ...((rooting === 'midpoint' || rooting === 'rooted') && { [rooting]: true }),
    ...(text('missing') && { missing: text('missing') }),
    mapPattern: text('mapPattern'),
    duplicates: field('duplicates').checked ? 'prune' : undefined,
    negative: field('negative').checked ? 'zero' : undefined,
    rescale: field('rescale').checked || undefined,
    annotate: field('annotate').checked ? 'all' : undefined,
  };
  return {
    kind,
    files,
    reading,
    options: { method: text('method'), height: text('height'), tips: text('tips') },
  } as Request;
}

function setBusy(busy: boolean, status: string): void {
  byId('working').hidden = !busy;
  byId('status').textContent = status;
  if (busy) return;
  worker?.terminate();
  worker = undefined;
}

function showError(message: string): void {
  setBusy(false, '');
  byId('error').textContent = message;
}

/** Sets the form to what the inspection found to work. */
function adopt(
  { midpoint, missing, mapPattern, duplicates, negative, rescale, topologies }: ParseOptions,
  isSample: boolean,
): void {
  byId<HTMLFormElement>('choices').reset();
  const values = {
    burnin: isSample && '10%',
    rooting: midpoint && 'midpoint',
    missing,
    mapPattern,
    method: topologies && 'majority',
  };
  for (const [id, value] of Object.entries(values)) if (value) field(id).value = value;
  for (const [id, value] of Object.entries({ duplicates, negative, rescale })) field(id).checked = Boolean(value);
  byId<HTMLDetailsElement>('more').open = Boolean(mapPattern || duplicates || negative || rescale);
  field('outgroup').disabled = true;
}

function showResult({ newick, report, downloads }: Extract<Reply, { kind: 'result' }>): void {
  for (const link of byId('downloads').querySelectorAll('a')) URL.revokeObjectURL(link.href);
  const links = downloads.map(({ title, name, blob }) =>
    Object.assign(document.createElement('a'), { textContent: title, download: name, href: URL.createObjectURL(blob) }),
  );
  byId('downloads').replaceChildren(...links);
  field('newick').value = newick;
  byId<HTMLIFrameElement>('report').srcdoc = report;
  byId('result').hidden = false;
  byId('result-title').focus();
}

function receive(reply: Reply): void {
  if (reply.kind === 'progress') {
    const { stage, done, total } = reply.progress;
    byId('status').textContent = `${STAGES[stage] ?? 'Working'}…`;
    if (total > 0) byId<HTMLProgressElement>('progress').value = done / total;
    else byId('progress').removeAttribute('value');
  } else if (reply.kind === 'error') showError(reply.message);
  else if (reply.kind === 'inspection') {
    setBusy(false, 'The files are read.');
    byId('inspection').textContent = reply.text;
    adopt(reply.remedy ?? {}, reply.isSample);
    byId('choose').hidden = false;
  } else {
    setBusy(false, 'Done.');
    showResult(reply);
  }
}

function start(kind: Request['kind']): void {
  worker?.terminate();
  worker = new Worker(workerUrl);
  worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => receive(data));
  worker.addEventListener('error', () =>
    showError('The browser stopped the work, perhaps for want of memory. Use fewer trees, or the command.'),
  );
  byId('error').textContent = '';
  byId('result').hidden = true;
  byId('progress').removeAttribute('value');
  setBusy(true, 'Reading…');
  worker.postMessage(request(kind));
}

function take(given: File[]): void {
  files = given;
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
byId('cancel').addEventListener('click', () => {
  setBusy(false, 'Cancelled.');
  byId(byId('choose').hidden ? 'files' : 'run').focus();
});
