// The only place that makes exchanges. An operator states the distribution that it needs, and `distribute` puts a
// merge, a broadcast or a shuffle under it if its input does not have that already.
import { type Bound, boundShape, ref } from "../../expressions/bound.js";
import { isInlineUdf } from "../../operators/with-replay.js";
import type { SortKey } from "../../plan/bound-plan.js";
import type { Plan } from "../../syntax/plan.js";
import { descendants } from "../../syntax/tree.js";
import { type Buckets, noBuckets } from "../buckets.js";
import { keyPlaces, partitionedBy, type Partitioning, UNKNOWN } from "../partitioning.js";
import { type Exchange, type PhysicalColumn, type PhysicalNode, propertiesOf, type Routing } from "../physical-plan.js";
import { childrenInStage } from "../stages.js";
import { keep, withKeyColumns } from "./project.js";

/** What an operator can find its input to have already. */
export type Requirement =
  /** All rows in one partition, in partition order. With `limit`, only that many are needed. */
  | { readonly kind: "single"; readonly limit?: number }
  /** Equal keys in the same partition. */
  | { readonly kind: "clustered"; readonly keys: readonly Bound[] }
  /** Each partition's keys before the next one's. */
  | { readonly kind: "ordered"; readonly keys: readonly SortKey[] };

/** A shuffle gives a partition for each of its `buckets`, until `bucketsInTurn` puts them together. */
export type Distribution =
  | Extract<Requirement, { kind: "single" }>
  | (Exclude<Requirement, { kind: "single" }> & { readonly buckets: Buckets })
  /** All rows in every task. */
  | { readonly kind: "broadcast"; readonly mostBytes?: number }
  /** Shuffled by the hash of exactly these keys, as `repartition` asks and as the two sides of a join must be. */
  | { readonly kind: "hashed"; readonly keys: readonly Bound[]; readonly buckets: Buckets; readonly because: string }
  /** Shuffled so that equal keys meet, by a hash that is quicker than Spark's and that nothing later relies on. */
  | {
      readonly kind: "spread";
      readonly keys: readonly PhysicalColumn[];
      readonly buckets: Buckets;
      readonly because: string;
    }
  /** Shuffled into these ranges, however few partitions there are. */
  | { readonly kind: "ranged"; readonly keys: readonly SortKey[]; readonly buckets: Buckets }
  /** Shuffled into partitions of equal length. */
  | { readonly kind: "balanced"; readonly partitions: number };

const SAMPLES_PER_PARTITION = 200;
const SAMPLES_PER_BUCKET = 30;

let lastExchangeId = 0;

function exchange(
  children: Exchange["children"],
  routing: Routing,
  partitions: number,
  partitioning: Partitioning = UNKNOWN,
): Exchange {
  const { output, estimate } = children[0];
  return { kind: "exchange", id: ++lastExchangeId, children, routing, output, partitions, partitioning, estimate };
}

function shuffleByHash(child: PhysicalNode, keys: readonly Bound[], buckets: Buckets, because: string): PhysicalNode {
  const { node, columns } = withKeyColumns(child, keys);
  const routing: Routing = { kind: "hash", keys: columns, buckets, because };
  return keep(exchange([node], routing, buckets.count, partitionedBy("hash", keys)), child.output);
}

const COSTLY: readonly PhysicalNode["kind"][] = ["aggregate", "join", "window", "sort"];

/** Whether to store a sort's input, which is read twice. An inline udf may be slow, or paid for by the call. */
function isWorthKeeping(node: PhysicalNode): boolean {
  const nodes = descendants({ children: childrenInStage }, node);
  const expressions = nodes.flatMap((each) => [
    ...(each.kind === "project" ? each.expressions : []),
    ...("condition" in each && each.condition ? [each.condition] : []),
  ]);
  return (
    nodes.some(({ kind }) => COSTLY.includes(kind)) ||
    expressions.some((root) => descendants(boundShape, root).some(isInlineUdf))
  );
}

/** The sample of a sort's keys, and the rows to shuffle once it has been taken. */
function sampled(
  node: PhysicalNode,
  keys: readonly PhysicalColumn[],
  routing: Extract<Routing, { kind: "keySample" }>,
): [rows: PhysicalNode, sample: Exchange] {
  if (!isWorthKeeping(node)) return [node, exchange([keep(node, keys)], routing, 1)];
  const sample = exchange([node], { ...routing, keptKeys: keys }, node.partitions, node.partitioning);
  return [{ kind: "cached", children: [sample], columns: [...node.output.keys()], ...propertiesOf(node) }, sample];
}

function shuffleByRange(
  child: PhysicalNode,
  order: readonly SortKey[],
  buckets: Buckets,
  operator: string,
): PhysicalNode {
  const expressions = order.map(({ expression }) => expression);
  const { node, columns } = withKeyColumns(child, expressions);
  const wanted = Math.max(SAMPLES_PER_PARTITION * buckets.partitions, SAMPLES_PER_BUCKET * buckets.count);
  const size = Math.max(16, Math.ceil(wanted / node.partitions));
  const inputs = sampled(node, columns, { kind: "keySample", size, requiredBy: operator });

  const keys = order.map(({ descending, nullsFirst }, at) => ({ column: columns[at], descending, nullsFirst }));
  const because = `${operator} needs each partition's rows before the next one's`;
  const routing: Routing = { kind: "range", keys, buckets, because };
  return keep(exchange(inputs, routing, buckets.count, partitionedBy("range", columns.map(ref))), child.output);
}

/** Brings together what all the tasks of the child's stage give. */
export function merge(child: PhysicalNode, requiredBy: string, limit?: number): PhysicalNode {
  return exchange([child], { kind: "merge", limit, requiredBy }, 1);
}

export function satisfies(node: PhysicalNode, needed: Requirement): boolean {
  if (node.partitions === 1) return true;
  return needed.kind === "clustered" && keyPlaces(node.partitioning, needed.keys) !== undefined;
}

/** The child's rows, with the distribution that `operator` needs. */
export function distribute(child: PhysicalNode, needed: Distribution, operator: string): PhysicalNode {
  switch (needed.kind) {
    case "single":
      if (satisfies(child, needed)) return child;
      return merge(child, operator, needed.limit);
    case "clustered": {
      if (satisfies(child, needed)) return child;
      const because = `${operator} needs equal keys in one partition, and its input is not partitioned by them`;
      return shuffleByHash(child, needed.keys, needed.buckets, because);
    }
    case "ordered":
      return satisfies(child, needed) ? child : shuffleByRange(child, needed.keys, needed.buckets, operator);
    case "ranged":
      return shuffleByRange(child, needed.keys, needed.buckets, operator);
    case "broadcast":
      return exchange([child], { ...needed, requiredBy: operator }, 1);
    case "hashed":
      return shuffleByHash(child, needed.keys, needed.buckets, needed.because);
    case "spread":
      return exchange([child], { ...needed, kind: "hash", isAnyHash: true }, needed.buckets.count);
    case "balanced": {
      const buckets = noBuckets(needed.partitions);
      return exchange([child], { kind: "roundRobin", buckets, because: `${operator} asks for it` }, buckets.count);
    }
  }
}

/** Keeps the child's rows as those of the cached plan `key`: in its own partitions, or in `recutInto` equal ones. */
export function fillCache(child: PhysicalNode, key: Plan, recutInto: number | undefined): Exchange {
  const routing: Routing = { kind: "cache", key, recut: recutInto !== undefined };
  return exchange([child], routing, recutInto ?? child.partitions, child.partitioning);
}

export function keepForReuse(child: PhysicalNode): Exchange {
  return exchange([child], { kind: "reuse" }, child.partitions, child.partitioning);
}
