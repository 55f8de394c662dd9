import { CODEC_WORK_BYTES, ZSTD_CODES } from "../../kernels/codec-workspace.js";
import { MAGIC, MAX_BLOCK, SKIPPABLE_MAGIC } from "../../kernels/generated/codecs/lib/zstd-format.js";
import { zstdKernels } from "../../kernels/generated/codecs/zstd.js";
import type { Arena } from "../../memory/arena.js";
import { bufferOf, copyBytes } from "../../memory/copy-bytes.js";
import { damaged, unsupported } from "../compression/exact-input.js";
import { HeapInput } from "../compression/heap-input.js";
import type { ByteStream } from "./byte-stream.js";
import { ZstdChecksum } from "./zstd-checksum.js";

/** That of `zstd --long=31`, the most that the tool writes. */
const LARGEST_WINDOW = 2 ** 31;
/** The room beside the window. Each time it is full, the window is moved. */
const LEAST_ROOM = 6 << 20;
const MOST_ROOM = 256 << 20;
/** The output starts small and grows by this factor, since a frame may be far shorter than its window. */
const GROWTH = 8;
const FIRST_OUTPUT = 4 * MAX_BLOCK;
/** Blocks are given in runs of up to this size, since they may be small and each run has a cost. */
const RUN_BYTES = 512 << 10;
const HEADER_BYTES = 3;
const RAW_BLOCK = 0;
const RUN_BLOCK = 1;
const COMPRESSED_BLOCK = 2;

interface FrameHeader {
  readonly windowSize: number;
  /** Of the content, if the frame says. */
  readonly size?: number;
  readonly checked: boolean;
}

async function readFrameHeader(input: HeapInput): Promise<FrameHeader> {
  const [flags] = await input.take(1);
  const singleSegment = (flags & 0x20) !== 0;
  const dictionaryStart = singleSegment ? 0 : 1;
  const sizeStart = dictionaryStart + [0, 1, 2, 4][flags & 3];
  const fields = await input.take(sizeStart + [Number(singleSegment), 2, 4, 8][flags >> 6]);
  const [window] = fields;
  const dictionary = fields.subarray(dictionaryStart, sizeStart);
  const sizeBytes = fields.subarray(sizeStart);
  const size = sizeBytes.reduceRight((sum, byte) => sum * 256 + byte, 0) + (sizeBytes.length === 2 ? 256 : 0);
  const windowSize = singleSegment ? size : 2 ** (10 + (window >> 3)) * (1 + (window & 7) / 8);
  if (dictionary.some((byte) => byte !== 0) || windowSize > LARGEST_WINDOW) {
    throw unsupported("its zstd data needs a dictionary, or a window of over 2 GiB. Decompress it first.");
  }
  return { windowSize, size: sizeBytes.length > 0 ? size : undefined, checked: (flags & 4) !== 0 };
}

/** How many unread bytes the next block needs, as far as those at hand tell. */
function neededBytes({ bytes, at, end }: HeapInput): number {
  if (end - at < HEADER_BYTES) return HEADER_BYTES;
  const header = bytes.readUIntLE(at, HEADER_BYTES);
  const isSized = ((header >> 1) & 3) !== RUN_BLOCK && header >> 3 <= MAX_BLOCK;
  return HEADER_BYTES + (isSized ? header >> 3 : 1);
}

const hasBlock = (input: HeapInput): boolean => neededBytes(input) <= input.end - input.at;

/** Decodes a frame's blocks, one after another, into a buffer that keeps as much of the past as they may refer to. */
class BlockDecoder {
  /** Whether the frame's last block has been decoded. */
  isDone = false;
  readonly #kernels: ReturnType<typeof zstdKernels>;
  readonly #work: Uint8Array;
  readonly #newArena: () => Arena;
  #outputArena: Arena | undefined;
  #output: Uint8Array;
  #windowSize = 0;
  #end = 0;
  #isDamaged = false;
  /** It starts small and grows, since only the start of a file may be wanted. */
  #runBytes = MAX_BLOCK / 2;

  constructor(arena: Arena, newArena: () => Arena) {
    this.#kernels = zstdKernels(arena.heap);
    this.#work = arena.uint8(CODEC_WORK_BYTES);
    this.#output = arena.uint8(FIRST_OUTPUT);
    this.#newArena = newArena;
    this.#work.set(ZSTD_CODES);
  }

  startFrame(windowSize: number): void {
    this.isDone = false;
    this.#windowSize = windowSize;
    this.#end = 0;
    this.#kernels.startFrame(this.#work.byteOffset);
  }

  #makeRoom(): void {
    const old = this.#output;
    const windowSize = this.#windowSize;
    const fullSize = windowSize + Math.min(MOST_ROOM, Math.max(LEAST_ROOM, windowSize));
    if (old.length >= fullSize) {
      bufferOf(old).copy(old, 0, this.#end - windowSize, this.#end);
      this.#end = windowSize;
      return;
    }
    const arena = this.#newArena();
    this.#output = arena.uint8(2 * GROWTH * old.length >= fullSize ? fullSize : GROWTH * old.length);
    copyBytes(old.subarray(0, this.#end), this.#output);
    this.#outputArena?.release();
    this.#outputArena = arena;
  }

  /** The content of the next block, which is at hand, and of some that follow. It ends before one that is damaged. */
  decodeRun(input: HeapInput): Uint8Array {
    if (this.#end + MAX_BLOCK > this.#output.length) this.#makeRoom();
    const start = this.#end;
    if (this.#isDamaged || !this.#decodeBlock(input)) throw damaged("zstd", "invalid block");
    const limit = Math.min(start + this.#runBytes, this.#output.length - MAX_BLOCK);
    while (!this.isDone && !this.#isDamaged && this.#end < limit && hasBlock(input)) {
      this.#isDamaged = !this.#decodeBlock(input);
    }
    this.#runBytes = Math.min(2 * this.#runBytes, RUN_BYTES);
    return this.#output.subarray(start, this.#end);
  }

  /** Tells whether it is valid. */
  #decodeBlock(input: HeapInput): boolean {
    const { bytes } = input;
    const header = bytes.readUIntLE(input.at, HEADER_BYTES);
    const kind = (header >> 1) & 3;
    const stored = input.at + HEADER_BYTES;
    const output = this.#output;
    const start = this.#end;
    let length = header >> 3;
    if (kind > COMPRESSED_BLOCK || length > MAX_BLOCK) return false;
    if (kind === RAW_BLOCK) copyBytes(bytes.subarray(stored, stored + length), output, start);
    else if (kind === RUN_BLOCK) output.fill(bytes[stored], start, start + length);
    else {
      const target = output.byteOffset + start;
      length = this.#kernels.decompressBlock(bytes.byteOffset + stored, length, target, start, this.#work.byteOffset);
    }
    if (length < 0) return false;
    input.at += neededBytes(input);
    this.#end = start + length;
    this.isDone = (header & 1) !== 0;
    return true;
  }
}

/** The content of all frames. Each chunk is valid until the next is asked for. */
export async function* unzstd(stream: ByteStream, newArena: () => Arena): AsyncGenerator<Uint8Array> {
  const arena = newArena();
  const input = new HeapInput("zstd", stream, arena);
  const decoder = new BlockDecoder(arena, newArena);
  const checksum = new ZstdChecksum(arena);
  while (await input.has(1)) {
    const magic = (await input.take(4)).readUInt32LE();
    if (magic >>> 4 === SKIPPABLE_MAGIC >>> 4) {
      await input.skip((await input.take(4)).readUInt32LE());
      continue;
    }
    if (magic !== MAGIC) throw damaged("zstd", "other bytes follow a frame");
    const { windowSize, size, checked } = await readFrameHeader(input);
    decoder.startFrame(windowSize);
    checksum.start();
    let length = 0;
    while (!decoder.isDone) {
      while (!hasBlock(input)) await input.need(neededBytes(input));
      const run = decoder.decodeRun(input);
      length += run.length;
      if (checked) checksum.add(run);
      const stated = decoder.isDone && checked ? (await input.take(4)).readUInt32LE() : undefined;
      if (stated !== undefined && stated !== checksum.finish()) throw damaged("zstd", "incorrect data check");
      if (decoder.isDone && size !== undefined && size !== length) throw damaged("zstd", "incorrect length");
      yield run;
    }
  }
}
