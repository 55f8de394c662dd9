// How a query's rows are computed, as immutable plain data. Nodes name columns by id; tasks get positions.
import type { Apply, Bound } from "../expressions/bound.js";
import type { Frame } from "../expressions/window/frame.js";
import type { ScanSelection } from "../formats/file-reader.js";
import type { Block } from "../operators/blocks.js";
import type { AggregateSpec } from "../operators/wide-specs.js";
import type { Attribute, GroupLimit } from "../plan/bound-plan.js";
import type { JoinType } from "../syntax/join-type.js";
import type { IterableData, Plan } from "../syntax/plan.js";
import type { FilesRequest, FormatName } from "../syntax/read-request.js";
import type { TreeShape } from "../syntax/tree.js";
import type { DataType } from "../types/data-type.js";
import type { Buckets } from "./buckets.js";
import type { Estimate, Range } from "./estimate.js";
import type { Partitioning } from "./partitioning.js";

export interface PhysicalColumn extends Attribute {
  /** A column that the planner added has no name. It is shown as the expression that it holds. */
  readonly computed?: { readonly expression: Bound; readonly input: readonly PhysicalColumn[] };
}

/** What is known of the rows that a node gives. */
export interface Properties {
  readonly output: readonly PhysicalColumn[];
  readonly partitions: number;
  readonly partitioning: Partitioning;
  readonly estimate: Estimate;
}

/** Rows in shared memory, given by the program or kept by `cache()`. */
export interface StoredTable {
  readonly types: readonly DataType[];
  readonly partitions: readonly (readonly Block[])[];
  /** The columns from `from` on are in blocks of their own, with as many rows in each partition. */
  readonly zipped?: { readonly from: number; readonly partitions: readonly (readonly Block[])[] };
  /** In terms of the ids of `attributes`. */
  readonly partitioning: Partitioning;
  readonly attributes: readonly Attribute[];
  readonly estimate: Estimate;
}

export interface OrderedColumn {
  readonly column: PhysicalColumn;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** Where an exchange sends its child's rows. `requiredBy` names an operator, and `because` is a clause. */
export type Routing =
  /** To one partition, in partition order. With `limit`, only that many are needed. */
  | { readonly kind: "merge"; readonly requiredBy: string; readonly limit?: number }
  /** To one partition, which every task of the reading stage reads. With `mostBytes`, it was chosen for being no larger. */
  | { readonly kind: "broadcast"; readonly requiredBy: string; readonly mostBytes?: number }
  | { readonly kind: "roundRobin"; readonly because: string; readonly buckets: Buckets }
  | {
      readonly kind: "hash";
      readonly because: string;
      readonly buckets: Buckets;
      readonly keys: readonly PhysicalColumn[];
      /** The rows need not be in the partitions that Spark would give them. */
      readonly isAnyHash?: boolean;
    }
  /** The exchange's second child is the `keySample` that its bounds are chosen from. */
  | {
      readonly kind: "range";
      readonly because: string;
      readonly buckets: Buckets;
      readonly keys: readonly OrderedColumn[];
    }
  /** `size` rows of each partition, to the calling thread. With `keptKeys`, only those columns go, and all rows are stored. */
  | {
      readonly kind: "keySample";
      readonly requiredBy: string;
      readonly size: number;
      readonly keptKeys?: readonly PhysicalColumn[];
    }
  /** Nowhere: the partitions are stored as they are, for several readers in this query. */
  | { readonly kind: "reuse" }
  /** To the session's cache, as the rows of `key`. With `recut`, as the exchange's number of equal partitions. */
  | { readonly kind: "cache"; readonly key: Plan; readonly recut: boolean };

export type Side = "left" | "right";
export type BySide<T> = Readonly<Record<Side, T>>;

/** How rows that can match come to be in the same task. */
export type JoinStrategy = "coPartitioned" | "broadcastLeft" | "broadcastRight" | "single" | "shuffled";

/** One of a side's keys, whose values are likely to rule out many rows of the other side. */
export interface FilteringKey {
  readonly side: Side;
  /** Its place among the join's keys. */
  readonly key: number;
  /** How many rows the side is expected to have. */
  readonly rows: number;
}

interface JoinFields {
  how: JoinType;
  strategy: JoinStrategy;
  /** The side that is held in memory. `smaller` is chosen for each partition, from what the shuffles gave it. */
  build: Side | "smaller";
  keys: BySide<readonly PhysicalColumn[]>;
  nullSafe: readonly boolean[];
  filteringKeys: readonly FilteringKey[];
  /** What is left of the condition without the keys. */
  residual: Bound | undefined;
  /** The whole condition, for `explain()`. */
  condition: Bound | undefined;
}

interface AggregateFields {
  spec: AggregateSpec;
  /** The keys and calls before they were computed into columns, for `explain()`. */
  logical: { readonly keys: readonly Bound[]; readonly calls: readonly Apply[]; readonly input: Properties["output"] };
}

export interface WindowColumns {
  readonly partitionBy: readonly PhysicalColumn[];
  readonly orderBy: readonly OrderedColumn[];
}

interface WindowFields extends WindowColumns {
  functions: readonly { readonly call: Apply; readonly frame: Frame<PhysicalColumn> }[];
}

type Node<Kind, Children, Fields = object> = Properties &
  Readonly<{ kind: Kind; children: Readonly<Children> }> &
  Readonly<Fields>;
type Source<Kind, Fields> = Node<Kind, [], Fields>;

/** A node that stands in several places is computed in each, unless it is an exchange, which is computed once. */
export type PhysicalNode =
  /** One that `isDivisible` has a single partition, which many tasks may read. */
  | Source<"scan", { format: FormatName; request: FilesRequest; selection: ScanSelection; isDivisible?: boolean }>
  /** `output[i]` is the table's column `columns[i]`. */
  | Source<"stored", { table: StoredTable; columns: readonly number[]; origin: "program" | "cache" }>
  /** `output[i]` is the iterable's column `columns[i]`. It has one partition. */
  | Source<"iterable", { data: IterableData; columns: readonly number[] }>
  | Source<"range", Range>
  | Source<"values", { rows: readonly (readonly Bound[])[] }>
  /** Some columns of an exchange that fills the cache in this query, or keeps rows for reuse. */
  | Node<"cached", [Exchange], { columns: readonly number[] }>
  | Node<"filter", [PhysicalNode], { condition: Bound }>
  /** With a `condition` it filters first, and gathers only the columns that the expressions use. */
  | Node<"project", [PhysicalNode], { expressions: readonly Bound[]; condition?: Bound }>
  /** The child's last columns are the call's arguments. The output has the generator's columns in their place. */
  | Node<"generate", [PhysicalNode], { call: Apply }>
  /** Each row once for each projection, whose expressions are columns or constants. */
  | Node<"expand", [PhysicalNode], { projections: readonly (readonly Bound[])[] }>
  | Node<"sample", [PhysicalNode], { fraction: number; seed: bigint }>
  /** The first rows of each partition. A partial one is applied again after a merge. */
  | Node<"limit", [PhysicalNode], { count: number; isPartial: boolean }>
  | Node<"offset", [PhysicalNode], { count: number }>
  | Node<"aggregate", [PhysicalNode], AggregateFields>
  /** Within each partition. */
  | Node<"sort", [PhysicalNode], { keys: readonly OrderedColumn[]; limit: number | undefined }>
  /** Of rows that are sorted by its keys. The output is some of the child's columns, then one for each function. */
  | Node<"window", [PhysicalNode], WindowFields>
  /** Drops rows that are not among the first of their window partition. It may keep some of them. */
  | Node<"groupLimit", [PhysicalNode], WindowColumns & GroupLimit>
  | Node<"join", [PhysicalNode, PhysicalNode], JoinFields>
  /** The children's partitions one after another. */
  | Node<"union", PhysicalNode[]>
  /** Each partition is a run of the child's. */
  | Node<"coalesce", [PhysicalNode]>
  /** The child has a partition for each bucket of a shuffle, and this takes a partition's buckets in turn. */
  | Node<"buckets", [PhysicalNode], { order: "hash" | "range" }>
  | Exchange;

/** The only node at which rows leave their task. It ends its child's stage, and is a source of its parent's. */
export interface Exchange extends Properties {
  readonly kind: "exchange";
  readonly children: readonly [input: PhysicalNode] | readonly [input: PhysicalNode, keySample: Exchange];
  /** Names its rows while the query runs. Of two exchanges that could run next, the one with the lower id does. */
  readonly id: number;
  readonly routing: Routing;
}

export type PhysicalNodeOf<Kind extends PhysicalNode["kind"]> = Extract<PhysicalNode, { kind: Kind }>;

/** What becomes of the root's rows. */
export type Delivery = { readonly kind: "stream"; readonly limit?: number } | { readonly kind: "write" };

/** A column of an exchange, by position, whose values a key filter holds. */
export interface KeySource {
  readonly exchange: Exchange;
  readonly column: number;
}

export interface KeyFilterUse {
  /** One object for all the uses of one filter. `targetRows` is the size of the largest node that it filters. */
  readonly source: KeySource & { readonly targetRows: number };
  /** The position of the filtered column in the node's output. */
  readonly column: number;
  readonly mayRest: boolean;
}

/** The filters that are applied to a node's rows. They only spare work: a join above drops the same rows. */
export type KeyFilters = Map<PhysicalNode, readonly KeyFilterUse[]>;

export interface PhysicalPlan {
  readonly root: PhysicalNode;
  readonly keyFilters?: KeyFilters;
  readonly delivery: Delivery;
}

/** A replacement for a child must have that child's output, partitions and partitioning. */
export const physicalShape: TreeShape<PhysicalNode> = {
  children: (node) => node.children,
  withChildren: (node, children) => ({ ...node, children }) as PhysicalNode,
};

/** For a node that changes few of its child's properties. */
export function propertiesOf({ output, partitions, partitioning, estimate }: Properties): Properties {
  return { output, partitions, partitioning, estimate };
}

/** Whether a projection gives its input's columns as they are, though perhaps under other names. */
export function isIdentity(expressions: readonly Bound[], input: readonly Attribute[]): boolean {
  return (
    expressions.length === input.length &&
    expressions.every((expression, at) => expression.kind === "ref" && expression.id === input[at].id)
  );
}
