// Turns a stage and a partition into the pipeline of a task.
import { toProgram } from "../expressions/evaluate/program.js";
import type { ScanSplit } from "../formats/scan/scan.js";
import { type Block, blockRows } from "../operators/blocks.js";
import { INDEX_BYTES_PER_ROW } from "../operators/memory-budget.js";
import type { KeyFilter } from "../operators/wide-specs.js";
import { descendants, foldTree } from "../syntax/tree.js";
import { rangeLength } from "./estimate.js";
import { withSmallMerged } from "./merge-buckets.js";
import type { Exchange, KeyFilterUse, PhysicalNode, PhysicalNodeOf, Side } from "./physical-plan.js";
import { childrenInStage, type Stage } from "./stages.js";
import { inputPipelines, type Operator, type Pipeline, type Source } from "./task.js";
import { type OperatorNode, toJoinSpec, toOperator, typesOf } from "./to-operator.js";

/** What a pipeline needs that is known only while the query runs. */
export interface StageInputs {
  blocks(exchange: Exchange, partition: number): readonly Block[];
  /** The positions of the exchange's columns in its blocks, if those have others too. */
  columns(exchange: Exchange): readonly number[] | undefined;
  split(scan: PhysicalNodeOf<"scan">, partition: number): Promise<ScanSplit>;
  /** The id of the responder that has an iterable's rows. */
  responder(node: PhysicalNodeOf<"iterable">): number;
  /** An owner of pages in the shared heaps, which are freed when the stage ends. */
  newOwner(): number;
  /** There is none if its keys have proved too many. */
  keyFilter(source: KeyFilterUse["source"]): KeyFilter | undefined;
}

/** What the pipelines of all a node's partitions have in common, worked out once for the stage. */
interface Template {
  /** The partitions of other templates that a partition's source reads. */
  readonly parts?: (partition: number) => Part[];
  readonly source: (partition: number, inputs: Pipeline[]) => Source | Promise<Source>;
  readonly operators: Operator[];
}

interface Part {
  readonly template: Template;
  readonly partition: number;
}

const concat = (_: number, pipelines: Pipeline[]): Source => ({ kind: "concat", pipelines });

function leaf(source: (partition: number) => Source | Promise<Source>): Template {
  return { source, operators: [] };
}

function withOperator(template: Template, node: OperatorNode): Template {
  const operator = toOperator(node);
  // Each template has one parent, so it can grow in place.
  if (operator) template.operators.push(operator);
  return template;
}

function withKeyFilters(template: Template, uses: readonly KeyFilterUse[], inputs: StageInputs): Template {
  for (const { source, column, mayRest } of uses) {
    const filter = inputs.keyFilter(source);
    if (filter) template.operators.push({ kind: "keyFilter", spec: { filter, column, mayRest } });
  }
  return template;
}

function blocksTemplate(
  node: PhysicalNode,
  blocksOf: (partition: number) => readonly Block[],
  columns?: readonly number[],
): Template {
  const types = typesOf(node);
  return leaf((partition) => ({ kind: "blocks", blocks: blocksOf(partition), types, columns }));
}

function storedTemplate(node: PhysicalNodeOf<"stored">): Template {
  const { partitions, zipped } = node.table;
  const { columns } = node;
  if (!zipped) return blocksTemplate(node, (partition) => partitions[partition], columns);
  const types = typesOf(node);
  return leaf((partition) => ({
    kind: "zip",
    left: partitions[partition],
    right: zipped.partitions[partition],
    leftWidth: zipped.from,
    types,
    columns,
  }));
}

function rangeTemplate(node: PhysicalNodeOf<"range">): Template {
  const { start, step, partitions, output } = node;
  const count = rangeLength(node);
  const firstRow = (partition: number): bigint => (count * BigInt(partition)) / BigInt(partitions);
  return leaf((partition) => ({
    kind: "range",
    start: start + firstRow(partition) * step,
    step,
    count: Number(firstRow(partition + 1) - firstRow(partition)),
    wanted: output.length > 0,
  }));
}

function valuesTemplate(node: PhysicalNodeOf<"values">): Template {
  const { rows } = node;
  return leaf(() => ({
    kind: "values",
    types: typesOf(node),
    length: rows.length,
    program: toProgram([], rows.flat()),
  }));
}

/** What it takes to hold and index the rows that a shuffle has left for a pipeline. */
function heldBytes({ source }: Pipeline): number {
  const blocks = source.kind === "blocks" ? source.blocks : [];
  return blocks.reduce((sum, { size }) => sum + size, INDEX_BYTES_PER_ROW * blockRows(blocks));
}

function smallerSide(left: Pipeline, right: Pipeline): Side {
  return heldBytes(left) < heldBytes(right) ? "left" : "right";
}

function joinTemplate(node: PhysicalNodeOf<"join">, sides: readonly Template[], inputs: StageInputs): Template {
  const isBroadcast = node.strategy === "broadcastLeft" || node.strategy === "broadcastRight";
  const spec = { ...toJoinSpec(node), tableOwner: isBroadcast && node.partitions > 1 ? inputs.newOwner() : undefined };
  return {
    parts: (partition) => [
      { template: sides[0], partition: node.strategy === "broadcastLeft" ? 0 : partition },
      { template: sides[1], partition: node.strategy === "broadcastRight" ? 0 : partition },
    ],
    source(_, [left, right]) {
      const build = node.build === "smaller" ? smallerSide(left, right) : node.build;
      const { source, operators } = build === "left" ? left : right;
      const buildRows = source.kind === "blocks" && operators.length === 0 ? blockRows(source.blocks) : undefined;
      return { kind: "join", left, right, spec: { ...spec, build, buildRows } };
    },
    operators: [],
  };
}

function unionTemplate({ children }: PhysicalNodeOf<"union">, templates: readonly Template[]): Template {
  const starts = [0];
  for (const { partitions } of children) starts.push(starts.at(-1)! + partitions);
  const parts = (partition: number): Part[] => {
    // A binary search for the last child that starts at or before the partition.
    let low = 0;
    let high = children.length;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (starts[middle] <= partition) low = middle;
      else high = middle;
    }
    return [{ template: templates[low], partition: partition - starts[low] }];
  };
  return { parts, source: concat, operators: [] };
}

function coalesceTemplate({ children: [child], partitions }: PhysicalNodeOf<"coalesce">, template: Template): Template {
  const start = (partition: number): number => Math.floor((partition * child.partitions) / partitions);
  const parts = (partition: number): Part[] => {
    const length = start(partition + 1) - start(partition);
    return Array.from({ length }, (_, at) => ({ template, partition: start(partition) + at }));
  };
  return { parts, source: concat, operators: [] };
}

/** False if the pipeline reads only blocks, and there are none. */
function mayHaveRows(pipeline: Pipeline): boolean {
  return descendants({ children: inputPipelines }, pipeline).some(({ source }) =>
    source.kind === "blocks" ? source.blocks.length > 0 : source.kind !== "join",
  );
}

/** A hash partition takes the buckets that leave its number as their remainder, as a shuffle with no buckets would. */
function bucketsTemplate(
  { children: [child], partitions, order }: PhysicalNodeOf<"buckets">,
  template: Template,
): Template {
  const turns = child.partitions / partitions;
  const bucket = (partition: number, turn: number): number =>
    order === "hash" ? partition + turn * partitions : partition * turns + turn;
  return {
    parts: (partition) =>
      Array.from({ length: turns }, (_, turn) => ({ template, partition: bucket(partition, turn) })),
    source: (partition, buckets) => ({
      kind: "concat",
      pipelines: withSmallMerged(buckets.filter(mayHaveRows)).map((pipeline) => ({ ...pipeline, partition })),
    }),
    operators: [],
  };
}

function templateOf(node: PhysicalNode, children: readonly Template[], inputs: StageInputs): Template {
  switch (node.kind) {
    case "scan":
      return leaf(async (partition) => ({ kind: "split", split: await inputs.split(node, partition) }));
    case "iterable":
      return leaf(() => ({
        kind: "iterable",
        responder: inputs.responder(node),
        types: typesOf(node),
        columns: node.columns,
      }));
    case "stored":
      return storedTemplate(node);
    case "cached":
      return blocksTemplate(node, (partition) => inputs.blocks(node.children[0], partition), node.columns);
    case "exchange":
      return blocksTemplate(node, (partition) => inputs.blocks(node, partition), inputs.columns(node));
    case "range":
      return rangeTemplate(node);
    case "values":
      return valuesTemplate(node);
    case "join":
      return joinTemplate(node, children, inputs);
    case "union":
      return unionTemplate(node, children);
    case "coalesce":
      return coalesceTemplate(node, children[0]);
    case "buckets":
      return bucketsTemplate(node, children[0]);
    default:
      return withOperator(children[0], node);
  }
}

function partsOf({ template, partition }: Part): Part[] {
  return template.parts?.(partition) ?? [];
}

async function instantiate({ template, partition }: Part, inputs: Promise<Pipeline>[]): Promise<Pipeline> {
  const source = await template.source(partition, inputs.length === 0 ? [] : await Promise.all(inputs));
  return { partition, source, operators: template.operators };
}

/** Gives the pipeline for each partition of a stage. Call it once the stage's inputs have run. */
export function stagePipelines(
  { root, keyFilters }: Stage,
  inputs: StageInputs,
): (partition: number) => Promise<Pipeline> {
  const template = foldTree<PhysicalNode, Template>(root, childrenInStage, (node, children) =>
    withKeyFilters(templateOf(node, children, inputs), keyFilters.get(node) ?? [], inputs),
  );
  return (partition) => foldTree({ template, partition }, partsOf, instantiate);
}
