// The two ways to find a join's one integer key. A row whose key is NULL is never found, and what a look-up gives for a
// NULL means nothing.
import { integerIndexKernels, STEP_ROWS } from "../../kernels/generated/hash/integer-index.js";
import type { Arena } from "../../memory/arena.js";
import type { Workspace } from "../../memory/workspace.js";
import { zeroInts } from "../../vectors/row-numbers.js";
import type { ColumnStore } from "../../vectors/store/column-store.js";
import { type Batch, widthOf } from "../../vectors/vector.js";

/** A ranked table takes two bits for each place in the keys' range, and may have this many for each row, and a few besides. */
const PLACES_PER_ROW = 128;
const SPARE_PLACES = 1 << 18;
const MOST_PLACES = 2 ** 31 - 2;
/** A hashed table has at least this many slots for each row. */
const SLOTS_PER_ROW = 1.6;

export interface KeyRange {
  readonly base: bigint;
  /** How far the greatest key lies above `base`. */
  readonly reach: bigint;
}

type KeyColumn = [address: number, width: number, validity: number];

function columnOf({ address, type, validityAddress }: ColumnStore): KeyColumn {
  return [address, widthOf(type), validityAddress];
}

export function rangeOf(keys: ColumnStore, arena: Arena): KeyRange {
  const range = arena.array(BigInt64Array, 2);
  integerIndexKernels(arena.heap).surveyKeys(...columnOf(keys), keys.length, range.byteOffset);
  const [least, greatest] = range[0] > range[1] ? [0n, 0n] : range;
  return { base: least, reach: greatest - least };
}

export function suitsRanks({ reach }: KeyRange, rows: number): boolean {
  return reach <= Math.min(PLACES_PER_ROW * rows + SPARE_PLACES, MOST_PLACES);
}

/** A key's id is its rank among the keys. The table is a bitmap with running counts, so it mostly stays in the cache. */
export class RankedIndex {
  /** How many ids there are. Each NULL has one of its own, after those of the keys. */
  readonly size: number;
  readonly #base: bigint;
  readonly #reach: number;
  /** 0 if no key of the range is missing. */
  readonly #table: number;

  /** It writes each row's id to `ids`. */
  constructor(keys: ColumnStore, range: KeyRange, ids: Int32Array, memory: Workspace) {
    const kernels = integerIndexKernels(memory.arena.heap);
    const { address, type, validityAddress, length } = keys;
    const { base } = range;
    const reach = Number(range.reach);
    const words = 2 * Math.ceil((reach + 2) / 32);
    const table = zeroInts(words, memory.arenaFor(4 * words)).byteOffset;
    const different = kernels.rankKeys(...columnOf(keys), length, base, reach, table, ids.byteOffset);
    this.#base = base;
    this.#reach = reach;
    this.#table = different === reach + 1 ? 0 : table;
    kernels.findRanks(address, widthOf(type), length, base, reach, this.#table, ids.byteOffset);
    this.size = kernels.numberNulls(ids.byteOffset, validityAddress, length, different);
  }

  /** Each row's id, or -1. */
  lookUp({ length, columns: [{ type, values }] }: Batch, arena: Arena): Int32Array {
    const found = arena.int32(length);
    const sought = [values.byteOffset, widthOf(type), length] as const;
    integerIndexKernels(arena.heap).findRanks(...sought, this.#base, this.#reach, this.#table, found.byteOffset);
    return found;
  }
}

/** For keys that lie far apart. A key's id is its first row. */
export class HashedIndex {
  readonly #keys: ColumnStore;
  readonly #range: KeyRange;
  readonly #table: number;
  readonly #shift: number;

  /** The column has all of its rows. */
  constructor(keys: ColumnStore, range: KeyRange, memory: Workspace) {
    const bits = Math.ceil(Math.log2(SLOTS_PER_ROW * keys.length));
    const words = 2 ** (bits + 1);
    this.#keys = keys;
    this.#range = range;
    this.#shift = 64 - bits;
    this.#table = zeroInts(words, memory.arenaFor(4 * words)).byteOffset;
  }

  /** Enters some rows, and writes their ids to `ids`. Tells whether a key came again. */
  insert(start: number, end: number, ids: Int32Array, arena: Arena): boolean {
    const rows = [...columnOf(this.#keys), start, end] as const;
    return integerIndexKernels(arena.heap).insertKeys(...rows, this.#table, this.#shift, ids.byteOffset) !== 0;
  }

  /** Each row's id, or -1. */
  lookUp({ length, columns: [{ type, values }] }: Batch, arena: Arena): Int32Array {
    const { base, reach } = this.#range;
    const found = arena.int32(length);
    const sought = [values.byteOffset, widthOf(type), length] as const;
    const table = [this.#keys.address, base, reach, this.#table, this.#shift] as const;
    integerIndexKernels(arena.heap).findHashed(...sought, ...table, arena.allocate(8 * STEP_ROWS), found.byteOffset);
    return found;
  }
}
