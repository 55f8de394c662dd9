import { type EncodedBatch, sliceEncodedBatch } from "../vectors/encoded-vector.js";
import { flattenBatch, isFlatBatch, mostRowBytes } from "../vectors/flatten.js";
import { BATCH_BYTES } from "../vectors/vector.js";
import type { Batches, EncodedBatches, TaskContext } from "./task-context.js";

/** It is compared with an upper bound, so it lies well above the usual size of a batch. */
const MOST_FLATTENED_BYTES = 8 * BATCH_BYTES;

/** How many of a batch's rows may be flattened at once. */
export function rowsToFlatten({ columns }: EncodedBatch): number {
  return Math.ceil(MOST_FLATTENED_BYTES / columns.reduce((sum, column) => sum + mostRowBytes(column), 1));
}

/** The way from encoded batches to everything that takes flat ones. It cuts a batch that could grow too large. */
export async function* flatBatches(input: EncodedBatches, context: TaskContext): Batches {
  const arena = context.arena();
  for await (const batch of input) {
    if (isFlatBatch(batch)) {
      yield batch;
      continue;
    }
    const step = rowsToFlatten(batch);
    for (let start = 0; start < batch.length; start += step) {
      if (start > 0) await context.checkpoint();
      arena.reset();
      yield flattenBatch(sliceEncodedBatch(batch, start, Math.min(start + step, batch.length), arena), arena);
    }
  }
  arena.release();
}
