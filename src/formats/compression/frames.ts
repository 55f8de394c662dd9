// Some files are many independent frames whose headers tell where they end: zstd in frames, as we and pzstd write it,
// and gzip in blocks (BGZF). Any run of such frames can be decoded by itself.
import { MAGIC, SKIPPABLE_MAGIC } from "../../kernels/generated/codecs/lib/zstd-format.js";
import type { ByteRange } from "../../storage/source-file.js";
import { type ByteStream, readBytes } from "../streams/byte-stream.js";
import type { TextFile } from "../streams/text-file.js";

const RANGE_BYTES = 2 << 20;
/** A file that does not have a second range by here is better cut after it has been decoded. */
const LARGEST_FIRST_RANGE = 16 << 20;
const HEADER_BYTES = 18;
const WALKED_BYTES = 64 << 10;
const BGZF_HEADER = /^\x1f\x8b\x08\x04[^]{6}\x06\0BC\x02\0/;
const RUN_BLOCK = 1;
const LF = 0x0a;

/** Where the frame that starts at `at` ends, or `undefined` if that cannot be told or is past `limit`. */
async function frameEnd({ handle, coding, context }: TextFile, at: number, limit: number): Promise<number | undefined> {
  const header = Buffer.concat([await readBytes(handle, at, HEADER_BYTES)], HEADER_BYTES);
  if (coding.compression === "gzip") {
    return BGZF_HEADER.test(header.toString("latin1")) ? at + header.readUInt16LE(16) + 1 : undefined;
  }
  if (coding.compression !== "zstd") return undefined;
  if (header.readUInt32LE() >>> 4 === SKIPPABLE_MAGIC >>> 4) return at + 8 + header.readUInt32LE(4);
  if (header.readUInt32LE() !== MAGIC) return undefined;
  const flags = header[4];
  const singleSegment = (flags >> 5) & 1;
  at += 6 - singleSegment + [0, 1, 2, 4][flags & 3] + [singleSegment, 2, 4, 8][flags >> 6];
  while (at + 3 <= limit) {
    // One read has several blocks' headers.
    const start = at;
    const bytes = await readBytes(handle, start, WALKED_BYTES);
    while (at + 3 <= start + bytes.length) {
      const block = bytes.readUIntLE(at - start, 3);
      at += 3 + (((block >> 1) & 3) === RUN_BLOCK ? 1 : block >> 3);
      if (block & 1) return flags & 4 ? at + 4 : at;
    }
    await context.checkpoint();
  }
  return undefined;
}

/** Two or more runs of frames that make up the file, or none. What cannot be walked stays with the last. */
export async function* frameRanges(file: TextFile): AsyncGenerator<ByteRange> {
  const { size } = file.handle;
  let start = 0;
  for (let at = 0; at < size;) {
    const end = await frameEnd(file, at, start === 0 ? Math.min(size, LARGEST_FIRST_RANGE) : size);
    if (end === undefined) break;
    if (at - start >= RANGE_BYTES) {
      yield { start, end: at };
      start = at;
    }
    at = end;
    await file.context.checkpoint();
  }
  if (start > 0) yield { start, end: size };
}

/**
 * The lines that belong to a run of frames, which may end in the middle of one. They start after its first line feed,
 * unless it is the first run, and go on to the first line feed of what follows.
 */
export function ownLines(
  own: ByteStream,
  isFirst: boolean,
  following: () => ByteStream | Promise<ByteStream>,
): ByteStream {
  let hasStarted = isFirst;
  let hasEnded = false;
  let rest: ByteStream | undefined;
  return {
    async read(target) {
      while (!rest && !hasEnded) {
        const count = await own.read(target);
        if (count === 0) {
          if (hasStarted) rest = await following();
          else hasEnded = true;
        } else if (hasStarted) return count;
        else {
          const from = target.subarray(0, count).indexOf(LF) + 1;
          hasStarted = from > 0;
          if (!hasStarted || from === count) continue;
          target.copyWithin(0, from, count);
          return count - from;
        }
      }
      if (hasEnded) return 0;
      const count = await rest!.read(target);
      const feed = target.subarray(0, count).indexOf(LF);
      hasEnded = feed !== -1 || count === 0;
      return feed === -1 ? count : feed + 1;
    },
  };
}
