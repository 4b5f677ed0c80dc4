// What the page and its worker say to each other.

import type { PlanOptions } from '../dist/api/plan.js';
import type { Progress } from '../dist/control.js';
import type { FigureOptions } from '../dist/report/figures/options.js';

/** By option: the label of its control, and the words of each value that it offers. */
export type Controls = Record<string, { label: string; values: Record<string, string> }>;

export interface Request {
  /** `draw` and `png` are of the latest summary. */
  kind: 'inspect' | 'summarise' | 'draw' | 'png';
  /** Without files, the example. */
  files: File[];
  options: PlanOptions;
  figure: FigureOptions;
  controls: Controls;
}

export interface Download {
  title: string;
  name: string;
  blob: Blob;
}

export type Reply =
  | { kind: 'progress'; progress: Progress }
  | { kind: 'error'; message: string }
  /** `choices` are the flags of the plan, a list for each choice. */
  | { kind: 'inspection'; text: string; reasons: string[]; choices: string[][]; mapPattern?: string }
  | {
      kind: 'result';
      newick: string;
      report: string;
      downloads: Download[];
      reasons: string[];
      choices: string[][];
      annotations: string[];
    }
  | { kind: 'figure'; svg: Blob; notes: string[]; command: string }
  | { kind: 'png'; png: Blob; notes: string[] };
