import { murmurHashes } from "../expressions/keys/murmur-hash.js";
import type { Position } from "../expressions/position.js";
import { rowPositionsKernels } from "../kernels/generated/vectors/row-positions.js";
import type { Arena } from "../memory/arena.js";
import { Workspace } from "../memory/workspace.js";
import type { DataType } from "../types/data-type.js";
import { copyBatch } from "../vectors/concat.js";
import { unpackBatch } from "../vectors/pack.js";
import { groupRows, zeroInts } from "../vectors/row-numbers.js";
import { sliceBatch } from "../vectors/slice.js";
import { rowsPerBatch } from "../vectors/store/row-store.js";
import { VectorBuffer } from "../vectors/store/vector-buffer.js";
import { takeBatch } from "../vectors/take.js";
import { type Batch, BATCH_ROWS, batchBytes } from "../vectors/vector.js";
import { quickHashes } from "./keys/partition-keys.js";
import { rangePartitioner } from "./sort/range-partitioner.js";
import type { Batches, TaskContext } from "./task-context.js";
import type { SortColumn } from "./wide-specs.js";

/** `columns` are the positions of the keys. */
export type ShuffleSpec = { readonly partitions: number } & (
  | { readonly kind: "even" }
  | {
      readonly kind: "hash";
      readonly columns: readonly Position[];
      /** A task that starts with a small batch uses only this many, the first, and any other task only the rest. */
      readonly coarse: number;
      readonly isAnyHash?: boolean;
    }
  | {
      readonly kind: "range";
      readonly columns: readonly Position[];
      readonly keys: readonly SortColumn[];
      readonly types: readonly DataType[];
      /** A packed batch of keys. With none, all rows go to the first partition. */
      readonly bounds: Uint8Array | undefined;
    }
);

/** What a shuffle gathers for each partition before it gives it out, since every batch has a cost whatever its size. */
const PART_BYTES = 128 << 10;
const LEAST_PART_BYTES = 16 << 10;
const MOST_WAITING_BYTES = 16 << 20;
const MOST_BUFFERS = 16_384;

const PIECE_BYTES = 1 << 20;

const FEW_ROWS = 8192;
const FEW_BYTES = 256 << 10;

type Part = [partition: number, rows: Batch];
type Partitioner = (batch: Batch, arena: Arena) => Int32Array;

function partitionerOf(spec: ShuffleSpec, context: TaskContext): Partitioner {
  const { partitions } = spec;
  if (spec.kind === "even") {
    let next = context.partition;
    return ({ length }, arena) => {
      const targets = arena.int32(length);
      for (let row = 0; row < length; row++) {
        next = (next + 1) % partitions;
        targets[row] = next;
      }
      return targets;
    };
  }
  const keysOf = ({ length, columns }: Batch): Batch => ({ length, columns: spec.columns.map((key) => columns[key]) });
  if (spec.kind === "hash") {
    let isCoarse: boolean | undefined;
    return (batch, arena) => {
      isCoarse ??= spec.coarse > 0 && batch.length <= FEW_ROWS && batchBytes(batch) <= FEW_BYTES;
      const [first, count] = isCoarse ? [0, spec.coarse] : [spec.coarse, partitions - spec.coarse];
      const keys = keysOf(batch);
      const targets = spec.isAnyHash ? quickHashes(keys, arena) : murmurHashes(keys.columns, keys.length, arena, true);
      rowPositionsKernels(arena.heap).remainders(targets.byteOffset, targets.length, count, first);
      return targets;
    };
  }
  if (!spec.bounds) return ({ length }, arena) => zeroInts(length, arena);
  const lasting = context.arena();
  const byRange = rangePartitioner(copyBatch(unpackBatch(spec.bounds, spec.types), lasting), [...spec.keys], lasting);
  return (batch, arena) => byRange(keysOf(batch), arena);
}

/** The rows that wait to go to one partition. */
class Outbox {
  rows = 0;
  bytes = 0;
  readonly memory: Workspace;
  readonly columns: readonly VectorBuffer[];

  constructor({ columns }: Batch, memory: Workspace) {
    this.memory = memory;
    this.columns = columns.map(({ type }) => new VectorBuffer(type, memory));
  }

  drain(): Batch {
    const batch = { length: this.rows, columns: this.columns.map((column) => column.drain()) };
    this.rows = 0;
    this.bytes = 0;
    return batch;
  }
}

/** A batch's rows are read in no order, so it is taken in pieces that fit the core's own cache. */
async function* inPieces(input: Batches, arena: Arena): Batches {
  for await (const batch of input) {
    const step = Math.ceil(batch.length / Math.ceil(batchBytes(batch) / PIECE_BYTES || 1));
    for (let start = 0; start < batch.length; start += step) {
      arena.reset();
      yield sliceBatch(batch, start, Math.min(start + step, batch.length), arena);
    }
  }
}

/** The input in parts that each go to one partition, whose rows keep their order. */
export async function* splitByPartition(input: Batches, spec: ShuffleSpec, context: TaskContext): AsyncIterable<Part> {
  const { partitions } = spec;
  const partitioner = partitionerOf(spec, context);
  const arena = context.arena();
  const partArena = context.arena();
  const partBytes = Math.min(PART_BYTES, Math.min(MOST_WAITING_BYTES, context.memoryLimit / 4) / partitions);
  const outboxes = new Map<number, Outbox>();

  function* send(target: number): Generator<Part> {
    const outbox = outboxes.get(target);
    if (!outbox?.rows) return;
    const hasSwollen = outbox.bytes > 2 * partBytes;
    yield [target, outbox.drain()];
    if (!hasSwollen) return;
    outbox.memory.release();
    outboxes.delete(target);
  }

  for await (const batch of inPieces(input, context.arena())) {
    arena.reset();
    const { starts, rows } = groupRows(partitioner(batch, arena), partitions, arena);
    const gathers = partBytes >= LEAST_PART_BYTES && partitions * batch.columns.length <= MOST_BUFFERS;
    const enoughRows = gathers ? rowsPerBatch(batchBytes(batch) / batch.length, partBytes) : 0;
    const waiting: { target: number; outbox: Outbox; chosen: Int32Array }[] = [];
    for (let target = 0; starts[target] < rows.length; target++) {
      if (starts[target] === starts[target + 1]) continue;
      const chosen = rows.subarray(starts[target], starts[target + 1]);
      if (chosen.length < enoughRows) {
        if (!outboxes.has(target)) outboxes.set(target, new Outbox(batch, new Workspace(context.arena())));
        waiting.push({ target, outbox: outboxes.get(target)!, chosen });
        continue;
      }
      yield* send(target);
      partArena.reset();
      yield [target, chosen.length === batch.length ? batch : takeBatch(batch, chosen, partArena)];
    }
    // Column by column, so that the one being read stays in cache.
    batch.columns.forEach((column, index) => {
      for (const { outbox, chosen } of waiting) outbox.bytes += outbox.columns[index].append(column, chosen, arena);
    });
    for (const { target, outbox, chosen } of waiting) {
      outbox.rows += chosen.length;
      if (outbox.bytes >= partBytes || outbox.rows >= BATCH_ROWS) yield* send(target);
    }
  }
  for (const target of outboxes.keys()) yield* send(target);
}
