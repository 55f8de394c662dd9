import type { Arena } from "../memory/arena.js";
import type { Workspace } from "../memory/workspace.js";
import type { DataType } from "../types/data-type.js";
import type { Value } from "../types/value.js";
import type { Batch, Vector } from "../vectors/vector.js";
import type { Bound } from "./bound.js";

/** Rows, and the group of each. `null` means group 0 for all. */
export interface GroupedBatch extends Batch {
  readonly groups: Int32Array | null;
  /** There if these rows and all the earlier ones have gone to every accumulator that is given it. */
  readonly sizes?: GroupSizes;
}

/** The number of rows in each group, counted once for all the accumulators that would count the same. */
export interface GroupSizes {
  /** Asks to have the batch at hand counted. False if an earlier one was not. */
  share(): boolean;
  /** Of the counts, as BIGINTs. They do not yet include the batch at hand. */
  readonly address: number;
}

/** The running state of one aggregate for many groups. Each `arena` is scratch memory for the batch at hand. */
export interface Accumulator {
  /** Makes groups 0 to `count - 1` exist. */
  grow(count: number): void;
  /** With `addends` there is one group, and `args` only tell which rows are null. */
  update(args: GroupedBatch, arena: Arena, addends?: Vector): void;
  merge(states: GroupedBatch, arena: Arena): void;
  /**
   * If the implementation `ranks`: once a group has had all its updates, it is given the same arguments again in
   * ascending order. Each row stands for as many as its weight says, or with no weights for one.
   */
  rank?(args: GroupedBatch, weights: BigInt64Array | undefined): void;
  /** If the implementation `selects`: takes the place of `rank` for a group whose numbers are all at hand. */
  select?(group: number, numbers: Selectable): void;
  /** Like `results`, this may give views of its own memory, and nothing is added afterwards. */
  states(start: number, end: number, arena: Arena): Vector[];
  results(start: number, end: number, arena: Arena): Vector;
}

/** A group's numbers that are not null. */
export interface Selectable {
  readonly count: number;
  /** The numbers at some ascending places in their own ascending order. They are valid until the next call. */
  at(places: readonly number[]): Float64Array;
}

/** Gives the states after each of some values. It starts again at each row whose mark is `restart`. */
export type RunningStates = (values: Vector, marks: Uint8Array, restart: number, arena: Arena) => Vector[];

/** The values of a window frame that are not null. */
export interface OrderedValues {
  readonly count: number;
  /** In ascending order, from 0. */
  at(position: number): Value;
  mostFrequent(tie: "least" | "greatest"): Value;
}

export interface SlidingRanks {
  resultOf(values: OrderedValues): Value;
  /** If there is a second argument: how many times it makes its row count. */
  weightOf?(argument: Value): number;
}

export interface AggregateImplementation {
  /** The arguments that `update` takes as columns. By default, all. */
  readonly args?: readonly Bound[];
  /** The columns of a partial result. */
  readonly stateTypes: readonly DataType[];
  /** DISTINCT makes no difference to it. */
  readonly ignoresDuplicates?: boolean;
  /** Of its arguments it looks only at which rows are null, so it may be given any vectors with those nulls. */
  readonly readsOnlyNulls?: boolean;
  /** It ignores duplicates, and is quicker and smaller if the operator has removed them. */
  readonly prefersDistinct?: boolean;
  /** It needs its values in order. The operator keeps each once, with a count, and spills them if need be. */
  readonly ranks?: boolean;
  /** It `ranks`, but needs only the values at a few places, as DOUBLEs. Those are found with no sort. */
  readonly selects?: boolean;
  /** A shorter way to the states of groups of one row each. */
  readonly statesOfRows?: (args: readonly Vector[], arena: Arena) => readonly Vector[];
  /** A shorter way to the window frames that start with their partition. What it carries over is kept in `memory`. */
  readonly running?: (memory: Arena) => RunningStates;
  /** If it `ranks`: a shorter way to window frames that overlap. */
  readonly sliding?: SlidingRanks;
  create(workspace: Workspace): Accumulator;
}
