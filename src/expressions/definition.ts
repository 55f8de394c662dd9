import type { Arena } from "../memory/arena.js";
import type { DataType, Field } from "../types/data-type.js";
import type { Value } from "../types/value.js";
import type { Operand } from "../vectors/operand.js";
import type { Vector } from "../vectors/vector.js";
import type { AggregateImplementation } from "./accumulator.js";
import type { Apply, Bound } from "./bound.js";
import type { Replay } from "./evaluate/replay.js";
import type { GeneratorImplementation } from "./generator.js";
import type { VariableType } from "./lambda.js";
import { register } from "./registry.js";
import type { Resource } from "./resource.js";
import type { Ranking, ValueChoice, WindowImplementation } from "./window/window-function.js";

/** A call of a function whose `resolve` leaves these options for the rest of its definition. */
export type CallWith<Options> = unknown extends Options ? Apply : Apply & { readonly options: Options };

/** True for every call, or decided call by call from its types and constants. */
type Property<Call> = true | ((call: Call) => boolean);

/** What the planner may assume. A property that is not declared does not hold. */
export interface FunctionProperties<Call = Apply> {
  /** A row's result needs no other row, so the function preserves partitioning. */
  readonly rowLocal?: Property<Call>;
  readonly deterministic?: Property<Call>;
  /** NULL in any argument gives NULL. */
  readonly nullIntolerant?: Property<Call>;
  /** It may be computed while planning when its arguments are constants. */
  readonly foldable?: Property<Call>;
  /** It raises no error on any value, so it may run on rows whose result is not needed. */
  readonly infallible?: Property<Call>;
  /** Its arguments after the first are computed only for the rows that need them. */
  readonly shortCircuits?: Property<Call>;
  /** True exactly when all its arguments are, so a filter on it is a filter on each. */
  readonly conjunction?: Property<Call>;
  /** True exactly when one of its arguments is. */
  readonly disjunction?: Property<Call>;
  /** Its two arguments can be the keys of a hash join. With `nullIntolerant`, NULL matches nothing. */
  readonly equality?: Property<Call>;
  /** An aggregate of only the sum and the number of its values. Its accumulator takes `addends`. */
  readonly additive?: Property<Call>;
  /** An aggregate whose result is the same in any order of the rows. */
  readonly orderless?: Property<Call>;
  /** An aggregate whose window may have neither ORDER BY nor a frame. */
  readonly wholePartitionOnly?: Property<Call>;
}

/** The properties of an ordinary function that may fail. */
export const PURE: FunctionProperties = { rowLocal: true, deterministic: true, foldable: true };
export const STRICT: FunctionProperties = { ...PURE, nullIntolerant: true };
export const INFALLIBLE: FunctionProperties = { ...STRICT, infallible: true };

/** A key of `WITHIN GROUP (ORDER BY …)`. */
export interface OrderKey {
  readonly bound: Bound;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** The modifiers of a call that its function gives a meaning to. */
export interface OwnModifiers {
  readonly distinct?: true;
  readonly nulls?: "ignore" | "respect";
  /** `resolve` puts the keys that it needs among the arguments. Their names follow those that `display` is given. */
  readonly withinGroup?: readonly OrderKey[];
}

export interface ResolveContext extends OwnModifiers {
  /** The function's name as the user spelt it. */
  readonly name: string;
  readonly timeZone: string;
  /** The value of an argument that is constant once folded, else `undefined`. */
  constantValue(arg: Bound): Value | undefined;
  /** The own name of each argument that is a column, a field or an alias. */
  readonly labels?: readonly (string | undefined)[];
  /** Each argument as it reads in the name of a column. */
  readonly argumentNames?: readonly string[];
  /** For a random function that is given no seed. */
  readonly seed?: number;
}

/** What a call with given argument types comes to. */
export interface Signature<Options = never> {
  readonly type: DataType;
  /** The arguments after implicit casts and defaults. By default, those given. */
  readonly args?: readonly Bound[];
  /** By default, whether an argument is nullable if the function is null-intolerant, and otherwise true. */
  readonly nullable?: boolean;
  /** Plain JSON data, which the call carries to a worker. */
  readonly options?: Options;
}

/** The part of a file that a scan is reading. */
export interface InputBlock {
  readonly path: string;
  readonly start: number;
  readonly length: number;
}

/** What an implementation knows of where it runs. One is made for each task, so it may keep state. */
export interface Environment {
  readonly timeZone: string;
  readonly partition: number;
  /** The scan of a pipeline keeps this up to date for the batch that it has last given. */
  readonly input?: { block?: InputBlock };
  /** Whether a program of its own, such as the body of a lambda, may be compiled to JavaScript. */
  readonly codegen?: boolean;
  /** Present where the program calls an inline udf. */
  readonly replay?: Replay;
  /** What the `resource` of each call has loaded, by its key. */
  readonly resources?: ReadonlyMap<string, unknown>;
}

export type BatchFunction<Args> = (args: Args, length: number, arena: Arena) => Vector;

export type Implementation =
  /**
   * On one row's values. The code generator fuses such functions into one loop. A null-intolerant function never sees
   * `null`. Suits fixed-width types; bytes and nested values cost an object a row. With `lastFirst` the arguments are
   * computed, and given to `row`, from the last to the first. A `kernel` does the same as `onOperands` would, and is
   * used wherever no row can skip the call.
   */
  | {
      readonly row: (...values: never[]) => Value;
      readonly lastFirst?: true;
      readonly kernel?: BatchFunction<readonly Operand[]>;
    }
  /**
   * On whole vectors. If the function is null-intolerant, the caller adds the arguments' nulls to the result, and the
   * kernel must only not fail on those rows. The arguments are flat.
   */
  | { readonly batch: BatchFunction<readonly Vector[]> }
  /**
   * Like `batch`, but the arguments that `takesConstants` names stay constants if they are: literals, and columns that
   * have one value in the batch.
   */
  | { readonly takesConstants: "afterFirst"; readonly onOperands: BatchFunction<readonly [Vector, ...Operand[]]> }
  | { readonly takesConstants: "all"; readonly onOperands: BatchFunction<readonly Operand[]> }
  /** Evaluation that skips arguments, which the evaluator itself provides. */
  | { readonly specialForm: "and" | "or" | "when" | "coalesce" };

export interface Example {
  /** An expression, or a whole query if it starts with SELECT. */
  readonly sql: string;
  /** The first row's only value, as `collect()` gives it. */
  readonly result: unknown;
}

/** The lambdas of a higher-order function. */
export interface Lambdas {
  /** The arguments from this one on are lambdas. */
  readonly from: number;
  /** The variables of the lambda that follows `args`. `written` is how many the user gave it. */
  variables(args: readonly Bound[], written: number, context: ResolveContext): readonly VariableType[];
}

interface Definition<Options> {
  /** The SQL names, in lower case. One that only the engine calls is like `internal:in_list`, and needs a `display`. */
  readonly names: readonly string[];
  readonly arity: readonly [least: number, most: number];
  readonly properties: FunctionProperties<CallWith<Options>>;
  readonly lambdas?: Lambdas;
  /** It may be followed by IGNORE NULLS or RESPECT NULLS. */
  readonly takesNulls?: true;
  readonly takesWithinGroup?: true;
  /** Checks the argument types and inserts the implicit casts. */
  resolve(args: readonly Bound[], context: ResolveContext): Signature<Options>;
  /** The name of an unnamed result, from those of the arguments as written. By default `name(a, b)`. */
  display?(args: readonly string[], name: string, call: CallWith<Options>): string;
  /** For the function reference, as in `substring(str, pos[, len])`. Absent for what users cannot call by name. */
  readonly usage?: string;
  readonly description: string;
  readonly examples: readonly Example[];
}

export interface ScalarDefinition<Options = unknown> extends Definition<Options> {
  readonly kind?: "scalar";
  /** The comparison of its two arguments that it is, for readers that skip data by its statistics. */
  readonly comparison?: "=" | "<" | "<=" | ">" | ">=";
  /** A cheaper expression of the same value, or the call itself. The optimiser asks. */
  shortcut?(call: CallWith<Options>): Bound;
  /**
   * For a null-intolerant INT function of one argument: values with the same sum as its results, which are cheaper to
   * find. An `additive` aggregate of all rows uses them instead.
   */
  addends?(arg: Vector, arena: Arena): Vector;
  /** What must be loaded before a query with this call can run. Such a function is not `foldable`. */
  resource?(call: CallWith<Options>): Resource | undefined;
  /** Called once for each task. A promise is for what must first be imported. */
  implement(call: CallWith<Options>, environment: Environment): Implementation | Promise<Implementation>;
}

/** A function that the optimiser replaces, before anything runs, by the expression that computes it. */
export interface ReplacedDefinition<Options = unknown> extends Definition<Options> {
  readonly kind: "replaced";
  replacement(call: CallWith<Options>): Bound;
}

export interface AggregateDefinition<Options = unknown> extends Definition<Options> {
  readonly kind: "aggregate";
  implement(call: CallWith<Options>): AggregateImplementation;
  /** If its result is the value in one row: a window goes straight to that row. */
  choice?(call: CallWith<Options>): ValueChoice;
}

/** Has a meaning only with OVER. */
export interface WindowDefinition<Options = unknown> extends Definition<Options> {
  readonly kind: "window";
  /** The only frame that it takes: the ROWS or the RANGE up to the current row, or the one row at this offset. */
  frame?(call: CallWith<Options>): "rows" | "range" | number;
  /** If it numbers the rows from 1, so that a filter on it keeps the first of each partition. */
  readonly ranking?: Ranking;
  implement(call: CallWith<Options>): WindowImplementation;
}

/** Makes any number of rows of each row. */
export interface GeneratorDefinition<Options = unknown> extends Definition<Options> {
  readonly kind: "generator";
  /** Where it makes no row, there is one of NULLs. */
  readonly outer?: boolean;
  /** The columns of those rows, under the names that they have with no alias. */
  columns(call: CallWith<Options>): readonly Field[];
  implement(call: CallWith<Options>, environment: Environment): GeneratorImplementation;
}

/** A call that the analyser turns into plan nodes, so that it never runs as such. */
export interface PlannedDefinition<Options = unknown> extends Definition<Options> {
  readonly kind: "planned";
}

export type FunctionDefinition<Options = unknown> =
  | ScalarDefinition<Options>
  | ReplacedDefinition<Options>
  | AggregateDefinition<Options>
  | WindowDefinition<Options>
  | GeneratorDefinition<Options>
  | PlannedDefinition<Options>;

/** Defines a function, in a file of its family's folder in `src/functions`. The build finds it there. */
export function defineFunction<Options = unknown>(definition: FunctionDefinition<NoInfer<Options>>): void {
  // A definition is only ever given its own calls.
  register(definition as FunctionDefinition);
}
