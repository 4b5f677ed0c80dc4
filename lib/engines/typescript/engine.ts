// The counterpart of native/addon.cc. The other files here mirror native/ by name.
import type { Engine, FlatPlan } from '../engine.js';
import type { Columns } from './columns.js';
import { Context, type Plan } from './context.js';
import { solveTrees } from './median.js';
import { solveTransport } from './transport.js';
import { envelopeOf, treeAt } from './tree-at.js';
import { TreeIndex } from './tree-index.js';

function flatten(plan: Plan): FlatPlan {
  return {
    sources: new Int32Array(plan.map((arc) => arc.source)),
    sinks: new Int32Array(plan.map((arc) => arc.sink)),
    profits: new Float64Array(plan.map((arc) => arc.profit)),
    amounts: new Float64Array(plan.map((arc) => arc.amount)),
  };
}

export const typescriptEngine: Engine = {
  name: 'typescript',
  solveTrees(problem, control) {
    const context = new Context(control);
    const { plan, set, envelope } = solveTrees(problem, context);
    return { plan: flatten(plan), set, envelope, statistics: context.statistics };
  },
  solveTransport(problem, control) {
    const context = new Context(control);
    const { plan, set } = solveTransport(problem, context);
    return { plan: flatten(plan), set, statistics: context.statistics };
  },
  treeAt(problem, control) {
    const context = new Context(control);
    const columns: Columns = [];
    return envelopeOf(
      treeAt(new TreeIndex(problem, context), problem.wholes, problem.remainders, columns, context),
      columns,
    );
  },
};
