import type { Arena } from "../../memory/arena.js";
import { sharedHeaps } from "../../memory/shared-heaps.js";
import { type Block, FileBlockWriter, MemoryBlockWriter, readBlocks } from "../../operators/blocks.js";
import { expandRows } from "../../operators/expand-rows.js";
import { flatBatches } from "../../operators/flat-batches.js";
import { generateRows } from "../../operators/generate-rows.js";
import { rangeRows, valuesRows } from "../../operators/literal-rows.js";
import { mapRows } from "../../operators/map-rows.js";
import { sampleRows } from "../../operators/sample-rows.js";
import { sliceRows } from "../../operators/slice-rows.js";
import type { Batches, EncodedBatches, TaskContext } from "../../operators/task-context.js";
import type { Operator, Pipeline, Sink, SinkResult, Source, TaskResult } from "../../partition/task.js";
import type { EncodedBatch } from "../../vectors/encoded-vector.js";
import { packBatch, packedSize } from "../../vectors/pack.js";
import { withTextKinds } from "../../vectors/text-kind.js";
import type { Batch } from "../../vectors/vector.js";
import { once } from "../once.js";
import type { Start } from "../protocol.js";
import { joinNarrow } from "./join-narrow.js";

/** A worker imports only what its tasks need. */
const modules = {
  scan: once(() => import("../../formats/scan/scan.js")),
  morsels: once(() => import("../morsels/stream-morsels.js")),
  write: once(() => import("../../formats/write/write.js")),
  encode: once(() => import("../../formats/write/encode-partition.js")),
  iterable: once(() => import("../../operators/iterable-rows.js")),
  aggregate: once(() => import("../../operators/aggregate/aggregate.js")),
  sort: once(() => import("../../operators/sort/sort.js")),
  window: once(() => import("../../operators/window/window.js")),
  groupLimit: once(() => import("../../operators/window/group-limit.js")),
  join: once(() => import("../../operators/join/join.js")),
  zip: once(() => import("../../operators/zip-blocks.js")),
  keyFilter: once(() => import("../../operators/join/key-filter.js")),
  shuffle: once(() => import("../../operators/shuffle.js")),
  keySample: once(() => import("../../operators/key-sample.js")),
};

/** What a task reports to, apart from its context. */
export interface TaskOutlet {
  countRows(rows: number): void;
  stream(chunk: Uint8Array): void;
  /** Makes the next checkpoint end the turn, so that what has been streamed is sent. */
  endTurn(): void;
}

/** Batches, and whether any may be encoded. Those that are known to be flat are spared a step that checks each. */
type Stream =
  { readonly isFlat: true; readonly batches: Batches } | { readonly isFlat: false; readonly batches: EncodedBatches };

const flat = (batches: Batches): Stream => ({ isFlat: true, batches });
const encoded = (batches: EncodedBatches): Stream => ({ isFlat: false, batches });

function flatInput(stream: Stream, context: TaskContext): Batches {
  return stream.isFlat ? stream.batches : flatBatches(stream.batches, context);
}

async function* paced<Item extends EncodedBatch>(
  input: AsyncIterable<Item>,
  context: TaskContext,
): AsyncIterable<Item> {
  for await (const batch of input) {
    if (batch.length > 0) yield batch;
    const pause = context.checkpoint();
    if (pause) await pause;
  }
}

async function* inTurn(pipelines: readonly Pipeline[], context: TaskContext): EncodedBatches {
  for (const pipeline of pipelines) {
    // Operators leave their arenas to the end of the task, and a task may run thousands of pipelines.
    const arenas: Arena[] = [];
    const arena = (): Arena => {
      const made = context.arena();
      arenas.push(made);
      return made;
    };
    yield* (await openPipeline(pipeline, { ...context, arena })).batches;
    for (const used of arenas) used.release();
  }
}

async function openSource(source: Source, context: TaskContext): Promise<Stream> {
  switch (source.kind) {
    case "blocks":
      return flat(readBlocks(source, sharedHeaps, context));
    case "zip":
      return flat((await modules.zip()).zipBlocks(source, sharedHeaps, context));
    case "range":
      return flat(rangeRows(source, context));
    case "values":
      return flat(valuesRows(source, context));
    case "iterable":
      return flat((await modules.iterable()).iterableRows(source, context));
    case "split":
      return encoded((await modules.scan()).readSplit(source.split, context));
    case "concat":
      return encoded(inTurn(source.pipelines, context));
    case "join": {
      const left = await openPipeline(source.left, { ...context, input: {} });
      const right = await openPipeline(source.right, { ...context, input: {} });
      return encoded((await modules.join()).join(left.batches, right.batches, source.spec, context));
    }
  }
}

async function openOperator(operator: Operator, input: Stream, context: TaskContext): Promise<Stream> {
  switch (operator.kind) {
    case "project":
      return encoded(mapRows(input.batches, operator.program, context));
    case "keyFilter":
      return encoded((await modules.keyFilter()).filterByKeys(input.batches, operator.spec, context));
    case "slice":
      return encoded(sliceRows(input.batches, operator.start, operator.end, context));
    case "sample":
      return encoded(sampleRows(input.batches, operator.fraction, operator.seed, context));
    case "expand":
      return encoded(expandRows(input.batches, operator.expansions, context));
    case "generate":
      return flat(generateRows(flatInput(input, context), operator.call, context));
    case "aggregate":
      return flat(paced((await modules.aggregate()).aggregate(input.batches, operator.spec, context), context));
    case "window":
      return flat(paced((await modules.window()).window(flatInput(input, context), operator.spec, context), context));
    case "groupLimit":
      return flat((await modules.groupLimit()).groupLimit(flatInput(input, context), operator.spec, context));
    case "sort":
      return flat(paced((await modules.sort()).sort(flatInput(input, context), operator.spec, context), context));
  }
}

async function openPipeline({ partition, source, operators }: Pipeline, outer: TaskContext): Promise<Stream> {
  // The pipelines of a `concat` take turns, so they share the note of the file that is being read.
  const context = { ...outer, partition, input: outer.input ?? {} };
  const opened = await openSource(source, context);
  let stream = opened.isFlat ? flat(paced(opened.batches, context)) : encoded(paced(opened.batches, context));
  for (const operator of operators) stream = await openOperator(operator, stream, context);
  return stream;
}

/** Stores batches in shared memory while the query is within its half of the limit, and in a file from then on. */
async function store(
  parts: AsyncIterable<[number, Batch]>,
  lists: number,
  { persistent, mostInMemory }: Omit<Extract<Sink, { kind: "store" }>, "kind">,
  start: Start,
  context: TaskContext,
): Promise<Block[][]> {
  const { storedKilobytes, memoryLimit } = start.settings;
  const memory = new MemoryBlockWriter(() => sharedHeaps, start.outputOwner);
  const file = new FileBlockWriter(context);
  const blocks = Array.from({ length: lists }, (): Block[] => []);
  try {
    for await (const [list, batch] of parts) {
      const size = packedSize(batch);
      const fits = persistent || Atomics.load(storedKilobytes, 0) * 1024 + size <= (mostInMemory ?? memoryLimit / 2);
      if (fits && !persistent) Atomics.add(storedKilobytes, 0, Math.ceil(size / 1024));
      blocks[list].push((fits ? memory : file).write(persistent ? withTextKinds(batch) : batch, size));
    }
    return blocks;
  } finally {
    file.close();
  }
}

async function* asOneList(input: Batches): AsyncIterable<[number, Batch]> {
  for await (const batch of input) yield [0, batch];
}

async function drain(
  input: Batches,
  sink: Sink,
  start: Start,
  context: TaskContext,
  outlet: TaskOutlet,
): Promise<SinkResult> {
  switch (sink.kind) {
    case "stream": {
      const { skipRows } = start;
      const unsent = skipRows > 0 ? flatBatches(sliceRows(input, skipRows, Infinity, context), context) : input;
      for await (const batch of sink.isKeptWhole ? joinNarrow(unsent, context) : unsent) {
        outlet.stream(packBatch(batch));
      }
      return { kind: "streamed" };
    }
    case "store": {
      const { sampling } = sink;
      const sampler = sampling && new (await modules.keySample()).KeySampler(sampling.size, context);
      const batches = sampler?.watch(input, sampling!.columns) ?? input;
      const blocks = await store(asOneList(batches), 1, sink, start, context);
      return { kind: "stored", blocks, sample: sampler?.finish() };
    }
    case "shuffle": {
      const parts = (await modules.shuffle()).splitByPartition(input, sink.spec, context);
      const blocks = await store(parts, sink.spec.partitions, { persistent: false }, start, context);
      context.metrics.shuffledBytes += blocks.flat().reduce((sum, { size }) => sum + size, 0);
      return { kind: "stored", blocks };
    }
    case "sampleKeys": {
      const sampler = new (await modules.keySample()).KeySampler(sink.size, context);
      for await (const batch of input) sampler.add(batch);
      return { kind: "sampled", sample: sampler.finish() };
    }
    case "encode": {
      const { encodePartition } = await modules.encode();
      await encodePartition(sink.spec, input, context, (chunk) => outlet.stream(chunk), start.skipRows);
      return { kind: "streamed" };
    }
    case "keyFilter":
      return { kind: "keyFilter", filter: await (await modules.keyFilter()).buildKeyFilter(input, context) };
    case "write":
      return { kind: "written", files: await (await modules.write()).writePartition(sink.spec, input, context) };
  }
}

async function* counted(input: Batches, outlet: TaskOutlet): Batches {
  for await (const batch of input) {
    outlet.countRows(batch.length);
    yield batch;
  }
}

export async function runTask(start: Start, context: TaskContext, outlet: TaskOutlet): Promise<TaskResult> {
  const { task } = start;
  switch (task.kind) {
    case "pipeline": {
      const batches = flatInput(await openPipeline(task.pipeline, context), context);
      return drain(counted(batches, outlet), task.sink, start, context, outlet);
    }
    case "cut": {
      const runs = (await modules.scan()).cutSplit(task.split, context);
      return (await modules.morsels()).streamMorsels(runs, task, start.skipRows, outlet);
    }
    case "scanJob":
      return (await modules.scan()).runScanJob(task.job, context);
    case "writeJob":
      return (await modules.write()).runWriteJob(task.job, context);
  }
}
