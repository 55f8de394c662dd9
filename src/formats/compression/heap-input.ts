import type { Arena } from "../../memory/arena.js";
import { bufferOf } from "../../memory/copy-bytes.js";
import type { ByteStream } from "../streams/byte-stream.js";
import { damaged } from "./exact-input.js";

/** More than a zstd block. */
const BUFFER_BYTES = 256 << 10;
/** A kernel may read this far past the buffer. */
const OVERRUN_BYTES = 1024;
/** Reads start small and grow, since only the start of a file may be wanted. */
const FIRST_READ_BYTES = 32 << 10;

/** Compressed data where a kernel can decode it: the bytes from `at` to `end` of a buffer in the heap. */
export class HeapInput {
  readonly bytes: Buffer;
  at = 0;
  end = 0;
  readonly #codec: string;
  readonly #stream: ByteStream;
  #readBytes = FIRST_READ_BYTES;

  constructor(codec: string, stream: ByteStream, arena: Arena) {
    this.#codec = codec;
    this.#stream = stream;
    this.bytes = bufferOf(arena.uint8(BUFFER_BYTES + OVERRUN_BYTES)).subarray(0, BUFFER_BYTES);
  }

  get unread(): Buffer {
    return this.bytes.subarray(this.at, this.end);
  }

  /** Reads on until `count` bytes are unread, and tells whether there were that many. It may move them. */
  async has(count: number): Promise<boolean> {
    while (this.end - this.at < count) {
      this.end = this.bytes.copy(this.bytes, 0, this.at, this.end);
      this.at = 0;
      const added = await this.#stream.read(this.bytes.subarray(this.end, this.end + this.#readBytes));
      if (added === 0) return false;
      this.end += added;
      this.#readBytes = Math.min(2 * this.#readBytes, BUFFER_BYTES);
    }
    return true;
  }

  /** Like `has`, where the data is cut off without them. */
  async need(count: number): Promise<void> {
    if (!(await this.has(count))) throw damaged(this.#codec, "unexpected end of file");
  }

  /** They are valid until more is read. */
  async take(count: number): Promise<Buffer> {
    if (this.end - this.at < count) await this.need(count);
    this.at += count;
    return this.bytes.subarray(this.at - count, this.at);
  }

  async skip(count: number): Promise<void> {
    while (count > 0) count -= (await this.take(Math.min(count, FIRST_READ_BYTES))).length;
  }
}
