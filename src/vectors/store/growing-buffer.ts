import { rowPositionsKernels } from "../../kernels/generated/vectors/row-positions.js";
import type { TypedArrayClass } from "../../memory/arena.js";
import { copyBytes } from "../../memory/copy-bytes.js";
import { PAGE_BYTES } from "../../memory/heap.js";
import type { Workspace } from "../../memory/workspace.js";

/** One run of bytes in a workspace. Growing may move it, which ends the life of its address and its views. */
export class GrowingBuffer {
  address: number;
  length = 0;
  readonly #workspace: Workspace;
  #pages: Workspace | undefined;
  #capacity = 64;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.address = workspace.arena.allocate(this.#capacity);
  }

  reserve(capacity: number): void {
    if (capacity > this.#capacity) this.#move(capacity);
  }

  /** The new bytes are arbitrary. */
  extendTo(length: number): void {
    if (length > this.#capacity) this.#move(Math.max(length, 2 * this.#capacity));
    this.length = Math.max(length, this.length);
  }

  zeroTo(length: number): void {
    const from = this.length;
    if (length <= from) return;
    this.extendTo(length);
    rowPositionsKernels(this.#workspace.arena.heap).fill(this.address + from, 0, length - from);
  }

  view<T>(type: TypedArrayClass<T>): T {
    return new type(this.#workspace.arena.heap.buffer, this.address, this.length / type.BYTES_PER_ELEMENT);
  }

  /** It is not to be used afterwards. */
  release(): void {
    this.#pages?.release();
  }

  #move(capacity: number): void {
    const pages = capacity < PAGE_BYTES ? undefined : this.#workspace.part();
    const larger = (pages ?? this.#workspace).arena.uint8(capacity);
    copyBytes(this.view<Uint8Array>(Uint8Array), larger);
    this.release();
    this.#pages = pages;
    this.address = larger.byteOffset;
    this.#capacity = capacity;
  }
}
