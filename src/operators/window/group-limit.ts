import type { GroupedBatch } from "../../expressions/accumulator.js";
import { comparable } from "../../expressions/keys/comparable.js";
import { ASCENDING, orderKeys } from "../../expressions/keys/order-keys.js";
import type { Arena } from "../../memory/arena.js";
import { Workspace } from "../../memory/workspace.js";
import { BINARY, INT } from "../../types/data-type.js";
import { repeatedInt, zeroInts } from "../../vectors/row-numbers.js";
import { RowStore } from "../../vectors/store/row-store.js";
import { takeBatch } from "../../vectors/take.js";
import { isValid } from "../../vectors/validity.js";
import { type Batch, BATCH_ROWS, type Vector } from "../../vectors/vector.js";
import { intVector, takeRows } from "../aggregate/grouped-batch.js";
import { KeyTable } from "../keys/key-table.js";
import { memoryBudget } from "../memory-budget.js";
import { SORT_BYTES_PER_ROW, sortedRows } from "../sort/sorted-rows.js";
import type { Batches, TaskContext } from "../task-context.js";
import type { GroupLimitSpec } from "../wide-specs.js";
import { markChanges, NEW_PEERS, noMarks } from "./boundaries.js";
import { Leaders, scoresOf } from "./leaders.js";

/** It is given up when this many rows have been seen and nearly all had to be kept. */
const TRIAL_ROWS = 100_000;
const HOPELESS_SHARE = 0.95;
/** Entering a score among the leaders takes a step for each. */
const MOST_LEADERS = 16;
/** So many times the rows that are wanted are not worth a sort. */
const TOLERATED_EXCESS = 1.25;

function compareKeys(a: Vector, aRow: number, b: Vector, bRow: number): number {
  const aStart = a.offsets[aRow];
  const bStart = b.offsets[bRow];
  const aLength = a.offsets[aRow + 1] - aStart;
  const bLength = b.offsets[bRow + 1] - bStart;
  const shared = Math.min(aLength, bLength);
  for (let i = 0; i < shared; i++) {
    const order = a.bytes[aStart + i] - b.bytes[bStart + i];
    if (order !== 0) return order;
  }
  return aLength - bLength;
}

/** The rows that may still be among the first of their groups. */
class Candidates {
  readonly memory: Workspace;
  seen = 0;
  /** How many rows the last `trim` left. */
  kept = 0;
  readonly #spec: GroupLimitSpec;
  readonly #context: TaskContext;
  readonly #groups: KeyTable;
  readonly #leaders: Leaders | undefined;
  #storeMemory: Workspace;
  /** Each row is followed by its group and its order key. */
  #store: RowStore;
  /** For each group that has enough rows, the order key of the last of them. */
  #bounds: Vector | undefined;
  #boundsMemory: Workspace | undefined;

  constructor(spec: GroupLimitSpec, context: TaskContext) {
    this.#spec = spec;
    this.#context = context;
    this.memory = new Workspace(context.arena());
    this.#groups = new KeyTable(this.memory, memoryBudget(context));
    const hasLeaders = spec.count >= 1 && spec.count <= MOST_LEADERS && spec.orderBy.length > 0;
    this.#leaders = hasLeaders ? new Leaders(spec.count, spec.ranking === "denseRank", this.memory) : undefined;
    this.#storeMemory = this.memory.part();
    this.#store = new RowStore([...spec.types, INT, BINARY], this.#storeMemory);
  }

  get length(): number {
    return this.#store.length;
  }

  add(batch: Batch, arena: Arena): void {
    const { partitionBy } = this.#spec;
    const { length, columns } = batch;
    const partitionKeys = { length, columns: partitionBy.map((column) => columns[column]) };
    const groups = partitionBy.length === 0 ? zeroInts(length, arena) : this.#groups.insert(partitionKeys, arena).ids;
    const contenders = this.#leaders?.add(this.#scoresOf(batch, arena), groups, this.#groupCount, arena);
    const grouped = { length, columns, groups };
    this.seen += length;
    this.#keepWithinBounds(contenders ? takeRows(grouped, contenders, arena) : grouped, arena);
  }

  /** Drops the rows that are past the limit of their group, or nearly all of those. */
  async trim(): Promise<void> {
    if (this.#leaders) this.#dropOutscored(this.#leaders);
    // Scores cannot decide between rows whose keys begin alike.
    if (!this.#leaders || this.length > TOLERATED_EXCESS * this.#spec.count * this.#groupCount) {
      await this.#dropBySorting();
    }
    this.kept = this.length;
  }

  rows(arena: Arena): Iterable<Batch> {
    return this.#store.scan([...this.#spec.types.keys()], arena);
  }

  get #groupCount(): number {
    return Math.max(this.#groups.size, 1);
  }

  #scoresOf({ columns }: Batch, arena: Arena): Vector {
    const [first] = this.#spec.orderBy;
    return scoresOf(comparable(columns[first.column], arena), first, arena);
  }

  #keepWithinBounds(batch: GroupedBatch, arena: Arena): void {
    const { orderBy, ranking } = this.#spec;
    const { length, columns } = batch;
    const groups = batch.groups!;
    const sortKeys = orderBy.map(({ column }) => comparable(columns[column], arena));
    const keys = orderKeys(sortKeys, length, arena, orderBy);
    const bounds = this.#bounds;
    // A row that ties with the bound came later, so it has a higher row number and the same rank.
    const mostOrder = ranking === "rowNumber" ? -1 : 0;
    const rows = arena.int32(length);
    let count = 0;
    for (let row = 0; row < length; row++) {
      const group = groups[row];
      const hasBound = bounds !== undefined && group < bounds.length && isValid(bounds.validity, group);
      if (!hasBound || compareKeys(keys, row, bounds, group) <= mostOrder) rows[count++] = row;
    }
    const all = { length, columns: [...columns, intVector(groups), keys] };
    if (count > 0) this.#store.append(count === length ? all : takeBatch(all, rows.subarray(0, count), arena));
  }

  #startStore(): void {
    this.#storeMemory = this.memory.part();
    this.#store = new RowStore([...this.#spec.types, INT, BINARY], this.#storeMemory);
  }

  #dropOutscored(leaders: Leaders): void {
    const store = this.#store;
    const memory = this.#storeMemory;
    const { arena } = memory.part();
    this.#startStore();
    for (const batch of store.scan([...store.columns.keys()], arena)) {
      const groups = batch.columns[this.#spec.types.length].values as Int32Array;
      this.#store.append(takeBatch(batch, leaders.contenders(this.#scoresOf(batch, arena), groups, arena), arena));
    }
    memory.release();
  }

  async #dropBySorting(): Promise<void> {
    const store = this.#store;
    const memory = this.#storeMemory;
    const { arena } = memory;
    const groupColumn = this.#spec.types.length;
    const keyColumn = groupColumn + 1;
    const sortKeys = [groupColumn, keyColumn].map((column) => ({ column, ...ASCENDING }));
    const order = await sortedRows(store, sortKeys, arena, this.#context);
    const groups = store.columns[groupColumn].take(order, arena).values as Int32Array;
    const { count, ranking } = this.#spec;
    const marks = noMarks(order.length, arena);
    if (ranking !== "rowNumber") markChanges(store.columns[keyColumn].take(order, arena), NEW_PEERS, marks, arena);

    const lasts = repeatedInt(-1, this.#groupCount, arena);
    let kept = 0;
    let groupStart = 0;
    let rank = 0;
    for (let i = 0; i < order.length; i++) {
      if (i === 0 || groups[i] !== groups[i - 1]) {
        groupStart = i;
        rank = 1;
      } else if (ranking === "rowNumber" || marks[i] !== 0) {
        rank = ranking === "denseRank" ? rank + 1 : i - groupStart + 1;
      }
      if (rank > count) continue;
      if ((ranking === "denseRank" ? rank : i - groupStart + 1) === count) lasts[groups[i]] = order[i];
      order[kept++] = order[i];
    }

    this.#startStore();
    for (const batch of store.batches(order.subarray(0, kept), memory.part().arena)) this.#store.append(batch);
    this.#boundsMemory?.release();
    this.#boundsMemory = this.memory.part();
    this.#bounds = store.columns[keyColumn].take(lasts, this.#boundsMemory.arena, true);
    memory.release();
  }
}

/**
 * Drops rows that cannot be among the first of their group, before they are shuffled and sorted. Most fall to one
 * comparison with the last row that the group needs so far. Rows that tie stay in their order.
 */
export async function* groupLimit(input: Batches, spec: GroupLimitSpec, context: TaskContext): Batches {
  const arena = context.arena();
  // Trimming copies what it keeps.
  const budget = memoryBudget(context) / 2;
  let candidates = new Candidates(spec, context);
  const bytes = (): number => candidates.memory.size + candidates.length * SORT_BYTES_PER_ROW;
  let isHopeless = false;
  try {
    for await (const batch of input) {
      if (isHopeless) {
        yield batch;
        continue;
      }
      arena.reset();
      candidates.add(batch, arena);
      if (candidates.length < Math.max(2 * candidates.kept, BATCH_ROWS / 16) && bytes() <= budget) continue;
      await candidates.trim();
      isHopeless = candidates.seen >= TRIAL_ROWS && candidates.kept > HOPELESS_SHARE * candidates.seen;
      if (!isHopeless && bytes() <= budget / 2) continue;
      yield* candidates.rows(arena);
      candidates.memory.release();
      candidates = new Candidates(spec, context);
    }
    if (candidates.length > candidates.kept) await candidates.trim();
    yield* candidates.rows(arena);
  } finally {
    candidates.memory.release();
    arena.release();
  }
}
