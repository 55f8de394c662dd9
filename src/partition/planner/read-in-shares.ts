// To count different texts, equal ones must meet in one task. Copying long texts there takes far longer than comparing
// them. If they are in memory, each task can instead look at all of them, and take its own share where it lies.
import { filterOf } from "../../expressions/binding/bind-filter.js";
import { isPlainBytes } from "../../expressions/keys/comparable.js";
import { sharedHeaps } from "../../memory/shared-heaps.js";
import type { BoundAggregate, BoundPlanOf } from "../../plan/bound-plan.js";
import { unpackBatch } from "../../vectors/pack.js";
import { batchBytes } from "../../vectors/vector.js";
import { UNKNOWN } from "../partitioning.js";
import type { PhysicalNode, PhysicalNodeOf } from "../physical-plan.js";

/** A task passes over another's row in about the time that it takes to hash so many bytes. */
const BYTES_PER_LOOK = 128;
const LEAST_ROW_BYTES = 512;
const LEAST_SHARE_BYTES = 1 << 20;

function countsDifferent({ call, distinct }: BoundAggregate): boolean {
  return distinct && call.fn === "count" && call.args.length === 1 && call.args[0].kind === "ref" && !filterOf(call);
}

/** By the middle block. An estimate shares a table's size evenly among its columns. */
function bytesPerRow({ table, columns, output }: PhysicalNodeOf<"stored">): number {
  const blocks = table.partitions.flat();
  const block = blocks.at(blocks.length >> 1);
  if (typeof block?.place !== "number") return 0;
  const batch = unpackBatch(sharedHeaps[block.place].view(block.offset, block.size), [output[0].type], columns);
  return batchBytes(batch) / Math.max(1, batch.length);
}

/** The child with all of its rows in each partition, if the aggregate is best computed so. */
export function readInShares(
  { keys, aggregates }: BoundPlanOf<"aggregate">,
  child: PhysicalNode,
  parallelism: number,
): PhysicalNode | undefined {
  if (child.kind !== "stored" || child.table.zipped || keys.length > 0 || !aggregates.every(countsDifferent)) {
    return undefined;
  }
  if (child.output.length !== 1 || !isPlainBytes(child.output[0].type)) return undefined;
  const rowBytes = bytesPerRow(child);
  const shares = Math.floor(
    Math.min(parallelism, rowBytes / BYTES_PER_LOOK, (rowBytes * child.estimate.rows) / LEAST_SHARE_BYTES),
  );
  if (aggregates.length === 0 || rowBytes < LEAST_ROW_BYTES || shares < 2) return undefined;
  const blocks = child.table.partitions.flat();
  const table = { ...child.table, partitions: Array.from({ length: shares }, () => blocks) };
  return { ...child, table, partitions: shares, partitioning: UNKNOWN };
}
