import { filterOf, withoutFilter } from "../../expressions/binding/bind-filter.js";
import { type Bound, type ColumnId, declares, holdsThroughout, newColumnId, ref } from "../../expressions/bound.js";
import { functionNamed } from "../../expressions/registry.js";
import { AggregateLayout } from "../../operators/aggregate/layout.js";
import type { AggregateCall, AggregateSpec } from "../../operators/wide-specs.js";
import type { BoundAggregate, BoundPlanOf } from "../../plan/bound-plan.js";
import { bucketsFor, bucketsInTurn, withCoarse } from "../buckets.js";
import { atMost, shufflePartitions } from "../estimate.js";
import { throughProjection, UNKNOWN } from "../partitioning.js";
import { type PhysicalColumn, type PhysicalNode, propertiesOf } from "../physical-plan.js";
import { distribute, merge, type Requirement, satisfies } from "./distribute.js";
import type { PlanningHost } from "./planning-host.js";
import { computedColumn, project } from "./project.js";
import { readInShares } from "./read-in-shares.js";

type Aggregate = BoundPlanOf<"aggregate">;

/** One task finds the distinct values of fewer rows in the time that a further stage would take. */
const LEAST_SPREAD_ROWS = 250_000;

/** It computes nothing for each row, or adds up a function whose sum can be found without its results. */
function needsNoResults({ call, distinct }: BoundAggregate): boolean {
  if (filterOf(call)) return false;
  const isAdditive = !distinct && declares(call, "additive");
  return call.args.every((arg) => {
    if (arg.kind !== "apply") return true;
    return isAdditive && "addends" in functionNamed(arg.fn) && arg.args[0].kind !== "constant";
  });
}

/** An argument must not fail on a row that its aggregate's FILTER leaves out. */
function onlyWhere(filter: Bound, arg: Bound): Bound {
  if (holdsThroughout(arg, "infallible")) return arg;
  return { kind: "apply", fn: "when", args: [filter, arg], type: arg.type, nullable: true };
}

/** Computes the keys and then the arguments into columns, and gives the calls in terms of those. */
function projectArguments(
  { keys, aggregates, output }: Aggregate,
  child: PhysicalNode,
): { input: PhysicalNode; calls: AggregateCall[] } {
  const expressions = [...keys];
  const columns: PhysicalColumn[] = output.slice(0, keys.length);
  // For each of the child's columns that is passed on, its id after the projection.
  const passed = new Map<ColumnId, ColumnId>();
  keys.forEach((key, at) => {
    if (key.kind === "ref" && !passed.has(key.id)) passed.set(key.id, columns[at].id);
  });
  const argument = (arg: Bound): Bound => {
    if (arg.kind === "constant") return arg;
    if (arg.kind === "ref" && passed.has(arg.id)) return { ...arg, id: passed.get(arg.id)! };
    const column = computedColumn(arg, child.output);
    expressions.push(arg);
    columns.push(column);
    if (arg.kind === "ref") passed.set(arg.id, column.id);
    return ref(column);
  };
  // After a filter, the text itself would have to be gathered, and not just its lengths.
  const byAddends = keys.length === 0 && child.kind !== "filter" && aggregates.every(needsNoResults);
  const calls = aggregates.map(({ call, distinct }): AggregateCall => {
    const filter = filterOf(call);
    if (filter) {
      const plain = withoutFilter(call);
      const args = plain.args.map((arg) => argument(onlyWhere(filter, arg)));
      return { call: { ...plain, args }, distinct, filter: argument(filter) };
    }
    const [measure] = call.args;
    if (!byAddends || measure?.kind !== "apply") return { call: { ...call, args: call.args.map(argument) }, distinct };
    const measured = { ...argument(measure.args[0]), type: measure.type };
    return { call: { ...call, args: [measured] }, distinct, measure: measure.fn };
  });
  return { input: project(child, expressions, columns), calls };
}

/** Whether the node's one partition may be computed by many tasks, each of which can aggregate its share. */
function readsMorsels(node: PhysicalNode): boolean {
  while (node.kind === "project" || node.kind === "filter" || node.kind === "generate") [node] = node.children;
  return node.kind === "scan" && node.isDivisible === true;
}

function stateColumns({ types, keyTypes }: AggregateLayout): PhysicalColumn[] {
  return types.slice(keyTypes.length).map((type) => ({ id: newColumnId(), name: "state", type, nullable: true }));
}

/** Whether the values of DISTINCT calls may be shared out among tasks, each of which then aggregates its own. */
function spreadsDistinct(
  { tallies }: AggregateLayout,
  calls: readonly AggregateCall[],
  input: PhysicalNode,
  host: PlanningHost,
): boolean {
  if (!host.mayShuffle || tallies.length === 0 || input.estimate.rows < LEAST_SPREAD_ROWS) return false;
  return tallies.every((tally) => !tally.ranks && tally.calls.every((at) => declares(calls[at].call, "orderless")));
}

/** In one step where equal keys are together already. Otherwise each partition first, so that little has to move. */
export function planAggregate(
  node: Aggregate,
  child: PhysicalNode,
  host: PlanningHost,
  mostGroups: number = Infinity,
): PhysicalNode {
  const { keys, aggregates, output } = node;
  const keyColumns = output.slice(0, keys.length);
  const inShares = readInShares(node, child, host.parallelism);
  const { input, calls } = projectArguments(node, inShares ?? child);
  const logical = { keys, calls: aggregates.map(({ call }) => call), input: child.output };
  const spec = (mode: AggregateSpec["mode"]): AggregateSpec => ({
    mode,
    keyTypes: keys.map(({ type }) => type),
    input: input.output.map(({ id }) => ({ id })),
    aggregates: calls,
  });
  const finish = (grouped: PhysicalNode, last: AggregateSpec): PhysicalNode => ({
    kind: "aggregate",
    children: [grouped],
    spec: last,
    logical,
    output,
    partitions: grouped.partitions,
    partitioning: throughProjection(grouped.partitioning, keyColumns.map(ref), keyColumns),
    estimate: keys.length === 0 ? { rows: 1, bytes: 16 * output.length } : atMost(grouped.estimate, mostGroups),
  });

  /** For tasks that have different values of the DISTINCT calls, whose results so merge as if they had no DISTINCT. */
  const finishShares = (
    shares: PhysicalNode,
    first: AggregateSpec,
    together = (each: PhysicalNode) => each,
  ): PhysicalNode => {
    const last = { ...spec("final"), aggregates: calls.map((call) => ({ ...call, distinct: false })) };
    const aggregated: PhysicalNode = {
      kind: "aggregate",
      children: [shares],
      spec: first,
      logical,
      output: stateColumns(new AggregateLayout(last)),
      partitions: shares.partitions,
      partitioning: UNKNOWN,
      estimate: { rows: shares.partitions, bytes: 16 * output.length * shares.partitions },
    };
    return finish(merge(together(aggregated), "agg"), last);
  };
  if (inShares) return finishShares(input, { ...spec("complete"), shares: inShares.partitions });

  const needed: Requirement = keys.length === 0 ? { kind: "single" } : { kind: "clustered", keys: keyColumns.map(ref) };
  const isDivided = readsMorsels(input);
  if (satisfies(input, needed) && !isDivided) return finish(input, spec("complete"));

  const partialSpec = spec("partial");
  const layout = new AggregateLayout(partialSpec);
  const states = stateColumns(layout);
  const partial: PhysicalNode = {
    kind: "aggregate",
    children: [input],
    spec: partialSpec,
    logical,
    ...propertiesOf(input),
    estimate: layout.keepsValues ? input.estimate : atMost(input.estimate, mostGroups * input.partitions),
    output: [...keyColumns, ...states],
    partitioning: UNKNOWN,
  };
  if (keys.length === 0 && !isDivided && spreadsDistinct(layout, calls, input, host)) {
    const values = layout.identity.map((column) => states[column]);
    const buckets = withCoarse(
      bucketsFor([partial], shufflePartitions(partial.estimate, host.parallelism), partial.estimate.bytes),
    );
    const because = "DISTINCT needs equal values in one partition";
    const shuffled = distribute(partial, { kind: "spread", keys: values, buckets, because }, "agg");
    return finishShares(shuffled, spec("intermediate"), (each) => bucketsInTurn(each, buckets, "hash"));
  }
  if (isDivided) return finish(merge(partial, "agg"), spec("final"));
  if (needed.kind === "single") return finish(distribute(partial, needed, "agg"), spec("final"));

  const partitions = shufflePartitions(partial.estimate, host.parallelism);
  const buckets = withCoarse(bucketsFor([partial], partitions, partial.estimate.bytes));
  const step = aggregates.length === 0 ? "distinct" : "groupBy (aggregate)";
  const operator = node.ofSubquery ? "a subquery" : step;
  const shuffled = distribute(partial, { ...needed, buckets }, operator);
  return bucketsInTurn(finish(shuffled, spec("final")), buckets, "hash");
}
