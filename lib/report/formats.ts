import type { ConsensusOptions } from '../consensus/options.js';

import type { FigureOptions } from './figures/options.js';

/** Each format's file extensions, the usual one first. */
export const EXTENSIONS = {
  newick: ['nwk', 'newick', 'tre', 'tree'],
  json: ['json'],
  nexus: ['nex', 'nexus', 'nxs', 'trees'],
  tsv: ['tsv'],
  csv: ['csv'],
  svg: ['svg'],
  pdf: ['pdf'],
  png: ['png'],
  text: ['txt'],
  html: ['html', 'htm'],
} as const;

export type FileFormat = keyof typeof EXTENSIONS;
/** The formats that are text. */
export type Format = Exclude<FileFormat, 'pdf' | 'png'>;
export const FILE_FORMATS = Object.keys(EXTENSIONS) as FileFormat[];
export const isText = (format: FileFormat): format is Format => format !== 'pdf' && format !== 'png';

/** What each format shows beyond the tree. */
export const SHOWN: Record<FileFormat, ConsensusOptions> = {
  newick: {},
  json: {},
  nexus: { support: true },
  tsv: { outliers: true },
  csv: { outliers: true },
  svg: { support: true },
  pdf: { support: true },
  png: { support: true },
  text: {},
  html: { support: true, outliers: true, missingClades: true, comparison: true, sample: 100 },
};

export function formatOfFile(file: string): FileFormat | undefined {
  const name = file.toLowerCase();
  return FILE_FORMATS.find((format) => EXTENSIONS[format].some((extension) => name.endsWith(`.${extension}`)));
}

export interface FormatOptions extends FigureOptions {
  /** Whether `tsv` and `csv` have a row for each input or each node. Default: trees, or clades if they are annotated. */
  table?: 'trees' | 'clades';
}
