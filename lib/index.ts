import './node/host.js';

export { type Clustering, type ClusterOptions, clusterTrees } from './consensus/cluster.js';
export { consensus } from './consensus/consensus.js';
export { type DistanceOptions, treeDistances } from './consensus/distances.js';
export type { MissingClade } from './consensus/majority.js';
export type { ConsensusOptions, SummaryOptions } from './consensus/options.js';
export type { InputTree } from './consensus/outliers.js';
export type { ConsensusResult } from './consensus/result.js';
export { type SymmetricTreeSet, symmetricConsensus } from './consensus/symmetric.js';
export { fromUltrametric, toUltrametric } from './consensus/ultrametric.js';
export type { Progress } from './control.js';
export type { EngineName } from './engines/engine.js';
export { type EngineReport, engineReport } from './engines/select.js';
export { type ErrorCode, type Notice, TropicalMedianError } from './errors.js';
export type { Inspection } from './formats/inspect.js';
export { parseTrees } from './formats/parse.js';
export type { ParseOptions, ReadOptions } from './formats/read-options.js';
export { type PointTable, type PointTableOptions, parsePoints } from './formats/tables/points.js';
export { type ConsensusAsyncOptions, consensusAsync } from './node/async.js';
export { inspectTrees, readTrees } from './node/read.js';
export { formatResult } from './report/format.js';
export type { Format } from './report/formats.js';
export type { Ages, TreeNode } from './trees/nodes.js';
export { type SimulateOptions, simulate, type Workload } from './trees/simulate.js';
export type { TreeSet } from './trees/tree-set.js';
export { type FermatWeberOptions, type FermatWeberSet, fermatWeber } from './tropical/fermat-weber.js';
export {
  asymmetricDistance,
  evenlySplits,
  inHull,
  projectOntoHull,
  symmetricDistance,
} from './tropical/geometry.js';
export type { PointOptions } from './tropical/point-problem.js';
export { type SymmetricSet, symmetricFermatWeber } from './tropical/symmetric.js';
