import { joinPairsKernels } from "../../kernels/generated/hash/join-pairs.js";
import type { Arena } from "../../memory/arena.js";
import { bytesOf, copyBytes } from "../../memory/copy-bytes.js";
import { Workspace } from "../../memory/workspace.js";
import type { PhysicalType } from "../../types/physical-type.js";
import { physicalTypeOf } from "../../types/type-traits.js";
import { type GroupedRows, groupRows, repeatedInt, zeroInts } from "../../vectors/row-numbers.js";
import type { ColumnStore } from "../../vectors/store/column-store.js";
import { RowStore } from "../../vectors/store/row-store.js";
import { type Batch, BATCH_ROWS, type Vector, vectorBytes } from "../../vectors/vector.js";
import { KeyTable } from "../keys/key-table.js";
import { INDEX_BYTES_PER_ROW } from "../memory-budget.js";
import type { TaskContext } from "../task-context.js";
import { HashedIndex, type KeyRange, rangeOf, RankedIndex, suitsRanks } from "./integer-index.js";
import type { JoinRoles } from "./join-roles.js";

/** The keys that have indexes of their own. */
const INTEGERS: readonly PhysicalType[] = ["int8", "int16", "int32", "int64"];

const WIDEST_CELL = 16;

/** The rows of a join's build side, and where each key's rows are. */
export interface BuildIndex {
  /** Only the columns that the join reads are sure to be in the order of the ids. */
  readonly store: RowStore;
  /** It gives the id of each row's key, or -1. */
  readonly table: Pick<KeyTable, "lookUp">;
  /** Absent if every key has one row, whose number is its id. */
  readonly groups: GroupedRows | undefined;
}

/** Gathers the build side in memory. It must be released. */
export class BuildTable {
  readonly #roles: JoinRoles;
  readonly #context: TaskContext;
  readonly #memory: Workspace;
  readonly #store: RowStore;
  #indexBytes = 0;

  constructor(roles: JoinRoles, context: TaskContext, arena: Arena = context.arena()) {
    this.#roles = roles;
    this.#context = context;
    this.#memory = new Workspace(arena);
    this.#store = new RowStore(roles.build.types, this.#memory);
  }

  /** What it will hold once it is indexed. */
  get bytes(): number {
    return this.#memory.size + this.#indexBytes;
  }

  /** Makes room for so many rows at once, if they are sure to fit the budget. */
  expect(rows: number, budget: number): void {
    if (rows * (WIDEST_CELL * this.#store.columns.length + INDEX_BYTES_PER_ROW) > budget / 2) return;
    for (const column of this.#store.columns) column.reserve(rows);
  }

  add(batch: Batch): void {
    this.#store.append(batch);
    this.#indexBytes += batch.length * INDEX_BYTES_PER_ROW;
    for (const key of this.#roles.build.keys) this.#indexBytes += vectorBytes(batch.columns[key]);
  }

  batches(): Iterable<Batch> {
    return this.#store.scan([...this.#roles.build.types.keys()], this.#memory.part().arena);
  }

  index(): BuildIndex | Promise<BuildIndex> {
    const { keys, types } = this.#roles.build;
    if (keys.length === 0) return this.#indexAsOne();
    const isInteger = keys.length === 1 && INTEGERS.includes(physicalTypeOf(types[keys[0]]));
    return isInteger && !this.#roles.nullSafe[0] ? this.#indexIntegers() : this.#indexKeys(isInteger);
  }

  release(): void {
    this.#memory.release();
  }

  /** With no keys, every probe row finds all the build rows. */
  #indexAsOne(): BuildIndex {
    const store = this.#store;
    const { arena } = this.#memory;
    const id = store.length === 0 ? -1 : 0;
    const table = { lookUp: ({ length }: Batch, scratch: Arena): Int32Array => repeatedInt(id, length, scratch) };
    return { store, table, groups: store.length > 1 ? groupRows(zeroInts(store.length, arena), 1, arena) : undefined };
  }

  #indexIntegers(): BuildIndex | Promise<BuildIndex> {
    const keys = this.#store.columns[this.#roles.build.keys[0]];
    const range = rangeOf(keys, this.#memory.arena);
    return suitsRanks(range, keys.length) ? this.#rankIntegers(keys, range) : this.#hashIntegers(keys, range);
  }

  #rankIntegers(keys: ColumnStore, range: KeyRange): BuildIndex {
    const memory = this.#memory;
    const store = this.#store;
    const scratch = memory.part();
    const ids = scratch.arena.int32(store.length);
    const table = new RankedIndex(keys, range, ids, memory);
    const groups = table.size < store.length ? groupRows(ids, table.size, memory.arena) : undefined;
    if (!groups && !joinPairsKernels(memory.arena.heap).isSequence(ids.byteOffset, ids.length, 0)) {
      // Once the rows are in the order of their keys, a probe waits for memory only for the values that it takes.
      for (const column of this.#roles.readColumns) store.columns[column].rearrange(ids);
    }
    scratch.release();
    return { store, table, groups };
  }

  async #hashIntegers(keys: ColumnStore, range: KeyRange): Promise<BuildIndex> {
    const memory = this.#memory;
    const store = this.#store;
    const table = new HashedIndex(keys, range, memory);
    const scratch = memory.part();
    const ids = scratch.arena.int32(store.length);
    let repeats = false;
    for (let start = 0; start < store.length; start += BATCH_ROWS) {
      if (table.insert(start, Math.min(start + BATCH_ROWS, store.length), ids, scratch.arena)) repeats = true;
      await this.#context.checkpoint();
    }
    const groups = repeats ? groupRows(ids, store.length, memory.arena) : undefined;
    scratch.release();
    return { store, table, groups };
  }

  async #indexKeys(isInteger: boolean): Promise<BuildIndex> {
    const memory = this.#memory;
    const store = this.#store;
    const { keys } = this.#roles.build;
    const scratch = memory.part();
    const ids = scratch.arena.int32(store.length);
    const arena = scratch.part().arena;
    const table = new KeyTable(memory, 2 * this.bytes);
    table.expect(store.length, isInteger ? this.#firstKeys(arena) : undefined);
    let start = 0;
    let isUnique = true;
    for (const batch of store.scan(keys, arena)) {
      const found = table.insert(batch, arena).ids;
      isUnique &&= joinPairsKernels(arena.heap).isSequence(found.byteOffset, found.length, start) !== 0;
      copyBytes(bytesOf(found), bytesOf(ids), 4 * start);
      start += batch.length;
      await this.#context.checkpoint();
    }
    const groups = isUnique ? undefined : groupRows(ids, table.size, memory.arena);
    scratch.release();
    return { store, table, groups };
  }

  *#firstKeys(arena: Arena): Generator<Vector> {
    for (const { columns } of this.#store.scan(this.#roles.build.keys, arena)) yield columns[0];
  }
}
