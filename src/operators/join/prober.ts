import { joinPairsKernels } from "../../kernels/generated/hash/join-pairs.js";
import type { Arena } from "../../memory/arena.js";
import { Workspace } from "../../memory/workspace.js";
import { asConstant, type EncodedBatch, type EncodedVector, takeEncoded } from "../../vectors/encoded-vector.js";
import { flatten, mostRowBytes } from "../../vectors/flatten.js";
import { repeatedInt } from "../../vectors/row-numbers.js";
import { TOLERATED_BYTES, widestRow } from "../../vectors/store/row-store.js";
import { repeatedVector, selectTrue } from "../../vectors/take.js";
import { intersectValidity } from "../../vectors/validity.js";
import { BATCH_BYTES } from "../../vectors/vector.js";
import type { EncodedBatches, TaskContext } from "../task-context.js";
import type { BuildIndex } from "./build-table.js";
import type { JoinRoles } from "./join-roles.js";
import { PairCursor, type Pairs, rowsFound, uniquePairs } from "./pairs.js";

/** When the build side is taken in blocks: which probe rows have found a partner, and whether this block is the last. */
export interface BlockState {
  readonly matched: Uint8Array;
  readonly isLast: boolean;
}

function rowsMarked(marks: Uint8Array, wanted: number, arena: Arena): Int32Array {
  const rows = arena.int32(marks.length);
  let count = 0;
  for (let row = 0; row < marks.length; row++) if (marks[row] === wanted) rows[count++] = row;
  return rows.subarray(0, count);
}

function mark(marks: Uint8Array, rows: Int32Array): void {
  for (let i = 0; i < rows.length; i++) if (rows[i] >= 0) marks[rows[i]] = 1;
}

/** Streams probe rows past one indexed build side. */
class Prober {
  readonly #roles: JoinRoles;
  readonly #index: BuildIndex;
  readonly #context: TaskContext;
  /** For what lasts as long as a batch of the input, and as one of the output. */
  readonly #arena: Arena;
  readonly #outputArena: Arena;
  readonly #buildMatched: Uint8Array | undefined;

  constructor(roles: JoinRoles, index: BuildIndex, memory: Workspace, context: TaskContext) {
    this.#roles = roles;
    this.#index = index;
    this.#context = context;
    this.#arena = memory.part().arena;
    this.#outputArena = memory.part().arena;
    this.#buildMatched = roles.keepsBuild ? new Uint8Array(index.store.length) : undefined;
  }

  async *probe(batch: EncodedBatch, block: BlockState | undefined): EncodedBatches {
    const { keepsProbe, filters, residual } = this.#roles;
    const arena = this.#arena;
    arena.reset();
    const ids = this.#lookUp(batch);
    // Where the keys alone decide, rows with no partner stay in their place among the others.
    const padsMisses = keepsProbe && !filters && !residual && !block;
    if (filters && !residual && !block) {
      const probe = rowsFound(ids, !keepsProbe, arena);
      this.#outputArena.reset();
      if (probe.length > 0) yield this.#output(batch, { probe, build: probe }, false);
      return;
    }
    if (batch.length > 0 && !residual && !block && !this.#buildMatched && this.#isOneToOne(ids, padsMisses)) {
      this.#outputArena.reset();
      return yield this.#assemble((column) => batch.columns[column], ids, padsMisses);
    }
    const needsMarks = filters || (keepsProbe && !padsMisses);
    const matched = needsMarks ? (block?.matched ?? new Uint8Array(batch.length)) : undefined;

    if (matched && filters && !residual) mark(matched, rowsFound(ids, true, arena));
    else {
      const mostRows = this.#mostRepeats(batch);
      for (const all of this.#candidates(ids, padsMisses, filters ? matched : undefined)) {
        for (const candidates of this.#portions(all, mostRows)) {
          const pairs = residual?.replay
            ? await residual.replay.settle(() => this.#passing(batch, candidates))
            : this.#passing(batch, candidates);
          if (matched) mark(matched, pairs.probe);
          if (this.#buildMatched) mark(this.#buildMatched, pairs.build);
          if (!filters && pairs.probe.length > 0) yield this.#output(batch, pairs, padsMisses);
          await this.#context.checkpoint();
        }
      }
    }
    if (!matched || (block && !block.isLast)) return;
    const probe = rowsMarked(matched, keepsProbe ? 0 : 1, arena);
    this.#outputArena.reset();
    if (probe.length > 0) yield this.#output(batch, { probe, build: repeatedInt(-1, probe.length, arena) }, true);
  }

  /** The build rows that an outer join keeps although they found no partner. */
  *unmatchedBuild(): Generator<EncodedBatch> {
    if (!this.#buildMatched) return;
    const { probe, build, arrange } = this.#roles;
    const arena = this.#outputArena;
    for (const { length, columns } of this.#index.store.batches(
      rowsMarked(this.#buildMatched, 0, this.#arena),
      arena,
    )) {
      const nulls = probe.output.map((column) => repeatedVector(probe.types[column], null, length, arena));
      const kept = build.output.map((column) => columns[column]);
      yield { length, columns: arrange(nulls, kept) };
    }
  }

  /** Whether each probe row gives one row, and those make one batch. */
  #isOneToOne(ids: Int32Array, padsMisses: boolean): boolean {
    const { groups, store } = this.#index;
    if (groups || store.fitting(ids) < ids.length) return false;
    return padsMisses || joinPairsKernels(this.#arena.heap).allFound(ids.byteOffset, ids.length) !== 0;
  }

  #lookUp({ length, columns }: EncodedBatch): Int32Array {
    const keys = this.#roles.probe.keys.map((key) => flatten(columns[key], this.#arena));
    const ids = this.#index.table.lookUp({ length, columns: keys }, this.#arena);
    const strict = keys.map((key, index) => (this.#roles.nullSafe[index] ? null : key.validity));
    const validity = intersectValidity(strict, length, this.#arena);
    if (validity) joinPairsKernels(this.#arena.heap).missNulls(ids.byteOffset, validity.byteOffset, length);
    return ids;
  }

  /** How many pairs are safe in a batch, if they all repeat the widest probe row. */
  #mostRepeats({ columns }: EncodedBatch): number {
    if (!this.#index.groups) return Infinity;
    const widest = columns.reduce(
      (sum, column) => sum + (column.encoding === "flat" ? widestRow(column, this.#arena) : mostRowBytes(column)),
      1,
    );
    return Math.ceil(TOLERATED_BYTES / widest);
  }

  *#candidates(ids: Int32Array, padsMisses: boolean, settled: Uint8Array | undefined): Generator<Pairs> {
    const { groups } = this.#index;
    if (!groups) return yield uniquePairs(ids, padsMisses, this.#arena);
    const cursor = new PairCursor(ids, groups, padsMisses, settled, this.#arena);
    while (!cursor.isDone) yield cursor.next();
  }

  *#portions({ probe, build }: Pairs, mostRows: number): Generator<Pairs> {
    for (let start = 0; start < probe.length;) {
      const end = start + this.#index.store.fitting(build.subarray(start, start + mostRows), BATCH_BYTES);
      this.#outputArena.reset();
      yield { probe: probe.subarray(start, end), build: build.subarray(start, end) };
      start = end;
    }
  }

  /** The pairs that meet the rest of the condition. It moves them to the front of the arrays that it is given. */
  #passing(batch: EncodedBatch, pairs: Pairs): Pairs {
    const { residual } = this.#roles;
    if (!residual) return pairs;
    const { probe, build } = pairs;
    const arena = this.#outputArena;
    const columns = residual.inputs.map(({ isBuild, column }) =>
      isBuild
        ? this.#buildColumn(column, build, false)
        : flatten(takeEncoded(batch.columns[column], probe, arena), arena),
    );
    const passing = selectTrue(residual.evaluate({ length: probe.length, columns }, arena)[0], arena);
    for (let i = 0; i < passing.length; i++) {
      probe[i] = probe[passing[i]];
      build[i] = build[passing[i]];
    }
    return { probe: probe.subarray(0, passing.length), build: build.subarray(0, passing.length) };
  }

  /** A side of one row, as a scalar subquery is, gives constants. */
  #buildColumn(column: number, rows: Int32Array, withNulls: boolean): EncodedVector {
    const { store } = this.#index;
    const arena = this.#outputArena;
    if (store.length === 1 && !withNulls) return asConstant(store.columns[column].slice(0, 1, arena), rows.length);
    return store.columns[column].take(rows, arena, withNulls);
  }

  #output(batch: EncodedBatch, { probe, build }: Pairs, withNulls: boolean): EncodedBatch {
    const arena = this.#outputArena;
    const isWhole =
      probe.length === batch.length && joinPairsKernels(arena.heap).isSequence(probe.byteOffset, batch.length, 0);
    const take = (column: number): EncodedVector =>
      isWhole ? batch.columns[column] : takeEncoded(batch.columns[column], probe, arena);
    return this.#assemble(take, build, withNulls);
  }

  #assemble(probeColumn: (column: number) => EncodedVector, buildRows: Int32Array, withNulls: boolean): EncodedBatch {
    const { probe, build, arrange } = this.#roles;
    const held = build.output.map((column) => this.#buildColumn(column, buildRows, withNulls));
    return { length: buildRows.length, columns: arrange(probe.output.map(probeColumn), held) };
  }
}

/** The join of all probe rows with the indexed build rows. `block.matched` has a place for each probe row. */
export async function* probeAll(
  input: EncodedBatches,
  index: BuildIndex,
  roles: JoinRoles,
  context: TaskContext,
  block?: BlockState,
): EncodedBatches {
  if (index.store.length === 0 && !roles.keepsProbe) return;
  const memory = new Workspace(context.arena());
  try {
    const prober = new Prober(roles, index, memory, context);
    let start = 0;
    for await (const batch of input) {
      const end = start + batch.length;
      yield* prober.probe(batch, block && { ...block, matched: block.matched.subarray(start, end) });
      start = end;
    }
    yield* prober.unmatchedBuild();
  } finally {
    memory.release();
  }
}
