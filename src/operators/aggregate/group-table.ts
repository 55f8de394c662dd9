import type { Arena } from "../../memory/arena.js";
import { Workspace } from "../../memory/workspace.js";
import type { EncodedBatch } from "../../vectors/encoded-vector.js";
import { sliceBatch } from "../../vectors/slice.js";
import { type Batch, BATCH_BYTES } from "../../vectors/vector.js";
import type { Batches, TaskContext } from "../task-context.js";
import { DistinctRows } from "./distinct-rows.js";
import { GroupStates } from "./group-states.js";
import { argumentRows } from "./grouped-batch.js";
import type { AggregateLayout } from "./layout.js";
import { TallyTable } from "./tally-table.js";

/** Putting gathered numbers in order takes as much memory again, or more. */
const GATHERED_SHARE = 0.4;
/** So many gathered numbers are still put in order within the processor's cache. */
const RIPE_NUMBERS = 1 << 19;
const RIPE_NUMBERS_PER_GROUP = 32;

/** A shuffle mostly follows, which reads a batch in no order, and so wants it in the core's own cache. */
const OUTPUT_BYTES = BATCH_BYTES / 4;

/** Groups in memory, found by hashing. It is filled, read once, and released. Reading resets the arena for each batch. */
export class GroupTable {
  /** How many rows it has been given. */
  rows = 0;
  readonly #layout: AggregateLayout;
  readonly #memory: Workspace;
  /** Absent when there are no keys, and so one group. */
  readonly #keys: DistinctRows | undefined;
  readonly #states: GroupStates;
  readonly #tallies: readonly TallyTable[];

  constructor(layout: AggregateLayout, budget: number, context: TaskContext) {
    const isGrouped = layout.keyTypes.length > 0;
    const memory = new Workspace(context.arena());
    this.#memory = memory;
    this.#layout = layout;
    this.#keys = isGrouped ? new DistinctRows(layout.keyTypes, memory, budget) : undefined;
    this.#states = new GroupStates(layout, memory);
    this.#states.grow(this.groups);
    // A partial table passes its numbers on when it is full.
    const gatherLimit = layout.isPartial ? Infinity : GATHERED_SHARE * budget;
    this.#tallies = layout.tallies.map((tally) => new TallyTable(tally, isGrouped, memory, budget, gatherLimit));
  }

  get groups(): number {
    return this.#keys?.store.length ?? 1;
  }

  get bytes(): number {
    return this.#memory.size;
  }

  /** Whether it has gathered so many numbers that keeping them would gain nothing over passing them on. */
  get isRipe(): boolean {
    const enough = Math.max(RIPE_NUMBERS, RIPE_NUMBERS_PER_GROUP * this.groups);
    return this.#tallies.some(({ gathered }) => gathered !== undefined && gathered.length >= enough);
  }

  addRaw(batch: EncodedBatch, arena: Arena): void {
    const { length } = batch;
    const groups = this.#groupsOf(batch, arena);
    const columns = this.#layout.argumentsOf(batch, arena);
    this.#states.update({ length, groups, columns }, arena);
    this.#layout.tallies.forEach((tally, index) => {
      const rows = argumentRows(tally, { length, groups, columns }, arena);
      if (rows.length > 0) this.#tallies[index].add(rows, arena);
    });
  }

  addPartial(batch: Batch, arena: Arena): void {
    for (const [section, rows] of this.#layout.split({ ...batch, groups: this.#groupsOf(batch, arena) }, arena)) {
      const tallies = this.#tallies;
      if (section === 0) this.#states.merge(rows, arena);
      else if (section <= tallies.length) tallies[section - 1].add(rows, arena);
      else tallies[section - 1 - tallies.length].addLists(rows, arena);
    }
  }

  async *partials(arena: Arena, context: TaskContext): Batches {
    const layout = this.#layout;
    let first = 0;
    for (const keys of this.#keyBatches(arena)) {
      yield layout.assemble(keys, 0, this.#states.states(first, first + keys.length, arena), arena);
      first += keys.length;
    }
    for (const [index, tally] of this.#tallies.entries()) {
      const repeated = this.#memory.part().arena;
      // Rows that are to be sorted cannot have lists.
      if (!layout.isPartial) tally.stopGathering();
      const section = 1 + index + (tally.gathered ? this.#tallies.length : 0);
      for await (const entries of tally.gathered?.lists(this.groups, arena) ?? tally.entries(false, arena, context)) {
        const { length, groups, columns } = entries;
        if (!groups) {
          yield layout.assemble({ length, columns: [] }, section, columns, arena);
          continue;
        }
        // A key is repeated for each of its values, so long ones make several batches.
        let start = 0;
        for (const keys of this.#keys!.store.batches(groups, repeated)) {
          const values = sliceBatch(entries, start, start + keys.length, repeated);
          start += keys.length;
          yield layout.assemble(keys, section, values.columns, repeated);
        }
      }
    }
  }

  async *results(arena: Arena, context: TaskContext): Batches {
    for (const [index, tally] of this.#layout.tallies.entries()) {
      const table = this.#tallies[index];
      if (table.gathered) {
        await this.#states.select(tally, this.groups, table.gathered.selectable(this.groups), context);
      } else {
        const readsOnlyNulls = tally.calls.every((call) => this.#layout.calls[call].implementation.readsOnlyNulls);
        const all = readsOnlyNulls ? table.nulls(arena, context) : table.entries(tally.ranks, arena, context);
        for await (const entries of all) this.#states.feed(tally, entries, arena);
      }
    }
    let first = 0;
    for (const { length, columns } of this.#keyBatches(arena)) {
      yield { length, columns: [...columns, ...this.#states.output(first, first + length, arena)] };
      first += length;
    }
  }

  release(): void {
    this.#memory.release();
  }

  #groupsOf(batch: EncodedBatch, arena: Arena): Int32Array | null {
    this.rows += batch.length;
    if (!this.#keys) return null;
    const groups = this.#keys.add({ ...batch, columns: batch.columns.slice(0, this.#layout.keyTypes.length) }, arena);
    this.#states.grow(this.groups);
    return groups;
  }

  #keyBatches(arena: Arena): Iterable<Batch> {
    if (!this.#keys) return [{ length: 1, columns: [] }];
    this.#keys.seal();
    const { store } = this.#keys;
    // The states come on top of the keys. They fill about half of their memory.
    const keyShare = Math.min(1, (2 * store.averageRowBytes * store.length) / this.bytes);
    const size = this.bytes < OUTPUT_BYTES ? OUTPUT_BYTES : OUTPUT_BYTES * keyShare;
    return store.scan([...store.columns.keys()], arena, size);
  }
}
