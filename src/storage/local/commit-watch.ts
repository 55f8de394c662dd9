import { dirname, join } from "node:path";
import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import { ThreadframeError } from "../../errors/threadframe-error.js";
import { physicalPath, targetOfHome } from "../commit/layout.js";
import { isLocked, recover } from "../commit/recover.js";
import { concurrently } from "../concurrently.js";
import { fileError, quotePath } from "../file-error.js";
import { APPENDED, SUCCESS } from "../folder-names.js";

import { quickStat } from "./quick-stat.js";

const ATTEMPTS = 50;
const CLOCK_TICK_MS = 10;
/** The event loop goes round after this many targets have been looked at again. */
const TARGETS_AT_ONCE = 64;

/** Every commit to a folder ends by putting a new marker there. */
function lastCommit(folder: string): string {
  const marks = [SUCCESS, APPENDED].map((marker) => quickStat(join(folder, marker)));
  return marks.map((stats) => `${stats?.ino}:${stats?.ctimeNs}`).join();
}

/** Tells whether a listing may have seen a part of a commit, so that it can be made again. */
export class CommitWatch {
  readonly #entered = new Map<string, Promise<void>>();
  readonly #commits = new Map<string, string>();
  readonly #noticed = new Set<string>();
  readonly #recovered: Set<string>;
  #newestChange = 0;

  /** `recovered` lasts from one attempt at a listing to the next. */
  constructor(recovered: Set<string>) {
    this.#recovered = recovered;
  }

  /** Call before listing an absolute path. It and each folder above it may be the target of a write. */
  async enter(path: string): Promise<void> {
    await this.#enterPhysical(await physicalPath(path));
  }

  /** Call with the entries of each folder that is listed, which show the writes to its children. */
  notice(folder: string, entries: readonly { readonly name: string }[]): void {
    for (const entry of entries) {
      const name = targetOfHome(entry.name);
      if (name !== undefined) this.#noticed.add(join(folder, name));
    }
  }

  /** Call with the time at which each listed file last changed. */
  noticeChange(time: number): void {
    this.#newestChange = Math.max(this.#newestChange, time);
  }

  /** File times move in ticks, so a change in the same tick as the last would not show in a file's version. */
  async awaitNextTick(): Promise<void> {
    const wait = this.#newestChange + CLOCK_TICK_MS - Date.now();
    if (wait > 0) await sleep(Math.min(wait, CLOCK_TICK_MS));
  }

  async wasDisturbed(): Promise<boolean> {
    const found = await concurrently([...this.#noticed], async (target) => {
      if (this.#recovered.has(target) && !(await this.#isCommitting(target))) return false;
      this.#recovered.add(target);
      await recover(target);
      return true;
    });
    if (found.includes(true)) return true;
    let seen = 0;
    for (const [target, commit] of this.#commits) {
      if ((await this.#isCommitting(target)) || lastCommit(target) !== commit) return true;
      if (++seen % TARGETS_AT_ONCE === 0) await setImmediate();
    }
    return false;
  }

  async #isCommitting(target: string): Promise<boolean> {
    return (await isLocked(target)) && !quickStat(target)?.isFile();
  }

  #enterPhysical(path: string): Promise<void> {
    if (dirname(path) === path) return Promise.resolve();
    let entered = this.#entered.get(path);
    if (entered === undefined) {
      entered = this.#enterPhysical(dirname(path)).then(async () => {
        await recover(path);
        this.#commits.set(path, lastCommit(path));
      });
      this.#entered.set(path, entered);
    }
    return entered;
  }
}

/** Runs `list` for each absolute path, and for all of them again if a commit was under way meanwhile. */
export async function listBetweenCommits<Listed>(
  paths: readonly string[],
  list: (watch: CommitWatch, path: string) => Promise<Listed>,
): Promise<Listed[]> {
  const recovered = new Set<string>();
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const watch = new CommitWatch(recovered);
    const listOne = async (path: string): Promise<Listed> => {
      try {
        await watch.enter(path);
        return await list(watch, path);
      } catch (error) {
        throw fileError(error, "read", path);
      }
    };
    const [outcome] = await Promise.allSettled([concurrently(paths, listOne)]);
    if (await watch.wasDisturbed()) continue;
    if (outcome.status === "rejected") throw outcome.reason;
    await watch.awaitNextTick();
    return outcome.value;
  }
  throw new ThreadframeError(
    "CONCURRENT_WRITE",
    `${quotePath(paths[0])} was written to each time that it was listed. Run the query again.`,
  );
}
