import { type BigIntStats, lstatSync, statSync } from "node:fs";

// Each query looks for a dozen markers and locks around each of its paths, and nearly always finds none. Through the
// thread pool, with an error for each, that takes longer than planning.

const OPTIONS = { bigint: true, throwIfNoEntry: false } as const;

function orNothing(look: () => BigIntStats | undefined): BigIntStats | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

/** What is at a path, or `undefined` if nothing can be found there for any reason. */
export function quickStat(path: string): BigIntStats | undefined {
  return orNothing(() => statSync(path, OPTIONS));
}

/** Whether the path is a folder itself, and not a link to one. */
export function isRealFolder(path: string): boolean {
  return orNothing(() => lstatSync(path, OPTIONS))?.isDirectory() ?? false;
}
