import { sharedHeaps } from "../../memory/shared-heaps.js";
import { flatBatches } from "../flat-batches.js";
import { LEAST_PORTION_BYTES, memoryBudget } from "../memory-budget.js";
import type { Piece } from "../spill/spill-file.js";
import { SpilledBuckets } from "../spill/spilled-buckets.js";
import type { Batches, EncodedBatches, TaskContext } from "../task-context.js";
import type { JoinSpec } from "../wide-specs.js";
import { BuildTable } from "./build-table.js";
import { type JoinRoles, joinRoles } from "./join-roles.js";
import { KeptTable } from "./kept-table.js";
import { probeAll } from "./prober.js";

/** A bucket with this share of the rows is mostly one key, which no further hashing would divide. */
const SKEWED_SHARE = 0.8;

function rowsIn(pieces: readonly Piece[]): number {
  return pieces.reduce((sum, piece) => sum + piece.rows, 0);
}

/** Holds as much of a bucket's build side as fits, and reads its probe side once for each such block. */
async function* joinInBlocks(
  [build, probe]: readonly SpilledBuckets[],
  bucket: number,
  roles: JoinRoles,
  context: TaskContext,
): EncodedBatches {
  const budget = Math.max(memoryBudget(context), LEAST_PORTION_BYTES);
  const matched = new Uint8Array(rowsIn(probe.buckets[bucket]));
  let unread = build.buckets[bucket].length;
  let table = new BuildTable(roles, context);
  try {
    for await (const batch of build.file.batches(build.buckets[bucket])) {
      table.add(batch);
      const isLast = --unread === 0;
      if (!isLast && table.bytes <= budget) continue;
      yield* probeAll(probe.file.batches(probe.buckets[bucket]), await table.index(), roles, context, {
        matched,
        isLast,
      });
      table.release();
      table = new BuildTable(roles, context);
    }
  } finally {
    table.release();
  }
}

/** A hash join. If the build side does not fit, both sides go to disk in buckets, which are joined one by one. */
async function* joinSides(
  build: Batches,
  probe: EncodedBatches,
  roles: JoinRoles,
  depth: number,
  context: TaskContext,
  { kept, buildRows = 0 }: { readonly kept?: KeptTable; readonly buildRows?: number } = {},
): EncodedBatches {
  const budget = Math.max(memoryBudget(context), depth === 0 ? 0 : LEAST_PORTION_BYTES);
  const table = new BuildTable(roles, context, kept?.arena);
  let isKept = false;
  if (buildRows > 0) table.expect(buildRows, budget);
  const spilled: SpilledBuckets[] = [];
  try {
    for await (const batch of build) {
      if (spilled.length > 0) spilled[0].add(batch);
      else if (batch.length > 0) {
        table.add(batch);
        if (table.bytes <= budget) continue;
        spilled.push(new SpilledBuckets(roles.build, depth, context));
        for (const held of table.batches()) {
          spilled[0].add(held);
          await context.checkpoint();
        }
        table.release();
      }
    }
    if (spilled.length === 0) {
      const index = await table.index();
      kept?.set(index);
      isKept = kept !== undefined;
      return yield* probeAll(probe, index, roles, context);
    }

    spilled.push(new SpilledBuckets(roles.probe, depth, context));
    for await (const batch of flatBatches(probe, context)) spilled[1].add(batch);
    const total = rowsIn(spilled[0].buckets.flat());
    for (const [bucket, pieces] of spilled[0].buckets.entries()) {
      const [builds, probes] = spilled.map((side) => side.file.batches(side.buckets[bucket]));
      if (rowsIn(pieces) > SKEWED_SHARE * total) yield* joinInBlocks(spilled, bucket, roles, context);
      else yield* joinSides(builds, probes, roles, depth + 1, context);
    }
  } finally {
    if (!isKept) table.release();
    for (const side of spilled) side.remove();
  }
}

export async function* join(
  left: EncodedBatches,
  right: EncodedBatches,
  spec: JoinSpec,
  context: TaskContext,
): EncodedBatches {
  const [build, probe] = spec.build === "left" ? [left, right] : [right, left];
  const roles = await joinRoles(spec, context);
  const { heap } = context.arena();
  const isShared = spec.tableOwner !== undefined && sharedHeaps.includes(heap);
  const kept = isShared ? new KeptTable(heap, spec.tableOwner) : undefined;
  const index = kept?.get();
  if (index) yield* probeAll(probe, index, roles, context);
  else yield* joinSides(flatBatches(build, context), probe, roles, 0, context, { kept, buildRows: spec.buildRows });
}
