// The gzip format (RFC 1952): members, each a header, a deflate stream, and that content's checksum and length.
import { crc32 } from "node:zlib";
import * as INFLATE from "../../kernels/generated/codecs/inflate.js";
import type { Arena } from "../../memory/arena.js";
import { bufferOf } from "../../memory/copy-bytes.js";
import { damaged } from "../compression/exact-input.js";
import { HeapInput } from "../compression/heap-input.js";
import type { ByteStream } from "./byte-stream.js";

const WINDOW_BYTES = 32 << 10;
const OUTPUT_BYTES = WINDOW_BYTES + (256 << 10);
const MAGIC = 0x8b1f;
const DEFLATE = 8;
// A header's flags.
const HAS_CHECKSUM = 2;
const HAS_EXTRA = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;
const RESERVED = 0xe0;

async function skipHeader(input: HeapInput): Promise<void> {
  let checksum = 0;
  const take = async (count: number): Promise<Buffer> => {
    const bytes = await input.take(count);
    checksum = crc32(bytes, checksum);
    return bytes;
  };
  const skipText = async (): Promise<void> => {
    for (let zero = -1; zero === -1;) {
      await input.need(1);
      zero = input.unread.indexOf(0);
      await take(zero === -1 ? input.unread.length : zero + 1);
    }
  };
  const start = await take(10);
  const flags = start[3];
  if (start.readUInt16LE() !== MAGIC || start[2] !== DEFLATE || flags & RESERVED) {
    throw damaged("gzip", "invalid header");
  }
  if (flags & HAS_EXTRA) await take((await take(2)).readUInt16LE());
  if (flags & HAS_NAME) await skipText();
  if (flags & HAS_COMMENT) await skipText();
  if (flags & HAS_CHECKSUM && (await input.take(2)).readUInt16LE() !== (checksum & 0xffff)) {
    throw damaged("gzip", "incorrect header check");
  }
}

/** Only zeros may follow the last member, as they do on a tape. */
async function hasMember(input: HeapInput): Promise<boolean> {
  if ((await input.has(2)) && input.unread.readUInt16LE() === MAGIC) return true;
  for (; await input.has(1); input.at = input.end) {
    if (input.unread.some((byte) => byte !== 0)) throw damaged("gzip", "other bytes follow a member");
  }
  return false;
}

/** One deflate stream's content. It leaves `input` after that stream. */
async function* inflate(
  input: HeapInput,
  output: Buffer,
  state: Uint32Array,
  arena: Arena,
): AsyncGenerator<Uint8Array> {
  const kernels = INFLATE.inflateKernels(arena.heap);
  const first = output.byteOffset;
  state.fill(0);
  let written = 0;
  let usedBits = 0;
  for (;;) {
    state[INFLATE.POSITION / 4] = 8 * input.at + usedBits;
    state[INFLATE.WRITTEN / 4] = first + written;
    const status = kernels.inflate(input.bytes.byteOffset, input.end, first, first + OUTPUT_BYTES, state.byteOffset);
    const start = written;
    written = state[INFLATE.WRITTEN / 4] - first;
    input.at = state[INFLATE.POSITION / 4] >>> 3;
    usedBits = state[INFLATE.POSITION / 4] & 7;
    if (written > start) yield output.subarray(start, written);
    if (status === INFLATE.FINISHED) break;
    if (status === INFLATE.DAMAGED) throw damaged("gzip", "invalid block");
    if (status === INFLATE.NEEDS_ROOM) written = output.copy(output, 0, written - WINDOW_BYTES, written);
    else await input.need(input.end - input.at + 1);
  }
  if (usedBits > 0) input.at++;
}

/** The content of all members, each held against its checksum. A chunk is valid until the next is asked for. */
export async function* gunzip(stream: ByteStream, arena: Arena): AsyncGenerator<Uint8Array> {
  const input = new HeapInput("gzip", stream, arena);
  const output = bufferOf(arena.uint8(OUTPUT_BYTES + INFLATE.OVERRUN));
  const state = arena.array(Uint32Array, INFLATE.WORK_BYTES / 4).subarray(0, INFLATE.STATE_BYTES / 4);
  do {
    await skipHeader(input);
    let checksum = 0;
    let length = 0;
    for await (const chunk of inflate(input, output, state, arena)) {
      checksum = crc32(chunk, checksum);
      length += chunk.length;
      yield chunk;
    }
    const stated = await input.take(8);
    if (stated.readUInt32LE() !== checksum) throw damaged("gzip", "incorrect data check");
    if (stated.readUInt32LE(4) !== length % 2 ** 32) throw damaged("gzip", "incorrect length check");
  } while (await hasMember(input));
}
