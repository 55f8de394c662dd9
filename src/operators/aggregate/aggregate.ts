import { normalised } from "../../expressions/keys/comparable.js";
import { ASCENDING } from "../../expressions/keys/order-keys.js";
import { withFunctions } from "../../expressions/registry.js";
import type { Arena } from "../../memory/arena.js";
import { Workspace } from "../../memory/workspace.js";
import { BIGINT } from "../../types/data-type.js";
import { sliceEncodedBatch } from "../../vectors/encoded-vector.js";
import { flattenBatch } from "../../vectors/flatten.js";
import { rowRange } from "../../vectors/row-numbers.js";
import { repeatedVector, selectTrue, takeBatch } from "../../vectors/take.js";
import type { Batch, Vector } from "../../vectors/vector.js";
import { rowsToFlatten } from "../flat-batches.js";
import { ownShare } from "../keys/partition-keys.js";
import { memoryBudget } from "../memory-budget.js";
import { Sorter } from "../sort/sorter.js";
import type { Batches, EncodedBatches, TaskContext } from "../task-context.js";
import type { AggregateSpec } from "../wide-specs.js";
import { GroupTable } from "./group-table.js";
import { argumentColumns, argumentRows } from "./grouped-batch.js";
import { AggregateLayout, type AggregateSlot } from "./layout.js";
import { sortedGroups } from "./sorted-groups.js";

/** Grouping is given up when this many rows have made nearly as many groups, and tried again after a pause. */
const TRIAL_ROWS = 30_000;
const HOPELESS_SHARE = 0.95;
const PAUSE_ROWS = 2_000_000;

function statesOfRows(call: AggregateSlot, raw: Batch, memory: Workspace, arena: Arena): readonly Vector[] {
  const { implementation, args, filter } = call;
  const { length } = raw;
  if (implementation.statesOfRows && !filter) {
    return implementation.statesOfRows(argumentColumns(args, raw, arena), arena);
  }
  const accumulator = implementation.create(memory);
  accumulator.grow(length);
  const rows = argumentRows(call, { ...raw, groups: rowRange(0, length, arena) }, arena);
  if (rows.length > 0) accumulator.update(rows, arena);
  return accumulator.states(0, length, arena);
}

/** Partial rows in which each raw row is a group of its own. */
function* ungrouped(raw: Batch, layout: AggregateLayout, arena: Arena): Generator<Batch> {
  const { length } = raw;
  const normalise = (columns: readonly Vector[]): Vector[] => columns.map((column) => normalised(column, arena));
  const keys = { length, columns: normalise(layout.keysOf(raw).columns) };
  const memory = new Workspace(arena.sibling());
  try {
    const states = layout.calls.flatMap((call) => (call.distinct ? [] : statesOfRows(call, raw, memory, arena)));
    yield layout.assemble(keys, 0, states, arena);
  } finally {
    memory.release();
  }
  for (const [index, { args, filter, distinct }] of layout.tallies.entries()) {
    const all = { length, columns: [...keys.columns, ...normalise(argumentColumns(args, raw, arena))] };
    const rows = filter ? takeBatch(all, selectTrue(argumentColumns([filter], raw, arena)[0], arena), arena) : all;
    if (rows.length === 0) continue;
    const counts = distinct ? [] : [repeatedVector(BIGINT, 1n, rows.length, arena)];
    yield layout.assemble(
      layout.keysOf(rows),
      index + 1,
      [...rows.columns.slice(keys.columns.length), ...counts],
      arena,
    );
  }
}

/**
 * Groups rows in a hash table. When that is full, or gains nothing, its contents leave as partial rows: to the next
 * stage if there is one, and otherwise to a sort on disk, from which the groups are then read one after another.
 */
export async function* aggregate(input: EncodedBatches, spec: AggregateSpec, context: TaskContext): Batches {
  const layout = await withFunctions(() => new AggregateLayout(spec));
  const { isPartial } = layout;
  const takesStates = spec.mode === "final" || spec.mode === "intermediate";
  // Lists of numbers have to pass through a table on their way to the sort.
  const mayPause = !takesStates || !layout.hasLists;
  const arena = context.arena();
  // One group with no tally is as small as it can be.
  let budget = layout.identity.length > 0 ? memoryBudget(context) : Infinity;
  let table = new GroupTable(layout, budget, context);
  let sorter: Sorter | undefined;
  let pause = 0;

  async function* passOn(partials: Batches | Iterable<Batch>): Batches {
    if (isPartial) return yield* partials;
    if (!sorter) {
      const keys = layout.identity.map((column) => ({ column, ...ASCENDING }));
      sorter = new Sorter({ types: layout.types, keys }, (budget /= 2), context);
    }
    for await (const batch of partials) {
      await sorter.add(batch);
      await context.checkpoint();
    }
  }

  try {
    for await (const whole of input) {
      const step = rowsToFlatten(whole);
      for (let start = 0, end = 0; start < whole.length; start = end) {
        const isTrial = table.rows === 0 && pause <= 0 && layout.identity.length > 0;
        end = Math.min(start + (isTrial ? Math.min(step, TRIAL_ROWS) : step), whole.length);
        if (start > 0) await context.checkpoint();
        arena.reset();
        const rows = sliceEncodedBatch(whole, start, end, arena);
        const batch = spec.shares ? ownShare(flattenBatch(rows, arena), context.partition, spec.shares, arena) : rows;
        if (pause > 0) {
          pause -= batch.length;
          const flat = flattenBatch(batch, arena);
          yield* passOn(takesStates ? [flat] : ungrouped(flat, layout, arena));
          continue;
        }
        if (takesStates) table.addPartial(flattenBatch(batch, arena), arena);
        else table.addRaw(batch, arena);
        const isHopeless = table.rows >= TRIAL_ROWS && table.groups > HOPELESS_SHARE * table.rows;
        const gainsNothing = isPartial ? isHopeless || table.isRipe : isHopeless && sorter !== undefined;
        if (!gainsNothing && table.bytes <= budget) continue;
        yield* passOn(table.partials(arena, context));
        table.release();
        table = new GroupTable(layout, budget, context);
        if (isHopeless && mayPause) pause = PAUSE_ROWS;
      }
    }
    if (!isPartial && !sorter) return yield* table.results(arena, context);
    yield* passOn(table.partials(arena, context));
    table.release();
    if (sorter) yield* sortedGroups(sorter.sorted(), layout, context);
  } finally {
    table.release();
    sorter?.close();
    arena.release();
  }
}
