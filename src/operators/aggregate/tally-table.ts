import type { GroupedBatch } from "../../expressions/accumulator.js";
import { ASCENDING } from "../../expressions/keys/order-keys.js";
import { Counts } from "../../functions/aggregate/helpers/counts.js";
import type { Arena } from "../../memory/arena.js";
import { Workspace } from "../../memory/workspace.js";
import { BOOLEAN, INT } from "../../types/data-type.js";
import { rowRange } from "../../vectors/row-numbers.js";
import { takeVector } from "../../vectors/take.js";
import { type Batch, BATCH_ROWS, makeVector } from "../../vectors/vector.js";
import { KeyTable } from "../keys/key-table.js";
import { sortedRows } from "../sort/sorted-rows.js";
import type { TaskContext } from "../task-context.js";
import { DistinctRows } from "./distinct-rows.js";
import { GatheredNumbers, membersOf } from "./gathered-numbers.js";
import { intVector, takeRows } from "./grouped-batch.js";
import type { Tally } from "./layout.js";

/** Numbers are gathered if they stand for no more rows than this each, on average. */
const GATHERED_REPEATS = 2;
/** A batch of this many rows tells whether they do. */
const TRIAL_ROWS = 1024;

function pairsOf({ length, columns, groups }: GroupedBatch): Batch {
  return { length, columns: groups ? [...columns, intVector(groups)] : columns };
}

function seldomRepeats(rows: GroupedBatch, arena: Arena): boolean {
  const memory = new Workspace(arena.sibling());
  const different = new KeyTable(memory, 0).insert(pairsOf(rows), arena).fresh.length;
  memory.release();
  return GATHERED_REPEATS * different >= rows.length;
}

/** Each value as many times as its count says, unless that is too many. */
function uncounted(
  { columns: [values, counts], groups, length }: GroupedBatch,
  arena: Arena,
): GroupedBatch | undefined {
  const rows = arena.int32(GATHERED_REPEATS * length);
  let total = 0;
  for (let row = 0; row < length; row++) {
    const end = total + Number(counts.values[row]);
    if (end > rows.length) return undefined;
    while (total < end) rows[total++] = row;
  }
  return takeRows({ length, groups, columns: [values] }, rows.subarray(0, total), arena);
}

/**
 * A tally in memory: each different pair of values and group, and unless it is distinct how many rows had it. One that
 * `selects` only gathers its numbers, for as long as those seldom repeat and memory is plenty.
 */
export class TallyTable {
  /** While it is there, it has all the values. */
  gathered: GatheredNumbers | undefined;
  #hasHadTrial = false;
  readonly #gatherLimit: number;
  readonly #width: number;
  readonly #workspace: Workspace;
  readonly #entries: DistinctRows;
  readonly #counts: Counts | undefined;

  constructor(
    { args, distinct, selects }: Tally,
    isGrouped: boolean,
    workspace: Workspace,
    budget: number,
    gatherLimit: number,
  ) {
    const types = args.map((arg) => arg.type);
    this.#width = types.length;
    this.#workspace = workspace;
    this.#entries = new DistinctRows(isGrouped ? [...types, INT] : types, workspace, budget);
    this.#counts = distinct ? undefined : new Counts(workspace);
    this.#gatherLimit = gatherLimit;
    this.gathered = selects ? new GatheredNumbers(types[0], isGrouped, workspace.part()) : undefined;
  }

  /** Takes the values, followed by their counts if the rows are partial ones. */
  add(rows: GroupedBatch, arena: Arena): void {
    const numbers = this.gathered && this.#toGather(rows, arena);
    if (numbers) return this.gathered!.add(numbers, arena);
    this.stopGathering();
    this.#count(rows, arena);
  }

  /** Takes what `gathered.lists` gave in another table. */
  addLists(lists: GroupedBatch, arena: Arena): void {
    const numbers = membersOf(lists, arena);
    if (this.#hasRoom()) return this.gathered!.add(numbers, arena);
    this.stopGathering();
    this.#count(numbers, arena);
  }

  /** Counts the gathered numbers, and from then on all that come. */
  stopGathering(): void {
    if (!this.gathered) return;
    const { arena } = this.gathered.memory.part();
    for (const rows of this.gathered.rows(arena)) this.#count(rows, arena);
    this.gathered.memory.release();
    this.gathered = undefined;
  }

  /** The columns of the tally's section, batch by batch. It resets `arena` for each, and nothing is added afterwards. */
  async *entries(inOrder: boolean, arena: Arena, context: TaskContext): AsyncGenerator<GroupedBatch> {
    const { store } = this.#entries;
    this.#entries.seal();
    const keys = inOrder ? [{ column: 0, ...ASCENDING }] : [];
    const order = await sortedRows(store, keys, this.#workspace.arena, context);
    let start = 0;
    for (const { length, columns } of store.batches(order, arena)) {
      const rows = order.subarray(start, start + length);
      start += length;
      const counts = this.#counts ? [takeVector(this.#counts.vector(0, store.length), rows, arena)] : [];
      const groups = (columns.at(this.#width)?.values as Int32Array | undefined) ?? null;
      yield { length, groups, columns: [...columns.slice(0, this.#width), ...counts] };
      await context.checkpoint();
    }
  }

  /** Like `entries` of a distinct tally, with BOOLEANs that have only the values' nulls. */
  async *nulls(arena: Arena, context: TaskContext): AsyncGenerator<GroupedBatch> {
    const { store } = this.#entries;
    this.#entries.seal();
    for (let start = 0; start < store.length; start += BATCH_ROWS) {
      arena.reset();
      const rows = rowRange(start, Math.min(start + BATCH_ROWS, store.length), arena);
      const { length } = rows;
      const values = arena.uint8(length);
      const columns = store.columns
        .slice(0, this.#width)
        .map((column) => makeVector(BOOLEAN, length, { values, validity: column.takeValidity(rows, arena) }));
      const groups = (store.columns.at(this.#width)?.take(rows, arena).values as Int32Array | undefined) ?? null;
      yield { length, groups, columns };
      await context.checkpoint();
    }
  }

  #hasRoom(): boolean {
    return this.gathered !== undefined && this.gathered.memory.size <= this.#gatherLimit;
  }

  #toGather(rows: GroupedBatch, arena: Arena): GroupedBatch | undefined {
    if (!this.#hasRoom()) return undefined;
    if (rows.columns.length > 1) return uncounted(rows, arena);
    if (!this.#hasHadTrial && !seldomRepeats(rows, arena)) return undefined;
    this.#hasHadTrial ||= rows.length >= TRIAL_ROWS;
    return rows;
  }

  #count({ columns, groups, length }: GroupedBatch, arena: Arena): void {
    const ids = this.#entries.add(pairsOf({ length, groups, columns: columns.slice(0, this.#width) }), arena);
    const counts = { length, groups: ids, columns: columns.slice(this.#width) };
    this.#counts?.grow(this.#entries.store.length);
    if (counts.columns.length > 0) this.#counts?.merge(counts, arena);
    else this.#counts?.update(counts, arena);
  }
}
