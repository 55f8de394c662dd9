import type { Arena, TypedArrayClass } from "../memory/arena.js";
import type { DataType } from "../types/data-type.js";
import { PHYSICAL_TRAITS, type PhysicalType } from "../types/physical-type.js";
import { physicalTypeOf } from "../types/type-traits.js";

export type Values = Uint8Array | Int8Array | Int16Array | Int32Array | BigInt64Array | Float32Array | Float64Array;

export const TEXT_KINDS = ["unknown", "utf8", "ascii"] as const;
export type TextKind = (typeof TEXT_KINDS)[number];

/**
 * One column of a batch, in Arrow's layout, except that a BOOLEAN takes a byte. Inside a task every buffer is a view
 * of the task's heap, so kernels can work on it in place. A vector is never changed once it is made.
 * The slot of a null holds any value (with offsets in order), so nothing may be concluded from it.
 */
export interface Vector {
  /** Every row has its own slot. The other encodings are in `encoded-vector.ts`. */
  readonly encoding: "flat";
  readonly type: DataType;
  readonly length: number;
  /** A set bit, counted from the lowest, marks a value. `null` when no row is null. Spare bits are arbitrary. */
  readonly validity: Uint8Array | null;
  /** Fixed-width types. An int128 takes two elements: its low and its high 64 bits. */
  readonly values: Values;
  /** STRING and BINARY (into `bytes`), ARRAY and MAP (into `children`): `length + 1` of them, the first not always 0. */
  readonly offsets: Int32Array;
  readonly bytes: Uint8Array;
  /** What each row of `bytes` is known to be, the slots of nulls included. It is void once `bytes` is replaced. */
  readonly textKind: TextKind;
  /** ARRAY: the elements. MAP: the keys and the values. STRUCT: the fields, each of `length` rows. */
  readonly children: readonly Vector[];
}

/** Rows as columns. A batch from an iterator is valid only until the next one is asked for: copy what you keep. */
export interface Batch {
  readonly length: number;
  readonly columns: readonly Vector[];
}

/**
 * What producers aim for: little enough to stay in the cache, and enough to spread the cost of a step. Much of that is
 * V8's compiling of whatever is called for each batch.
 */
export const BATCH_ROWS = 131_072;
export const BATCH_BYTES = 4 << 20;

/** BATCH_BYTES, or more for so many columns that each would get only a few rows. */
export function batchBytesFor(columns: number): number {
  return Math.max(BATCH_BYTES, columns * 8192);
}

const NO_BYTES = new Uint8Array(0);
const NO_OFFSETS = new Int32Array(0);
const NO_CHILDREN: readonly Vector[] = [];

const VALUE_ARRAYS: Readonly<Record<PhysicalType, TypedArrayClass<Values> | undefined>> = {
  null: Uint8Array,
  boolean: Uint8Array,
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  int128: BigInt64Array,
  float32: Float32Array,
  float64: Float64Array,
  bytes: undefined,
  list: undefined,
  map: undefined,
  struct: undefined,
};

/** The class of `values`, or `undefined` for a type that is not of fixed width. */
export function valueArrayOf(type: DataType): TypedArrayClass<Values> | undefined {
  return VALUE_ARRAYS[physicalTypeOf(type)];
}

/** Bytes a row in `values`, or 0 for a type that is not of fixed width. */
export function widthOf(type: DataType): number {
  return PHYSICAL_TRAITS[physicalTypeOf(type)].width;
}

export function hasOffsets(type: DataType): boolean {
  return PHYSICAL_TRAITS[physicalTypeOf(type)].hasOffsets;
}

/** How many elements of `values` a row takes. */
export function elementsPerRow(type: DataType): number {
  return physicalTypeOf(type) === "int128" ? 2 : 1;
}

export function allocateValues(type: DataType, length: number, arena: Arena): Values {
  return arena.array(valueArrayOf(type)!, length * elementsPerRow(type));
}

/** The one place that makes vectors, so that they all have one shape. */
export function makeVector(type: DataType, length: number, parts: Partial<Omit<Vector, "type" | "length">>): Vector {
  return {
    encoding: "flat",
    type,
    length,
    validity: parts.validity ?? null,
    values: parts.values ?? NO_BYTES,
    offsets: parts.offsets ?? NO_OFFSETS,
    bytes: parts.bytes ?? NO_BYTES,
    textKind: parts.textKind ?? "unknown",
    children: parts.children ?? NO_CHILDREN,
  };
}

/** About how many bytes the rows of a vector take. */
export function vectorBytes({ type, length, values, offsets, children }: Vector): number {
  if (!hasOffsets(type)) return children.reduce((sum, child) => sum + vectorBytes(child), values.byteLength);
  const span = offsets[length] - offsets[0];
  const share = (child: Vector): number => Math.ceil((vectorBytes(child) * span) / Math.max(1, child.length));
  return 4 * length + (children.length === 0 ? span : children.reduce((sum, child) => sum + share(child), 0));
}

/** The bytes of the largest row of a vector that is not nested. */
export function longestRow({ type, length, offsets }: Vector): number {
  if (!hasOffsets(type)) return widthOf(type);
  let longest = 0;
  for (let row = 0; row < length; row++) longest = Math.max(longest, offsets[row + 1] - offsets[row]);
  return longest;
}

export function batchBytes(batch: Batch): number {
  return batch.columns.reduce((sum, column) => sum + vectorBytes(column), 0);
}
