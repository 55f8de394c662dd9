import type { Arena } from "../memory/arena.js";
import { withScratch } from "../memory/scratch.js";
import { type DataType, isBytes, isNested } from "../types/data-type.js";
import { concatBatches, copyBatch } from "../vectors/concat.js";
import { packBatch, packedSize, unpackBatch } from "../vectors/pack.js";
import { sliceVector } from "../vectors/slice.js";
import { takeBatch, takeVector } from "../vectors/take.js";
import { isValid } from "../vectors/validity.js";
import { VectorBuilder } from "../vectors/vector-builder.js";
import type { Batch, Vector } from "../vectors/vector.js";
import { rangeBounds } from "./sort/range-partitioner.js";
import type { Batches, TaskContext } from "./task-context.js";
import type { SortColumn } from "./wide-specs.js";

/** One row in `stride` of a partition, packed. The stride is a power of two. */
export interface KeySample {
  readonly packed: Uint8Array;
  readonly stride: number;
}

/** Any values can be bounds, and short ones keep a sample small whatever the size of its rows. */
const MOST_TEXT_BYTES = 512;
const MOST_NESTED_BYTES = 4096;

function prefixes(vector: Vector, rows: Int32Array, arena: Arena): Vector {
  const { type, bytes, offsets, validity } = vector;
  const builder = new VectorBuilder(type, arena, rows.length);
  for (const row of rows) {
    let end = Math.min(offsets[row + 1], offsets[row] + MOST_TEXT_BYTES);
    while (end > offsets[row] && end < offsets[row + 1] && (bytes[end] & 0xc0) === 0x80) end--;
    builder.append(isValid(validity, row) ? bytes.subarray(offsets[row], end) : null);
  }
  return builder.finish();
}

/** The rows with long strings cut short, and without those that have a large nested value. It reuses `rows`. */
function takeShort({ columns }: Batch, rows: Int32Array, arena: Arena): Batch {
  const nested = columns.filter(({ type }) => isNested(type));
  let length = 0;
  for (const row of rows) {
    if (
      nested.every(
        (column) => packedSize({ length: 1, columns: [sliceVector(column, row, row + 1)] }) <= MOST_NESTED_BYTES,
      )
    ) {
      rows[length++] = row;
    }
  }
  const kept = rows.subarray(0, length);
  return {
    length,
    columns: columns.map((column) => (isBytes(column.type) ? prefixes : takeVector)(column, kept, arena)),
  };
}

/** One row of each `stride`, at a place that varies so that periodic data is not sampled in step with its period. */
function spaced(batch: Batch, first: number, stride: number, arena: Arena): Int32Array {
  const rows = arena.int32(Math.max(0, Math.ceil((batch.length - first) / stride)));
  for (let i = 0; i < rows.length; i++) {
    rows[i] = Math.min(batch.length - 1, first + i * stride + ((Math.imul(i, 0x9e3779b1) >>> 8) % stride));
  }
  return rows;
}

function thin(sample: Batch, stride: number, arena: Arena): Batch {
  return takeBatch(sample, spaced(sample, 0, stride, arena), arena);
}

/** Takes from `size` to twice `size` rows, spread evenly over what it is given, or all of a smaller input. */
export class KeySampler {
  readonly #size: number;
  #arena: Arena;
  #parts: Batch[] = [];
  #seen = 0;
  #stride = 1;

  constructor(size: number, context: TaskContext) {
    this.#size = size;
    this.#arena = context.arena();
  }

  add(batch: Batch): void {
    const before = this.#stride;
    while (this.#seen + batch.length > 2 * this.#size * this.#stride) this.#stride *= 2;
    const stride = this.#stride;
    if (stride !== before && this.#parts.length > 0) {
      const old = this.#arena;
      this.#arena = old.sibling();
      this.#parts = [thin(concatBatches(this.#parts, old), stride / before, this.#arena)];
      old.release();
    }
    const arena = this.#arena;
    const first = (stride - (this.#seen % stride)) % stride;
    if (first < batch.length) this.#parts.push(takeShort(batch, spaced(batch, first, stride, arena), arena));
    this.#seen += batch.length;
  }

  /** Passes batches on, and adds some of their columns. */
  async *watch(input: Batches, keys: readonly number[]): Batches {
    for await (const batch of input) {
      this.add({ length: batch.length, columns: keys.map((key) => batch.columns[key]) });
      yield batch;
    }
  }

  finish(): KeySample | undefined {
    if (this.#parts.length === 0) return undefined;
    return { packed: packBatch(concatBatches(this.#parts, this.#arena)), stride: this.#stride };
  }
}

/** The packed keys at which to cut the sampled rows into even partitions, or `undefined` when there is no row. */
export function chooseBounds(
  samples: readonly KeySample[],
  types: readonly DataType[],
  keys: readonly SortColumn[],
  partitions: number,
): Uint8Array | undefined {
  if (samples.length === 0) return undefined;
  const widest = samples.reduce((most, { stride }) => Math.max(most, stride), 1);
  return withScratch((arena) => {
    const parts = samples.map(({ packed, stride }) =>
      thin(copyBatch(unpackBatch(packed, types), arena), widest / stride, arena),
    );
    return packBatch(rangeBounds(concatBatches(parts, arena), [...keys], partitions, arena));
  });
}
