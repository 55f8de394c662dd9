import { SPAN_BYTES } from "../../kernels/generated/shared/spans.js";
import { rowPositionsKernels } from "../../kernels/generated/vectors/row-positions.js";
import type { Arena } from "../../memory/arena.js";
import type { Workspace } from "../../memory/workspace.js";
import type { DataType } from "../../types/data-type.js";
import { rowRange } from "../row-numbers.js";
import { type Batch, BATCH_BYTES, BATCH_ROWS, batchBytes, hasOffsets, type Vector, widthOf } from "../vector.js";
import { ColumnStore } from "./column-store.js";

/** A batch whose worst case is within this needs no measuring row by row. */
export const TOLERATED_BYTES = 4 * BATCH_BYTES;

/** No row of the vector has more bytes than this. */
export function widestRow({ type, length, offsets, children }: Vector, arena: Arena): number {
  const inChildren = children.reduce((sum, child) => sum + widestRow(child, arena), 0);
  if (!hasOffsets(type)) return widthOf(type) + inChildren;
  return 4 + rowPositionsKernels(arena.heap).longestRow(offsets.byteOffset, length) * Math.max(inChildren, 1);
}

/** How many rows of this size make a batch. */
export function rowsPerBatch(rowBytes: number, batchSize: number = BATCH_BYTES): number {
  return Math.max(1, Math.min(BATCH_ROWS, Math.floor(batchSize / Math.max(rowBytes, 1))));
}

/** Rows that are kept across batches and read back in any order. */
export class RowStore {
  readonly columns: readonly ColumnStore[];
  length = 0;
  /** No row has more bytes than this. */
  widest = 0;
  #bytes = 0;
  readonly #arena: Arena;

  constructor(types: readonly DataType[], workspace: Workspace) {
    this.columns = types.map((type) => new ColumnStore(type, workspace));
    this.#arena = workspace.arena;
  }

  get averageRowBytes(): number {
    return this.#bytes / Math.max(this.length, 1);
  }

  append(batch: Batch): void {
    this.columns.forEach((column, index) => column.append(batch.columns[index]));
    this.length += batch.length;
    this.#bytes += batchBytes(batch);
    const widest = batch.columns.reduce((sum, column) => sum + widestRow(column, this.#arena), 0);
    this.widest = Math.max(this.widest, widest);
  }

  /** For a store of one STRING or BINARY column: appends some rows of a vector, and gives the address of their spans. */
  appendBytes(vector: Vector, rows: Int32Array, scratch: Arena): number {
    const [column] = this.columns;
    const bytes = column.appendRows(vector, rows, scratch);
    this.length += rows.length;
    this.#bytes += bytes + 4 * rows.length;
    this.widest = Math.max(this.widest, widestRow(vector, this.#arena));
    return column.address + SPAN_BYTES * (this.length - rows.length);
  }

  take(indices: Int32Array, arena: Arena, withNulls: boolean = false): Batch {
    return { length: indices.length, columns: this.columns.map((column) => column.take(indices, arena, withNulls)) };
  }

  /** How many of the first `indices`, at least one, make a batch of about `batchSize` bytes. */
  fitting(indices: Int32Array, batchSize: number = BATCH_BYTES): number {
    const count = Math.min(indices.length, rowsPerBatch(this.averageRowBytes, batchSize));
    if (count * this.widest <= (batchSize * TOLERATED_BYTES) / BATCH_BYTES) return count;
    // Measuring in growing steps keeps a stretch of huge rows from being measured again for each of them.
    let bytes = 0;
    for (let start = 0; start < count; start = 4 * start + 4) {
      const rows = indices.subarray(start, Math.min(4 * start + 4, count));
      const sizes = new Float64Array(rows.length);
      for (const column of this.columns) column.measure(rows, sizes);
      for (let i = 0; i < sizes.length; i++) {
        bytes += sizes[i];
        if (bytes > 2 * batchSize) return Math.max(1, start + i);
      }
    }
    return count;
  }

  /** The rows at `indices`, batch by batch. It resets `arena` for each. */
  *batches(indices: Int32Array, arena: Arena, batchSize: number = BATCH_BYTES): Generator<Batch> {
    for (let start = 0; start < indices.length;) {
      const count = this.fitting(indices.subarray(start), batchSize);
      arena.reset();
      yield this.take(indices.subarray(start, start + count), arena);
      start += count;
    }
  }

  /** Some columns of all the rows in their order, batch by batch. It resets `arena` for each. */
  *scan(columns: readonly number[], arena: Arena, batchSize: number = BATCH_BYTES): Generator<Batch> {
    for (let start = 0; start < this.length;) {
      arena.reset();
      const next = rowRange(start, Math.min(start + rowsPerBatch(this.averageRowBytes, batchSize), this.length), arena);
      const rows = next.subarray(0, this.fitting(next, batchSize));
      yield { length: rows.length, columns: columns.map((column) => this.columns[column].take(rows, arena)) };
      start += rows.length;
    }
  }
}
