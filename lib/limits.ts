/** Bounds on the input. docs/input.md lists them. */
export const LIMITS = {
  /** Leaf positions are 16-bit numbers. */
  taxa: 65_535,
  /** In one tree, those with one child included. */
  nodes: 1_000_000,
  trees: 5_000_000,
  /** Trees times taxa. */
  leaves: 500_000_000,
  nameBytes: 4096,
  /** Different leaf labels in one file, before they are mapped to taxa. */
  labels: 4_000_000,
  /** Different annotations, each component of a vector counting as one. */
  annotations: 1000,
  /** The guide tree takes time cubic in these. */
  guideTaxa: 5000,
  /** The symmetric median takes memory quadratic in these. */
  symmetricTrees: 20_000,
  /** Pairs of clades that CCD0 tries. */
  cladePairs: 1e10,
  /** One tree's text, with its annotations. */
  treeBytes: 128 * 2 ** 20,
  /** gzip may expand this far whatever its ratio, and further only while the ratio is below `gzipRatio`. */
  gzipBytes: 256 * 2 ** 20,
  gzipRatio: 100,
  /** Heights must lie between the reciprocal of this and this, or be 0. */
  height: 1e100,
} as const;
