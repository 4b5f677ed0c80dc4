// The resources of one solve: a memory budget, and the caller's chance to stop it.
import { type Control, checkMemory } from '../../../control.js';
import { failure } from '../../../errors.js';
import type { Statistics } from '../../engine.js';

export interface Arc {
  source: number;
  sink: number;
  profit: number;
  amount: number;
}
export type Plan = Arc[];

export class Context {
  readonly statistics: Statistics = {
    rounds: 0,
    scalings: 0,
    crowdings: 0,
    sweeps: 0,
    pivots: 0,
    splits: 0,
    multiStepCuts: 0,
    giveUps: 0,
    threaded: {},
    maxFlows: 0,
    solveSeconds: 0,
  };
  usedBytes = 0;

  constructor(private readonly control: Control) {}

  poll(): void {
    this.control.poll();
  }

  reserve(bytes: number): void {
    checkMemory(this.usedBytes + bytes, this.control, this.usedBytes);
    this.usedBytes += bytes;
  }

  /** Gives back what `work` reserves. */
  scoped<T>(work: () => T): T {
    const before = this.usedBytes;
    const result = work();
    this.usedBytes = before;
    return result;
  }
}

export function insist(holds: boolean, message: string): void {
  if (!holds) throw failure('INTERNAL', `the typescript engine stopped: ${message}.`);
}
