// What every method shares between its summary and its nodes: the defaults, the heights and the evidence.

import { failure, fromRecord, type Notice } from '../../errors.js';
import type { GridTree } from '../../trees/grid/grid-tree.js';
import type { Shape } from '../../trees/walks/shape.js';
import type { MethodContext } from '../methods/method.js';
import { METHOD_TABLE } from '../methods/table.js';
import type { ConsensusOptions } from '../options.js';
import { requireClock, type Sample } from '../sample.js';
import { Evidence } from './evidence.js';
import { collapse, type HeightChoice, type PlacedTree, place, placeAsCladogram } from './heights.js';

/** Unrooted trees are held at one leaf. The node of all the other taxa is none of the unrooted tree's. */
function withoutStem(tree: GridTree, rootLeaf: number): GridTree {
  const at = tree.order.indexOf(rootLeaf);
  const stem = at === 0 ? 0 : at - 1;
  const others = tree.wholes.filter((_, g) => g !== stem);
  const next = others.reduce((a, b) => Math.max(a, b), 0);
  const isStem = (at === 0 || at === tree.wholes.length) && others.length > 0 && tree.wholes[stem] > next;
  return isStem ? { ...tree, wholes: tree.wholes.with(stem, next) } : tree;
}

export class Describer {
  readonly choice: HeightChoice;
  private last?: Evidence;

  constructor(
    method: keyof typeof METHOD_TABLE,
    private readonly sample: Sample,
    private readonly solver: MethodContext['solver'],
    private readonly options: Pick<ConsensusOptions, 'height' | 'tips' | 'support' | 'collapse'>,
  ) {
    const { tropical, levelTips } = METHOD_TABLE[method];
    const { clock, lengthless, unrooted } = sample.forest;
    if (tropical) requireClock(sample.forest);
    const lack = lengthless ?? unrooted;
    const flag =
      options.tips === 'dated'
        ? '--tips dated'
        : lengthless && options.collapse
          ? '--collapse'
          : (options.height ?? 'branches') !== 'branches' && `--height ${options.height}`;
    if (lack && flag) {
      const remedy = lengthless
        ? 'branch lengths, which this tree lacks. Leave it out'
        : 'rooted trees. Leave it out, or root them with --outgroup or --midpoint';
      throw failure(fromRecord(lack).code, `${flag} needs ${remedy}.`, lack);
    }
    const dated = (options.tips ?? (clock === 'dated' && !levelTips ? 'dated' : 'level')) === 'dated';
    const usual = tropical
      ? method === 'max'
        ? 'tallest'
        : 'typical'
      : clock === 'none' && !options.tips
        ? 'branches'
        : 'ancestor';
    const height = options.height ?? (lack ? 'branches' : usual);
    this.choice = { height, dated: dated && height !== 'branches', tropical };
  }

  /** That leaves were stretched does not matter to a result that stretches none. */
  relevant(notices: Notice[]): Notice[] {
    const { height, dated } = this.choice;
    return notices.filter(
      ({ code }) => code !== 'STRETCHED' || !(dated || (height === 'branches' && !this.choice.tropical)),
    );
  }

  /** Of the last shape asked for, it is made only once. */
  readonly evidence = (shape: Shape): Evidence => {
    const { height, dated, tropical } = this.choice;
    const spreads = Boolean(this.options.support) || height === 'ancestor' || height === 'ancestor-median';
    const questions = { asWritten: !tropical, tips: dated, spreads, lengths: height === 'branches' };
    if (this.last?.shape !== shape) this.last = new Evidence(shape, this.sample, questions, this.solver.control);
    return this.last;
  };

  place(summary: GridTree): PlacedTree {
    const { rootLeaf, lengthless } = this.sample.forest;
    const tree = rootLeaf === undefined ? summary : withoutStem(summary, rootLeaf);
    return lengthless ? placeAsCladogram(tree, this.sample) : place(tree, this.choice, this.sample, this.evidence);
  }

  collapse(placed: PlacedTree): PlacedTree {
    return this.options.collapse ? collapse(placed, this.sample, this.options.collapse) : placed;
  }
}
