import { SPAN_BYTES } from "../../kernels/generated/shared/spans.js";
import { rowPositionsKernels } from "../../kernels/generated/vectors/row-positions.js";
import { takeKernels } from "../../kernels/generated/vectors/take.js";
import type { Arena } from "../../memory/arena.js";
import { bytesOf, copyBytes } from "../../memory/copy-bytes.js";
import type { Workspace } from "../../memory/workspace.js";
import { childTypes, type DataType, isBytes } from "../../types/data-type.js";
import { usedChild } from "../concat.js";
import { rowRange } from "../row-numbers.js";
import { takeValidity } from "../take.js";
import { bitmapBytes, type Validity, validityAddress } from "../validity.js";
import { checkVectorBytes } from "../vector-builder.js";
import { allocateValues, hasOffsets, makeVector, type Vector, widthOf } from "../vector.js";
import { GrowingBuffer } from "./growing-buffer.js";

/** Shorter rows are read faster once they lie side by side. */
const LONG_ROW_BYTES = 256;

/**
 * A column that grows by whole vectors and is read in any order. A row of varying size is found through a span, so its
 * bytes are copied once and never move, and there may be more than 2 GiB of them.
 */
export class ColumnStore {
  readonly type: DataType;
  length = 0;
  readonly #workspace: Workspace;
  #cells: GrowingBuffer;
  readonly #children: readonly ColumnStore[];
  #validity: GrowingBuffer | undefined;

  constructor(type: DataType, workspace: Workspace) {
    this.type = type;
    this.#workspace = workspace;
    this.#cells = new GrowingBuffer(workspace);
    this.#children = childTypes(type).map((child) => new ColumnStore(child, workspace));
  }

  /** Where the values are, or for STRING and BINARY their spans, until the next `append`. */
  get address(): number {
    return this.#cells.address;
  }

  /** Of its bitmap until the next `append`, or 0 if no row is null. */
  get validityAddress(): number {
    return this.#validity?.address ?? 0;
  }

  reserve(rows: number): void {
    this.#cells.reserve(rows * this.#cellBytes);
  }

  get #cellBytes(): number {
    return hasOffsets(this.type) ? SPAN_BYTES : widthOf(this.type);
  }

  append(vector: Vector): void {
    const { type, length: at } = this;
    const { length } = vector;
    this.#appendValidity(vector);
    if (hasOffsets(type)) {
      this.#cells.extendTo((at + length) * SPAN_BYTES);
      const first = isBytes(type) ? this.#keepBytes(vector) : this.#children[0].length;
      rowPositionsKernels(this.#workspace.arena.heap).writeSpans(
        first - vector.offsets[0],
        vector.offsets.byteOffset,
        validityAddress(vector.validity),
        length,
        this.address + at * SPAN_BYTES,
      );
    } else {
      const width = widthOf(type);
      this.#cells.extendTo((at + length) * width);
      copyBytes(
        bytesOf(vector.values).subarray(0, length * width),
        this.#cells.view<Uint8Array>(Uint8Array),
        at * width,
      );
    }
    this.#children.forEach((child, index) => child.append(usedChild(vector, index, this.#workspace.arena)));
    this.length += length;
  }

  /** Appends some rows of a STRING or BINARY vector, and returns their bytes. Long rows of stored blocks stay there. */
  appendRows(vector: Vector, rows: Int32Array, scratch: Arena): number {
    const { length, byteOffset: indices } = rows;
    const { bytes, offsets } = vector;
    const kernels = rowPositionsKernels(scratch.heap);
    const validity = vector.validity && takeValidity(vector.validity, rows, scratch);
    this.#appendValidity({ validity, length });
    this.#cells.extendTo((this.length + length) * SPAN_BYTES);
    const spans = this.address + this.length * SPAN_BYTES;
    const total = kernels.spansOfRows(
      bytes.byteOffset,
      offsets.byteOffset,
      indices,
      validityAddress(validity),
      length,
      spans,
    );
    const staysInPlace = total >= LONG_ROW_BYTES * length && scratch.isStored(bytes.byteOffset + offsets[0]);
    if (!staysInPlace) kernels.moveSpans(spans, length, this.#workspace.arenaFor(total).allocate(total));
    this.length += length;
    return total;
  }

  /** Moves each row to the place that `places` names, of which no two are the same. */
  rearrange(places: Int32Array): void {
    const { type, length } = this;
    const kernels = takeKernels(this.#workspace.arena.heap);
    if (this.#validity) {
      const moved = new GrowingBuffer(this.#workspace);
      moved.zeroTo(bitmapBytes(length));
      kernels.scatterValidity(this.#validity.address, places.byteOffset, length, moved.address);
      this.#validity.release();
      this.#validity = moved;
    }
    if (type.kind === "struct") return this.#children.forEach((child) => child.rearrange(places));
    const width = this.#cellBytes;
    const moved = new GrowingBuffer(this.#workspace);
    moved.extendTo(length * width);
    if (width > 0) kernels.scatterFixed(this.address, width, places.byteOffset, length, moved.address);
    this.#cells.release();
    this.#cells = moved;
  }

  /** The rows at `indices`, in new buffers. With `withNulls`, an index of -1 gives a null. */
  take(indices: Int32Array, arena: Arena, withNulls: boolean = false): Vector {
    const { type } = this;
    const { length, byteOffset: rows } = indices;
    const validity = this.takeValidity(indices, arena, withNulls);
    if (type.kind === "struct") {
      const children = this.#children.map((child) => child.take(indices, arena, withNulls));
      return makeVector(type, length, { validity, children });
    }
    if (!hasOffsets(type)) {
      const values = allocateValues(type, length, arena);
      takeKernels(arena.heap).takeFixed(this.address, widthOf(type), rows, length, values.byteOffset);
      return makeVector(type, length, { validity, values });
    }
    const kernels = rowPositionsKernels(arena.heap);
    const spans = arena.allocate(length * SPAN_BYTES);
    const offsets = arena.int32(length + 1);
    const total = kernels.takeSpans(this.address, rows, length, spans, offsets.byteOffset);
    checkVectorBytes(total);
    if (isBytes(type)) {
      const bytes = arena.uint8(total);
      kernels.copySpans(spans, length, bytes.byteOffset);
      return makeVector(type, length, { validity, offsets, bytes });
    }
    const items = arena.int32(total);
    kernels.expandSpans(spans, length, items.byteOffset);
    const children = this.#children.map((child) => child.take(items, arena));
    return makeVector(type, length, { validity, offsets, children });
  }

  takeValidity({ length, byteOffset }: Int32Array, arena: Arena, withNulls: boolean = false): Validity {
    if (this.#validity === undefined && !withNulls) return null;
    const validity = arena.uint8(bitmapBytes(length));
    const source = this.#validity?.address ?? 0;
    return takeKernels(arena.heap).takeValidity(source, byteOffset, length, validity.byteOffset) === 0
      ? null
      : validity;
  }

  slice(start: number, end: number, arena: Arena): Vector {
    return this.take(rowRange(start, end, arena), arena);
  }

  /** Adds about how many bytes of varying size each of the rows at `indices` has to its place in `sizes`. */
  measure(indices: Int32Array, sizes: Float64Array): void {
    if (widthOf(this.type) > 0) return;
    const bytesIn = this.#measurer();
    for (let i = 0; i < indices.length; i++) if (indices[i] >= 0) sizes[i] += bytesIn(indices[i], indices[i] + 1);
  }

  #measurer(): (start: number, end: number) => number {
    const width = widthOf(this.type);
    if (width > 0) return (start, end) => (end - start) * width;
    const children = this.#children.map((child) => child.#measurer());
    const inChildren = (start: number, end: number): number => children.reduce((sum, of) => sum + of(start, end), 0);
    if (!hasOffsets(this.type)) return inChildren;
    const spans = this.#cells.view<Int32Array>(Int32Array);
    return (start, end) => {
      let bytes = 0;
      for (let row = start; row < end; row++) {
        const length = Math.max(spans[2 * row + 1], 0);
        bytes += 4 + (children.length === 0 ? length : inChildren(spans[2 * row], spans[2 * row] + length));
      }
      return bytes;
    };
  }

  #keepBytes({ bytes, offsets, length }: Vector): number {
    const used = bytes.subarray(offsets[0], offsets[length]);
    const copy = this.#workspace.arenaFor(used.length).uint8(used.length);
    copyBytes(used, copy);
    return copy.byteOffset;
  }

  #appendValidity({ validity, length }: Pick<Vector, "validity" | "length">): void {
    if (validity === null && this.#validity === undefined) return;
    const { appendBits } = rowPositionsKernels(this.#workspace.arena.heap);
    const isFirst = this.#validity === undefined;
    this.#validity ??= new GrowingBuffer(this.#workspace);
    const bitmap = this.#validity;
    bitmap.extendTo(bitmapBytes(this.length + length));
    if (isFirst) appendBits(0, this.length, bitmap.address, 0);
    appendBits(validityAddress(validity), length, bitmap.address, this.length);
  }
}
