import { type Data, MetadataVersion, type Schema, Type } from "apache-arrow";
import { CompressionType } from "apache-arrow/fb/compression-type";
import { FileBlock, Footer } from "apache-arrow/ipc/metadata/file";
import { BodyCompression, BufferRegion, FieldNode, Message, RecordBatch } from "apache-arrow/ipc/metadata/message";
import { toArrowBatch, toArrowSchema } from "../../interop/arrow/to-arrow.js";
import type { Arena } from "../../memory/arena.js";
import { bufferOf, bytesOf, copyBytes } from "../../memory/copy-bytes.js";
import type { TaskContext } from "../../operators/task-context.js";
import type { Destination } from "../../storage/output.js";
import { encodeText } from "../../types/value.js";
import { concatBatches, copyBatch } from "../../vectors/concat.js";
import { sliceBatch } from "../../vectors/slice.js";
import { rowsPerBatch } from "../../vectors/store/row-store.js";
import { type Batch, batchBytes } from "../../vectors/vector.js";
import { type ArenaScope, arenaScope } from "../arena-scope.js";
import { type Compressor, createCompressor } from "../columnar/compressor.js";
import type { InputFile } from "../columnar/input-file.js";
import { OutputFile } from "../columnar/output-file.js";
import type { FileSpec, OpenFile } from "../file-writer.js";
import type { MessagePlace } from "./read-layout.js";
import { CONTINUATION, MAGIC } from "./read-message.js";
import type { ArrowWriteOptions } from "./write-options.js";

// A record batch ends once it has this much. It is the least that a reader can fetch or decompress.
const RECORD_BATCH_ROWS = 32_768;
const RECORD_BATCH_BYTES = 1 << 20;
const COLUMN_BYTES = 4096;

const ALIGNMENT = 8;

const aligned = (bytes: number): number => Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;

/** An Arrow file or stream being written. apache-arrow's own writer would copy every buffer, and cannot join files. */
export class ArrowFileBuilder implements OpenFile {
  readonly #fields: FileSpec["fields"];
  readonly #options: ArrowWriteOptions;
  readonly #schema: Schema;
  readonly #scope: ArenaScope;
  readonly #arena: Arena;
  readonly #compress: Compressor | undefined;
  readonly #output: OutputFile;
  readonly #blocks: FileBlock[] = [];
  /** Small batches wait here to make one record batch. */
  #held: Batch[] = [];
  #heldRows = 0;
  #heldBytes = 0;

  static async create(path: Destination, spec: FileSpec, task: TaskContext): Promise<ArrowFileBuilder> {
    const { compression }: ArrowWriteOptions = spec.options;
    const scope = arenaScope(task);
    const compresses = compression === "lz4" || compression === "zstd";
    return new ArrowFileBuilder(
      path,
      spec,
      scope,
      compresses ? await createCompressor(compression, scope.context) : undefined,
    );
  }

  private constructor(path: Destination, { fields, options }: FileSpec, scope: ArenaScope, compress?: Compressor) {
    this.#fields = fields;
    this.#options = options;
    this.#schema = toArrowSchema(fields.map((field) => ({ ...field, nullable: true })));
    this.#scope = scope;
    this.#arena = scope.context.arena();
    this.#compress = compress;
    this.#output = new OutputFile(path);
    try {
      if (!this.#options.stream) this.#writePadded(encodeText(MAGIC));
      this.#writeMessage(Message.from(this.#schema));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  write(batch: Batch): void {
    const enough = Math.max(RECORD_BATCH_BYTES, batch.columns.length * COLUMN_BYTES);
    const step = Math.min(RECORD_BATCH_ROWS, rowsPerBatch(batchBytes(batch) / batch.length, 2 * enough));
    for (let start = 0; start < batch.length; start += step) {
      // The copy starts its offsets at 0, and has no rows under its lists but their own.
      const part = copyBatch(sliceBatch(batch, start, Math.min(start + step, batch.length), this.#arena), this.#arena);
      this.#held.push(part);
      this.#heldRows += part.length;
      this.#heldBytes += batchBytes(part);
      if (this.#heldRows >= RECORD_BATCH_ROWS || this.#heldBytes >= enough) this.#endBatch();
    }
  }

  /** Adds, as they are, the record batches of a file that has this one's schema. */
  async copy(input: InputFile, messages: readonly MessagePlace[]): Promise<void> {
    this.#endBatch();
    for (const { position, bodyStart, end } of messages) {
      this.#blocks.push(new FileBlock(bodyStart - position, end - bodyStart, this.#output.position));
      await this.#output.copy(input, position, end - position, this.#arena, this.#scope.context);
    }
  }

  finish(): void {
    this.#endBatch();
    this.#output.writeInt32(CONTINUATION);
    this.#output.writeInt32(0);
    if (!this.#options.stream) {
      const footer = Footer.encode(new Footer(this.#schema, MetadataVersion.V5, this.#blocks, []));
      this.#output.write(footer);
      this.#output.writeInt32(footer.length);
      this.#output.write(encodeText(MAGIC));
    }
    this.#output.flush();
  }

  close(): void {
    this.#scope.release();
    this.#output.close();
  }

  #endBatch(): void {
    if (this.#held.length === 0) return;
    const batch = this.#held.length === 1 ? this.#held[0] : concatBatches(this.#held, this.#arena);
    const nodes: FieldNode[] = [];
    const buffers: Uint8Array[] = [];
    const add = ({ typeId, length, nullCount, nullBitmap, valueOffsets, values, children }: Data): void => {
      nodes.push(new FieldNode(length, nullCount));
      if (typeId === Type.Null) return;
      for (const view of [nullBitmap, valueOffsets, values]) if (view) buffers.push(this.#stored(bytesOf(view)));
      children.forEach(add);
    };
    toArrowBatch(this.#fields, batch).data.children.forEach(add);

    let bodyLength = 0;
    const regions: BufferRegion[] = [];
    for (const { length } of buffers) {
      regions.push(new BufferRegion(bodyLength, length));
      bodyLength += aligned(length);
    }
    const codec = this.#options.compression === "zstd" ? CompressionType.ZSTD : CompressionType.LZ4_FRAME;
    const header = new RecordBatch(batch.length, nodes, regions, this.#compress ? new BodyCompression(codec) : null);
    const start = this.#output.position;
    this.#writeMessage(Message.from(header, bodyLength));
    this.#blocks.push(new FileBlock(this.#output.position - start, bodyLength, start));
    for (const buffer of buffers) this.#writePadded(buffer);
    this.#held = [];
    this.#heldRows = 0;
    this.#heldBytes = 0;
    this.#arena.reset();
  }

  #stored(bytes: Uint8Array): Uint8Array {
    if (this.#compress === undefined || bytes.length === 0) return bytes;
    // Packed booleans are the only buffer outside the heap.
    const source = bytes.buffer instanceof ArrayBuffer ? this.#arena.uint8(bytes.length) : bytes;
    if (source !== bytes) copyBytes(bytes, source);
    const compressed = this.#compress(source);
    const stored = this.#arena.uint8(8 + compressed.length);
    copyBytes(compressed, stored, bufferOf(stored).writeBigInt64LE(BigInt(bytes.length)));
    return stored;
  }

  #writeMessage(message: Message): void {
    const metadata = Message.encode(message);
    this.#output.writeInt32(CONTINUATION);
    this.#output.writeInt32(aligned(metadata.length));
    this.#writePadded(metadata);
  }

  #writePadded(bytes: Uint8Array): void {
    this.#output.write(bytes);
    this.#output.write(new Uint8Array(aligned(bytes.length) - bytes.length));
  }
}
