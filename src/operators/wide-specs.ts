// What the planner tells the operators that need more than one row at a time. All of it is plain data. Keys and
// arguments are columns of the input: the planner computes them in a projection first.
import type { Apply, Bound } from "../expressions/bound.js";
import type { Program } from "../expressions/evaluate/program.js";
import type { Columns, Position } from "../expressions/position.js";
import type { Frame } from "../expressions/window/frame.js";
import type { Ranking } from "../expressions/window/window-function.js";
import type { JoinType } from "../syntax/join-type.js";
import type { DataType } from "../types/data-type.js";

export interface AggregateCall {
  /** Its arguments are constants, or refs to columns of the raw input. */
  readonly call: Apply;
  readonly distinct: boolean;
  /** A BOOLEAN constant or column. Only the rows where it is true are aggregated. */
  readonly filter?: Bound;
  /** A function with `addends`. The column of the call's argument holds what that function takes, not its results. */
  readonly measure?: string;
}

/**
 * `partial` takes raw rows and gives keys and states. `final` takes what `partial` gave, in partition order, and gives
 * keys and results. `complete` goes from raw rows to results. With no keys, the last two give exactly one row.
 * With no aggregates it is DISTINCT. `intermediate` takes what `partial` gave, with equal values of DISTINCT calls
 * together, and gives the states that the calls would have without DISTINCT.
 */
export interface AggregateSpec {
  readonly mode: "partial" | "intermediate" | "final" | "complete";
  /** The keys are the first columns of the input and of the output. */
  readonly keyTypes: readonly DataType[];
  /** The columns of the raw rows. */
  readonly input: Columns;
  readonly aggregates: readonly AggregateCall[];
  /** A call that only prefers distinct values is given them all, so that it has states to merge. */
  readonly needsStates?: boolean;
  /** This many partitions all have the same rows of one text. Each takes the texts of the others for NULL. */
  readonly shares?: number;
}

export interface SortColumn {
  readonly column: number;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** A stable sort. With `limit`, only that many rows are wanted. */
export interface SortSpec {
  readonly types: readonly DataType[];
  readonly keys: readonly SortColumn[];
  readonly limit?: number;
}

export interface WindowFunctionSpec {
  /** Its arguments are refs to columns of the input. Those of an aggregate may also be constants. */
  readonly call: Apply;
  /** Its values are positions of columns. */
  readonly frame: Frame<number>;
}

interface WindowKeysSpec {
  readonly types: readonly DataType[];
  readonly partitionBy: readonly number[];
  readonly orderBy: readonly SortColumn[];
}

/** The input has each partition's rows together and in order. The output is the `passed` columns, then the functions. */
export interface WindowSpec extends WindowKeysSpec {
  readonly input: Columns;
  readonly passed: readonly number[];
  readonly functions: readonly WindowFunctionSpec[];
}

/** Only the rows that `ranking` numbers up to `count` are wanted. Others may stay. */
export interface GroupLimitSpec extends WindowKeysSpec {
  readonly ranking: Ranking;
  readonly count: number;
}

export interface JoinSide {
  readonly types: readonly DataType[];
  /** Positions of the keys, whose types are the same on both sides. None makes it a nested loop. */
  readonly keys: readonly Position[];
  /** Positions of the columns that the result has: the left side's, then the right side's. */
  readonly output: readonly Position[];
}

/**
 * The `build` side is held in memory, or spilled, and the other is streamed. Any side may be the build side of any
 * type of join, except that semi and anti joins always build the right.
 */
export interface JoinSpec {
  /** About how many rows the build side has, if that is known. */
  readonly buildRows?: number;
  readonly how: JoinType;
  readonly build: "left" | "right";
  readonly left: JoinSide;
  readonly right: JoinSide;
  /** For each key, whether NULL matches NULL. */
  readonly nullSafe: readonly boolean[];
  /** The rest of the condition: one BOOLEAN over all the left columns followed by all the right. */
  readonly residual?: Program;
  /** If all the tasks of a stage have the same build side: the owner of the pages that its table may stay in. */
  readonly tableOwner?: number;
}

/** A set of a join's keys, which may hold others too. The words are in memory that all threads share. */
export interface KeyFilter {
  /** Otherwise it is a Bloom filter. */
  readonly isBitmap: boolean;
  /** The key of a bitmap's first bit. */
  readonly base: bigint;
  readonly words: Uint8Array;
}

export interface KeyFilterSpec {
  readonly filter: KeyFilter;
  readonly column: number;
  /** It may let batches through untested while it drops few rows. */
  readonly mayRest: boolean;
}
