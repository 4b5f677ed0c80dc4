// What every method shares between its summary and its nodes: the defaults, the heights and the evidence.

import { failure, fromRecord, type Notice } from '../../errors.js';
import type { GridTree } from '../../trees/grid/grid-tree.js';
import type { Shape } from '../../trees/walks/shape.js';
import { merged, shapeOf } from '../../trees/walks/shape.js';
import type { MethodContext, Summary } from '../methods/method.js';
import { METHOD_TABLE } from '../methods/table.js';
import type { ConsensusOptions } from '../options.js';
import { requireClock, type Sample } from '../sample.js';
import { Evidence } from './evidence.js';
import { collapse, type HeightChoice, type PlacedTree, place, placeAsCladogram, placeAsGiven } from './heights.js';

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
  /** Whether ages are those of the trees that have the clade. */
  private readonly isOwn: boolean;
  private last?: Evidence;

  constructor(
    method: keyof typeof METHOD_TABLE,
    private readonly sample: Sample,
    private readonly solver: MethodContext['solver'],
    private readonly options: Pick<ConsensusOptions, 'height' | 'tips' | 'support' | 'collapse'>,
  ) {
    const { tropical, levelTips, chooses } = METHOD_TABLE[method];
    const { clock, lengthless, unrooted } = sample.forest;
    if (tropical) requireClock(sample.forest);
    const lack = lengthless ?? unrooted;
    const flag =
      options.tips === 'dated'
        ? '--tips dated'
        : lengthless && options.collapse
          ? '--collapse'
          : !['branches', 'keep', undefined].includes(options.height as string) && `--height ${options.height}`;
    if (lack && flag) {
      const remedy = lengthless
        ? 'branch lengths, which this tree lacks. Leave it out'
        : 'rooted trees. Leave it out, or root them with --outgroup or --midpoint';
      throw failure(fromRecord(lack).code, `${flag} needs ${remedy}.`, lack);
    }
    if (options.height === 'keep' && !tropical && !chooses) {
      const cause = `--height keep needs a tree with heights of its own, and ${method} makes only a topology.`;
      throw failure('INVALID_OPTION', `${cause} Use --height median, or --method mcc.`);
    }
    this.isOwn = ['median', 'mean', 'keep'].includes(options.height as string);
    const keeps = options.height === 'keep' && !tropical;
    const hasDates = this.isOwn ? keeps || clock !== 'level' : clock === 'dated' && !levelTips;
    const dated = (options.tips ?? (hasDates ? 'dated' : 'level')) === 'dated';
    const usual = tropical
      ? method === 'max'
        ? 'tallest'
        : 'typical'
      : clock === 'none' && !options.tips
        ? 'branches'
        : 'ancestor';
    const height = options.height === 'keep' && tropical ? usual : (options.height ?? (lack ? 'branches' : usual));
    const ages = clock === 'dated' || dated || this.isOwn || height === 'ancestor' || height === 'ancestor-median';
    this.choice = { height, dated: dated && height !== 'branches', ages, tropical };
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
    const { height, dated, ages, tropical } = this.choice;
    const spreads = Boolean(this.options.support) || ['ancestor', 'ancestor-median', 'median'].includes(`${height}`);
    const questions = {
      asWritten: !tropical,
      tips: dated,
      spreads,
      lengths: height === 'branches',
      ages,
      own: this.isOwn,
    };
    if (this.last?.shape !== shape) this.last = new Evidence(shape, this.sample, questions, this.solver);
    return this.last;
  };

  place(summary: GridTree): PlacedTree {
    const { rootLeaf, lengthless } = this.sample.forest;
    const tree = rootLeaf === undefined ? summary : withoutStem(summary, rootLeaf);
    if (lengthless || this.choice.height === 'keep') return placeAsCladogram(tree, this.sample);
    return place(tree, this.choice, this.sample, this.evidence);
  }

  /** For the height `keep`: the chosen tree as it was given. */
  keep({ source }: Summary): PlacedTree {
    const own = source?.();
    if (!own) throw failure('BAD_LENGTH', '--height keep needs a tree with all its branch lengths. Leave it out.');
    const placed = placeAsGiven(own, this.choice.dated, this.sample);
    // An input is held at the root leaf, above a stem of length 0 that is none of its own.
    const isStem = (id: number): boolean =>
      placed.shape.parent[id] === 0 && own.heights[placed.shape.gap[id]] === own.heights[placed.shape.gap[0]];
    return this.sample.forest.unrooted
      ? { ...placed, shape: shapeOf(merged(own.order, placed.shape, isStem)) }
      : placed;
  }

  collapse(placed: PlacedTree): PlacedTree {
    return this.options.collapse ? collapse(placed, this.sample, this.options.collapse) : placed;
  }
}
