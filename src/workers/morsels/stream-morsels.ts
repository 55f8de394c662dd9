import { ThreadframeError } from "../../errors/threadframe-error.js";
import type { RecordRun } from "../../formats/streams/morsels.js";
import { copyBytes } from "../../memory/copy-bytes.js";
import { sharedHeaps } from "../../memory/shared-heaps.js";
import type { CutTask } from "../../partition/task.js";
import type { TaskOutlet } from "../tasks/run-pipeline.js";
import { packMorsel, type StoredMorsel } from "./morsel-message.js";

/** The first are small, so that the other workers can start. */
const FIRST_MORSEL_BYTES = 2 << 20;
const MORSEL_BYTES = 12 << 20;

function allocate(capacity: number, owner: number): Pick<StoredMorsel, "heap" | "address" | "capacity"> {
  for (const [heap, memory] of sharedHeaps.entries()) {
    const address = memory.tryAllocate(capacity, owner);
    if (address !== 0) return { heap, address, capacity };
  }
  throw new ThreadframeError("OUT_OF_MEMORY", `There is no room for ${capacity} bytes of a file's text.`);
}

/** Gathers runs into morsels, and streams where each is. An earlier attempt has streamed the first `skipped`. */
export async function streamMorsels(
  runs: AsyncIterable<RecordRun>,
  { owner, staysSmall }: CutTask,
  skipped: number,
  outlet: TaskOutlet,
): Promise<{ kind: "streamed" }> {
  let count = 0;
  let open: StoredMorsel | undefined;
  const send = (): void => {
    if (!open) return;
    if (count++ < skipped) sharedHeaps[open.heap].free(open.address, open.capacity);
    else {
      outlet.stream(packMorsel(open));
      outlet.endTurn();
    }
    open = undefined;
  };
  try {
    for await (const run of runs) {
      if ("frames" in run) {
        if (count++ >= skipped) outlet.stream(packMorsel(run));
        continue;
      }
      const { bytes, coding, offset, line, isStalled } = run;
      if (open && open.length + bytes.length > open.capacity) send();
      const size = staysSmall ? FIRST_MORSEL_BYTES : Math.min(MORSEL_BYTES, FIRST_MORSEL_BYTES * 2 ** count);
      open ??= { ...allocate(Math.max(size, bytes.length), owner), length: 0, coding, offset, line };
      copyBytes(bytes, sharedHeaps[open.heap].view(open.address + open.length, bytes.length));
      open = { ...open, length: open.length + bytes.length };
      if (isStalled) send();
    }
  } finally {
    // Also before an error, since a fault in these records comes first.
    send();
  }
  return { kind: "streamed" };
}
