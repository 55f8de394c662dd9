import { ThreadframeError } from "../errors/threadframe-error.js";
import { declares } from "../expressions/bound.js";
import { compileRows } from "../expressions/evaluate/compile-program.js";
import { boundNodes, type Program } from "../expressions/evaluate/program.js";
import type { Replay } from "../expressions/evaluate/replay.js";
import { type EncodedBatch, sliceEncodedBatch } from "../vectors/encoded-vector.js";
import { BATCH_BYTES, BATCH_ROWS } from "../vectors/vector.js";
import type { EncodedBatches, TaskContext } from "./task-context.js";
import { withReplay } from "./with-replay.js";

/** What one run of a program should take at most, so that its task can be paused and cancelled. */
const STEP_MILLISECONDS = 40;
const STEP_BYTES = 16 * BATCH_BYTES;
/** What a node may take however few the rows are. Fewer rows at a time would only multiply that. */
const NODE_MILLISECONDS = 0.05;
const ROWS_PER_CALL_IN_FLIGHT = 4;
const MOST_ANSWERED_ROWS = 8192;
const ANSWER_MILLISECONDS = 1000;

function isTooLarge(error: unknown): boolean {
  return error instanceof ThreadframeError && ["VALUE_TOO_LARGE", "OUT_OF_MEMORY"].includes(error.errorClass);
}

/** For a program with an inline udf. A step has rows enough to keep its calls in flight, and ends in about a second. */
async function* mapWithAnswers(
  input: EncodedBatches,
  run: Awaited<ReturnType<typeof compileRows>>,
  replay: Replay,
  context: TaskContext,
): EncodedBatches {
  const arena = context.arena();
  const least = ROWS_PER_CALL_IN_FLIGHT * replay.concurrency;
  let step = least;
  for await (const batch of input) {
    for (let start = 0; start < batch.length;) {
      const end = Math.min(start + step, batch.length);
      const began = performance.now();
      const result = await replay.settle(() => {
        arena.reset();
        return run(sliceEncodedBatch(batch, start, end, arena), arena);
      });
      const load = Math.max((performance.now() - began) / ANSWER_MILLISECONDS, arena.size / STEP_BYTES);
      if (load > 1) step = Math.max(least, Math.ceil(step / load));
      else if (load < 0.25) step = Math.max(least, Math.min(step * 2, MOST_ANSWERED_ROWS));
      start = end;
      if (result.length > 0) yield result;
    }
  }
  arena.release();
}

/** Filter and projection. It takes fewer rows at a time where they prove slow or large. */
export async function* mapRows(input: EncodedBatches, program: Program, outer: TaskContext): EncodedBatches {
  const context = await withReplay(program, outer);
  const run = await compileRows(program, context);
  if (context.replay) return yield* mapWithAnswers(input, run, context.replay, context);
  const arena = context.arena();
  const repeatable = boundNodes(program).every((node) => node.kind !== "apply" || declares(node, "deterministic"));
  const milliseconds = STEP_MILLISECONDS + NODE_MILLISECONDS * program.nodes.length;
  // A user's function may take any time for a row, so it starts with one.
  let step = repeatable ? Math.min(BATCH_ROWS, Math.max(256, 2 ** 22 / (program.nodes.length + 1)) >>> 0) : 1;

  for await (const batch of input) {
    for (let start = 0; start < batch.length;) {
      arena.reset();
      const rows = Math.min(step, batch.length - start);
      const began = performance.now();
      // Rows that prove to grow are taken again in smaller steps, before their memory has been touched.
      arena.limit = repeatable && rows > 1 ? 2 * STEP_BYTES : Infinity;
      let result: EncodedBatch;
      try {
        result = run(sliceEncodedBatch(batch, start, start + rows, arena), arena);
      } catch (error) {
        if (!repeatable || rows === 1 || !isTooLarge(error)) throw error;
        step = Math.ceil(rows / 64);
        continue;
      }
      const load = Math.max((performance.now() - began) / milliseconds, arena.size / STEP_BYTES);
      if (load > 1) step = Math.ceil(rows / load / 2);
      else if (load < 0.25) step = Math.min(step * 4, 2 * BATCH_ROWS);
      start += rows;
      if (result.length > 0) yield result;
      if (start < batch.length) await context.checkpoint();
    }
  }
  arena.release();
}
