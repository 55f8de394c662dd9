// The words of `explain()` for each kind of node and of exchange.
import type { Bound } from "../expressions/bound.js";
import type { AggregateSpec } from "../operators/wide-specs.js";
import { describeAll, describeBound, describeColumn, describeFiles, describeList, describeNames } from "./describe.js";
import {
  isIdentity,
  type JoinStrategy,
  type KeyFilterUse,
  type OrderedColumn,
  type PhysicalNode,
  type PhysicalNodeOf,
  type Routing,
  type WindowColumns,
} from "./physical-plan.js";
import { outputOf, type Stage } from "./stages.js";

const AGGREGATE_MODES: Readonly<Record<AggregateSpec["mode"], string>> = {
  partial: "partial, in each partition",
  intermediate: "partial, of each partition's distinct values",
  final: "final",
  complete: "no shuffle: each group is in one partition already",
};

const JOIN_STRATEGIES: Readonly<Record<JoinStrategy, string>> = {
  coPartitioned: "no shuffle: both sides are partitioned alike",
  broadcastLeft: "no shuffle: the left side is broadcast",
  broadcastRight: "no shuffle: the right side is broadcast",
  single: "in one partition",
  shuffled: "partition by partition",
};

function describeProject({ children, condition, expressions, output }: PhysicalNodeOf<"project">): string[] {
  const input = children[0].output;
  const lines = condition ? [`Filter ${describeBound(condition, input)}`] : [];
  if (isIdentity(expressions, input)) return lines;
  const item = (expression: Bound, at: number): string => {
    const text = describeBound(expression, input);
    const name = describeColumn(output[at]);
    return text === name ? text : `${text} AS ${name}`;
  };
  return [...lines, `Project ${describeList(expressions, item)}`];
}

function describeGenerate({ call, children }: PhysicalNodeOf<"generate">): string {
  const input = children[0].output;
  const args = input.slice(input.length - call.args.length);
  const name = call.fn.replace(/^internal:/, "");
  return `${name[0].toUpperCase()}${name.slice(1)} ${describeList(args, describeColumn)}`;
}

function describeAggregate({ spec, logical: { keys, calls, input } }: PhysicalNodeOf<"aggregate">): string {
  const results = calls.length === 0 ? "distinct rows" : describeAll(calls, input);
  const groups = keys.length === 0 ? "" : ` by ${describeAll(keys, input)}`;
  const mode = spec.shares ? "partial, of each partition's share of all the values" : AGGREGATE_MODES[spec.mode];
  return `Aggregate ${results}${groups} (${mode})`;
}

function describeOrder(keys: readonly OrderedColumn[]): string {
  return describeList(keys, ({ column, descending }) => describeColumn(column) + (descending ? " DESC" : ""));
}

function describeWindowKeys({ partitionBy, orderBy }: WindowColumns): string {
  const partitions = partitionBy.length === 0 ? "all rows" : `each ${describeList(partitionBy, describeColumn)}`;
  return orderBy.length === 0 ? partitions : `${partitions}, ordered by ${describeOrder(orderBy)}`;
}

function describeWindow(node: PhysicalNodeOf<"window">): string {
  const calls = node.functions.map(({ call }) => call);
  return `Window ${describeAll(calls, node.children[0].output)} over ${describeWindowKeys(node)}`;
}

function describeSort({ keys, limit }: PhysicalNodeOf<"sort">): string {
  return `Sort by ${describeOrder(keys)}${limit === undefined ? "" : `, keeping ${limit} rows`}`;
}

function describeJoin({ how, condition, strategy, children: [left, right] }: PhysicalNodeOf<"join">): string {
  const on = condition ? ` on ${describeBound(condition, [...left.output, ...right.output])}` : "";
  return `Join ${how}${on} (${JOIN_STRATEGIES[strategy]})`;
}

/** A node's own lines. `writers` has the stage that fills each exchange, by the exchange's id. */
export function describeNode(node: PhysicalNode, writers: ReadonlyMap<number, Stage>): string[] {
  const scan = (what: string): string[] => [`Scan ${what}: ${describeNames(node.output)}`];
  switch (node.kind) {
    case "scan":
      return scan(describeFiles(node.format, node.request));
    case "stored":
      return scan(node.origin === "cache" ? "cached rows" : "rows in memory");
    case "cached":
      return scan(node.children[0].routing.kind === "cache" ? "cached rows" : "rows that are kept");
    case "iterable":
      return scan("the rows of an iterable");
    case "range":
      return scan(`range(${node.start}, ${node.end}, ${node.step})`);
    case "values":
      return scan("literal rows");
    case "exchange": {
      const writer = writers.get(node.id)!;
      // The `cached` node above speaks for it.
      return node.routing.kind === "cache" ? [] : [`Read the ${outputOf(writer)} of stage ${writer.id}`];
    }
    case "filter":
      return [`Filter ${describeBound(node.condition, node.output)}`];
    case "project":
      return describeProject(node);
    case "generate":
      return [describeGenerate(node)];
    case "expand":
      return [`Expand into ${node.projections.length} grouping sets`];
    case "sample":
      return [`Sample ${node.fraction}`];
    case "limit":
      return [`Limit ${node.count}${node.isPartial ? " in each partition" : ""}`];
    case "offset":
      return [`Offset ${node.count}`];
    case "aggregate":
      return [describeAggregate(node)];
    case "sort":
      return [describeSort(node)];
    case "window":
      return [describeWindow(node)];
    case "groupLimit":
      return [`Keep the first ${node.count} of ${describeWindowKeys(node)}`];
    case "join":
      return [describeJoin(node)];
    case "union":
      return [`Union of ${node.children.length} inputs, each keeping its partitions`];
    case "coalesce":
      return [`Coalesce into ${node.partitions}, by joining neighbours`];
    case "buckets":
      return [`Do so for each of the partition's ${node.children[0].partitions / node.partitions} buckets in turn`];
  }
}

export function describeKeyFilter(node: PhysicalNode, use: KeyFilterUse, writers: ReadonlyMap<number, Stage>): string {
  const { exchange, column } = use.source;
  const keys = `${describeColumn(exchange.output[column])} of stage ${writers.get(exchange.id)!.id}`;
  return `Skip rows whose ${describeColumn(node.output[use.column])} is no ${keys}`;
}

function describeShuffle(how: string, { buckets, because }: Extract<Routing, { because: string }>): string {
  return `Shuffle ${how} into ${buckets.partitions} partitions, because ${because}`;
}

function describeRouting(routing: Routing): string {
  switch (routing.kind) {
    case "merge":
      return `Merge in partition order, for ${routing.requiredBy}`;
    case "broadcast":
      return `Broadcast, for ${routing.requiredBy}`;
    case "roundRobin":
      return describeShuffle("evenly", routing);
    case "hash":
      return describeShuffle(`by hash(${describeList(routing.keys, describeColumn)})`, routing);
    case "range":
      return describeShuffle(
        `by range(${describeList(routing.keys, ({ column }) => describeColumn(column))})`,
        routing,
      );
    case "keySample":
      return `${routing.keptKeys ? "Keep the rows and sample" : "Sample"} the keys, for ${routing.requiredBy}`;
    case "reuse":
      return "Keep until the query ends, since it is read more than once";
    case "cache":
      return "Keep in the cache";
  }
}

/** What is done with a stage's rows, and why. */
export function describeTarget({ target }: Stage): string {
  switch (target.kind) {
    case "exchange":
      return describeRouting(target.routing);
    case "stream":
      return `Merge in partition order${target.limit === undefined ? "" : `, up to ${target.limit} rows`}`;
    case "write":
      return "Write";
  }
}
