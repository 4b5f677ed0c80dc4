import type { ConsensusOptions } from '../consensus/options.js';

/** Each format's file extensions, the usual one first. */
export const EXTENSIONS = {
  newick: ['nwk', 'newick', 'tre', 'tree'],
  json: ['json'],
  nexus: ['nex', 'nexus', 'nxs', 'trees'],
  tsv: ['tsv'],
  svg: ['svg'],
  text: ['txt'],
  html: ['html', 'htm'],
} as const;

export type Format = keyof typeof EXTENSIONS;
export const FORMATS = Object.keys(EXTENSIONS) as Format[];

/** What each format shows beyond the tree. */
export const SHOWN: Record<Format, ConsensusOptions> = {
  newick: {},
  json: {},
  nexus: { support: true },
  tsv: { outliers: true },
  svg: { support: true },
  text: {},
  html: { support: true, outliers: true, missingClades: true },
};

export function formatOfFile(file: string): Format | undefined {
  const name = file.toLowerCase();
  return FORMATS.find((format) => EXTENSIONS[format].some((extension) => name.endsWith(`.${extension}`)));
}
