import { once } from "./once.js";
import type { Request } from "./protocol.js";
import { takeTurn } from "./tasks/take-turn.js";

const loadPiscina = once(() => import("piscina"));

/** Copying this much takes less time than loading the part of piscina that moves it. */
const COPIED_BYTES = 64 << 10;

/** What a worker thread runs. Large streamed batches are moved to the calling thread, not copied. */
export default async function work(request: Request): Promise<unknown> {
  const reply = await takeTurn(request);
  const buffers = reply?.chunks.map(({ buffer }) => buffer) ?? [];
  if (!reply || buffers.reduce((sum, { byteLength }) => sum + byteLength, 0) <= COPIED_BYTES) return reply;
  const piscina = await loadPiscina();
  return piscina.move({ [piscina.transferableSymbol]: buffers, [piscina.valueSymbol]: reply });
}
