import { lstat, readdir, rename, rm, rmdir, unlink } from "node:fs/promises";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describeError, ThreadframeError } from "../../errors/threadframe-error.js";
import { hasCode, quotePath, unlessMissing } from "../file-error.js";
import { SUCCESS } from "../folder-names.js";
import { isRealFolder, quickStat } from "../local/quick-stat.js";
import { syncFolder } from "./durable.js";
import { APPEND, homeOf, LOCK, NEW, OLD } from "./layout.js";
import { isAbandoned, newOwnerName, nobodysName, SILENCE_MS } from "./owner.js";

const POLL_MS = 10;
const PATIENCE_MS = 2 * SILENCE_MS;

const ignore = (): undefined => undefined;

async function entriesOf(folder: string): Promise<string[]> {
  return (await unlessMissing(readdir(folder))) ?? [];
}

/** Removes the files that one append put in, and the folders that held nothing else. Tells whether it found any. */
async function removeAppended(folder: string, token: string): Promise<boolean> {
  let found = false;
  for (const entry of (await unlessMissing(readdir(folder, { withFileTypes: true }))) ?? []) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) {
      if (!(await removeAppended(path, token))) continue;
      await rmdir(path).catch(ignore);
    } else if (entry.name.startsWith("part-") && entry.name.includes(`-${token}`)) await unlink(path);
    else continue;
    found = true;
  }
  if (found) await syncFolder(folder);
  return found;
}

/** Puts the target back as it was, unless the commit in `held` was complete. It can itself be cut short and rerun. */
async function undo(held: string, target: string): Promise<void> {
  const entries = await entriesOf(held);
  if (entries.includes(OLD) && entries.includes(NEW)) {
    await rename(join(held, OLD), target);
    await syncFolder(dirname(target));
  }
  const append = entries.find((entry) => entry.startsWith(APPEND));
  const token = append?.slice(APPEND.length);
  if (token && (await entriesOf(join(held, append!))).includes(SUCCESS)) await removeAppended(target, token);
}

/** Removes a write's folder, and the home once it is empty. What cannot be removed now is left for the next visitor. */
export async function discard(folder: string): Promise<void> {
  try {
    await rm(folder, { recursive: true, force: true });
  } catch {
    await rename(folder, join(dirname(folder), nobodysName())).catch(ignore);
  }
  await rmdir(dirname(folder)).catch(ignore);
}

/** Ends the commit that this process holds in `held`: keeps it if it is complete, undoes it if not, and unlocks. */
export async function conclude(held: string, target: string): Promise<void> {
  const lock = dirname(held);
  const spent = join(homeOf(target), newOwnerName());
  try {
    await undo(held, target);
    // Taking the folder apart where it is would pass through states that look like an unfinished commit.
    await rename(held, spent);
  } catch (error) {
    await rename(held, join(lock, nobodysName())).catch(ignore);
    throw error;
  }
  await rmdir(lock).catch(ignore);
  await discard(spent);
}

/** Renames a dead write's folder to be ours. Of several processes that try, one succeeds. */
async function claim(folder: string): Promise<string | undefined> {
  const claimed = join(dirname(folder), newOwnerName());
  return unlessMissing(rename(folder, claimed).then(() => claimed));
}

/** Whether a commit to the target is under way, or was cut short. */
export async function isLocked(target: string): Promise<boolean> {
  const lock = join(homeOf(target), LOCK);
  return quickStat(lock) !== undefined && (await entriesOf(lock).catch(() => [])).length > 0;
}

/** Returns once no commit to the target is under way: waits for a live one, and concludes a dead one. */
export async function awaitUnlocked(target: string, patience: number, signal?: AbortSignal): Promise<void> {
  const lock = join(homeOf(target), LOCK);
  for (const started = Date.now(); Date.now() - started < patience;) {
    signal?.throwIfAborted();
    const [holder] = await entriesOf(lock);
    if (holder === undefined) return;
    if (!(await isAbandoned(join(lock, holder)))) await sleep(POLL_MS);
    else await concludeAbandoned(join(lock, holder), target);
  }
  throw new ThreadframeError(
    "CONCURRENT_WRITE",
    `Another process is committing to ${quotePath(target)} and does not finish. Its lock is ${quotePath(lock)}.`,
  );
}

async function concludeAbandoned(folder: string, target: string): Promise<void> {
  try {
    const held = await claim(folder);
    if (held) await conclude(held, target);
  } catch (cause) {
    throw new ThreadframeError(
      "IO_ERROR",
      `A write to ${quotePath(target)} was cut short and cannot be undone: ${describeError(cause)}. ` +
        `What it set aside is in ${quotePath(dirname(folder))}.`,
      { cause },
    );
  }
}

/** Leaves the target whole, and clears away what dead writes to it left behind. Live writes are not disturbed. */
export async function recover(target: string): Promise<void> {
  const home = homeOf(target);
  // Neither a link that poses as a home nor a home that we may not enter is ours to tidy.
  if (!isRealFolder(home)) return;
  const entries: string[] = await readdir(home).catch((error: unknown) => {
    if (hasCode(error, "ENOENT", "EACCES")) return [];
    throw error;
  });
  if (entries.includes(LOCK) && isRealFolder(join(home, LOCK))) {
    // One rename replaces a file, so its readers need not wait.
    if ((await unlessMissing(lstat(target)))?.isFile()) await awaitUnlocked(target, POLL_MS).catch(ignore);
    else await awaitUnlocked(target, PATIENCE_MS);
    await rmdir(join(home, LOCK)).catch(ignore);
  }
  for (const entry of entries) {
    const claimed = (await isAbandoned(join(home, entry))) && (await claim(join(home, entry)).catch(ignore));
    if (claimed) await discard(claimed);
  }
  await rmdir(home).catch(ignore);
}
