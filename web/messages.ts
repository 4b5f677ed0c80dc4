// What the page and its worker say to each other.
import type { ConsensusOptions, Inspection, ParseOptions, Progress } from '../dist/browser.js';

export interface Request {
  kind: 'inspect' | 'summarise';
  /** Without files, the example. */
  files: File[];
  reading: ParseOptions;
  options: ConsensusOptions;
}

export interface Download {
  title: string;
  name: string;
  blob: Blob;
}

export type Reply =
  | { kind: 'progress'; progress: Progress }
  | { kind: 'error'; message: string }
  | { kind: 'inspection'; text: string; remedy: Inspection['remedy']; isSample: boolean }
  | { kind: 'result'; newick: string; report: string; downloads: Download[] };
