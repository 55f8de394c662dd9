import { takeKernels } from "../kernels/generated/vectors/take.js";
import type { Arena } from "../memory/arena.js";
import type { DictionaryVector, EncodedBatch, EncodedVector } from "./encoded-vector.js";
import { repeatRow, takeVector } from "./take.js";
import { type Batch, BATCH_BYTES, hasOffsets, makeVector, type Vector, vectorBytes } from "./vector.js";

/** Room for rows that are all of the longest entry spares a pass to measure them, and is given up to this size. */
const MOST_ROOM = 8 * BATCH_BYTES;

function flattenDictionary({ type, length, indices, entries, longest }: DictionaryVector, arena: Arena): Vector {
  const { validity } = indices;
  const rows = indices.values as Int32Array;
  if (!hasOffsets(type) || length * longest > MOST_ROOM) {
    // The indices already tell which rows are null, which spares gathering a bitmap.
    const unmasked = makeVector(type, entries.length, { ...entries, validity: null });
    return makeVector(type, length, { ...takeVector(unmasked, rows, arena), validity });
  }
  const offsets = arena.int32(length + 1);
  const room = arena.uint8(length * longest);
  takeKernels(arena.heap).takeEntries(
    entries.bytes.byteOffset,
    entries.offsets.byteOffset,
    longest,
    rows.byteOffset,
    length,
    offsets.byteOffset,
    room.byteOffset,
  );
  const bytes = room.subarray(0, offsets[length]);
  return makeVector(type, length, { validity, offsets, bytes, textKind: entries.textKind });
}

/** The result may share buffers with the vector. */
export function flatten(vector: EncodedVector, arena: Arena): Vector {
  switch (vector.encoding) {
    case "flat":
      return vector;
    case "constant":
      return repeatRow(vector.value, vector.length, arena);
    case "dictionary":
      return flattenDictionary(vector, arena);
  }
}

export function isFlatBatch(batch: EncodedBatch): batch is Batch {
  return batch.columns.every((column) => column.encoding === "flat");
}

/** A vector that is several of the columns is flattened once. */
export function flattenBatch({ length, columns }: EncodedBatch, arena: Arena): Batch {
  const flat = new Map<EncodedVector, Vector>();
  for (const column of columns) if (!flat.has(column)) flat.set(column, flatten(column, arena));
  return { length, columns: columns.map((column) => flat.get(column)!) };
}

/** About the most bytes that flattening allocates for one row. */
export function mostRowBytes(vector: EncodedVector): number {
  switch (vector.encoding) {
    case "flat":
      return 0;
    case "constant":
      return vectorBytes(vector.value);
    case "dictionary":
      return vector.longest;
  }
}

const SAMPLED_ROWS = 64;

function flatBytes(vector: EncodedVector): number {
  if (vector.encoding === "flat") return vectorBytes(vector);
  if (vector.encoding === "constant" || !hasOffsets(vector.type)) return vector.length * mostRowBytes(vector);
  const { length, indices, entries } = vector;
  const samples = Math.min(length, SAMPLED_ROWS);
  let sampledBytes = 0;
  for (let sample = 0; sample < samples; sample++) {
    const entry = indices.values[Math.floor((sample * length) / samples)] as number;
    sampledBytes += entries.offsets[entry + 1] - entries.offsets[entry];
  }
  return length * (4 + sampledBytes / Math.max(samples, 1));
}

/** About how many bytes a batch takes once it is flat. A dictionary is judged by a sample of its rows. */
export function flatBatchBytes({ columns }: EncodedBatch): number {
  return columns.reduce((sum, column) => sum + flatBytes(column), 0);
}
