import { ThreadframeError } from "../../errors/threadframe-error.js";
import { lineKernels } from "../../kernels/generated/text/line.js";
import type { Arena } from "../../memory/arena.js";
import type { TaskContext } from "../../operators/task-context.js";
import { quotePath } from "../../storage/file-error.js";
import { type OpenSourceFile, openSourceFile } from "../../storage/open-source-file.js";
import type { ByteRange, SourceFile } from "../../storage/source-file.js";
import { CODECS, COMPRESSED, type Compression, compressionOfBytes, findCompression } from "../compression/codecs.js";
import type { Chunks } from "../compression/decoder.js";
import {
  type ByteStream,
  rangeStream,
  readBytes,
  skipBytes,
  SMALLEST_READ,
  StreamFault,
  streamOfChunks,
} from "./byte-stream.js";
import { checkUtf8 } from "./check-utf8.js";
import { type Encoding, markedEncoding } from "./detect-encoding.js";
import { encodingNamed, isSingleByte } from "./encoding-name.js";
import { binaryContent, markupContent, SIGNATURE_BYTES, signedContent } from "./foreign-content.js";
import type { LiveFile } from "./live-file.js";
import type { Morsel } from "./morsels.js";
import type { EncodingOptions } from "./read-options.js";
import { toUtf8 } from "./transcode.js";

export const SAMPLE_BYTES = 64 << 10;
const COUNTING_BYTES = 256 << 10;
const LF = 0x0a;
const CR = 0x0d;

/** How a file holds its text. */
export interface TextCoding {
  readonly compression: Compression | undefined;
  readonly encoding: Encoding;
  /** It is a stream that is still arriving. */
  readonly isLive?: boolean;
}

export interface Probing {
  /** Finds an encoding that no option names. Without it, text that nothing marks is passed on as it is. */
  readonly guess?: (head: Buffer, whole: boolean) => Encoding;
  /** Whether any text will do. If not, an HTML page is refused. */
  readonly anyText?: boolean;
}

export function hasCompressedName(path: string): boolean {
  return COMPRESSED.test(path);
}

/** Whether it can only be read from its start, as far as can be told before it is opened. */
export function seemsSequential({ path, supply }: SourceFile): boolean {
  return supply?.kind === "live" || hasCompressedName(path);
}

export function isSequential({ compression, isLive = false }: TextCoding): boolean {
  return compression !== undefined || isLive;
}

export function isSplittable(coding: TextCoding): boolean {
  return !isSequential(coding) && (coding.encoding.name === "utf-8" || isSingleByte(coding.encoding.name));
}

/** An open file of text, compressed or not and in any encoding, that is read as UTF-8. */
export class TextFile {
  readonly path: string;
  readonly handle: OpenSourceFile;
  /** The handle, if the file is a stream that is still arriving. */
  readonly live: LiveFile | undefined;
  readonly context: TaskContext;
  coding: TextCoding = { compression: undefined, encoding: { name: "utf-8", markBytes: 0 } };
  /** Once set, windows show this in place of the text of their range, which is the whole file. */
  morsel: Morsel | undefined;
  readonly #arenas: Arena[] = [];
  readonly #decoders: Chunks[] = [];

  private constructor(path: string, handle: OpenSourceFile, context: TaskContext, live?: LiveFile) {
    this.path = path;
    this.live = live;
    this.handle = handle;
    this.context = context;
  }

  /** `split` is the part that will be read, if that is known. */
  static async open(file: SourceFile, context: TaskContext, split?: ByteRange): Promise<TextFile> {
    if (file.supply?.kind === "live") {
      const live = await (await import("./live-file.js")).LiveFile.open(file.supply, context);
      return new TextFile(file.path, live, context, live);
    }
    const handle = await openSourceFile(file, (isIdle) => context.checkpoint(isIdle));
    if (split && context.readsAll) handle.hurry?.(split);
    return new TextFile(file.path, handle, context);
  }

  /** The only range of a file that is not splittable. */
  get whole(): ByteRange {
    return { start: 0, end: this.handle.size };
  }

  /** Sets `coding` from the first bytes, and refuses a file that holds no text. */
  async probe(options: EncodingOptions, { guess, anyText = false }: Probing): Promise<void> {
    const start = await readBytes(this.handle, 0, SIGNATURE_BYTES);
    const compression = findCompression(this.path, start);
    if (compression === undefined && start.length < 4 && hasCompressedName(this.path)) {
      throw this.error("FAILED_READ_FILE.CORRUPT", "its compressed data is cut off.");
    }
    if (compressionOfBytes(start) === undefined) this.#refuse(signedContent(start));
    this.coding = { ...this.coding, compression };

    const label = options.encoding ?? options.charset;
    const detect = label === undefined ? guess : undefined;
    const wanted = detect ? SAMPLE_BYTES : SIGNATURE_BYTES;
    const head = await this.#head(wanted);
    if (compression !== undefined) {
      const inner = compressionOfBytes(head);
      const twice = inner && `compressed twice, with ${CODECS[inner].label} and then ${CODECS[compression].label}`;
      this.#refuse(twice ? `${twice}. Decompress it once` : signedContent(head));
    }
    const isFailedDownload = compression === undefined && hasCompressedName(this.path);
    if (!anyText || isFailedDownload) this.#refuse(markupContent(head));

    const encoding = detect?.(head, head.length < wanted && !this.live?.isStalled) ??
      markedEncoding(head) ?? { name: encodingNamed(label ?? "utf-8")!, markBytes: 0 };
    if (detect && !/^utf-(16|32)/.test(encoding.name)) this.#refuse(binaryContent(head));
    this.coding = { compression, encoding, isLive: this.live !== undefined };
  }

  /** Takes the place of `probe` for a morsel. Returns the range to read. */
  enter(morsel: Morsel): ByteRange {
    this.coding = morsel.coding;
    this.morsel = morsel;
    return this.whole;
  }

  /** The text of a range, and how far into the file the reading has come. */
  async textOf(range: ByteRange): Promise<{ text: ByteStream; input: { readonly position: number } }> {
    const { name, markBytes, invalidBytes } = this.coding.encoding;
    const { bytes, input } = this.#stored(range);
    const unmarked = skipBytes(await this.#wholeLines(await bytes, range), Math.max(0, markBytes - range.start));
    if (name !== "utf-8") return { text: streamOfChunks(toUtf8(unmarked, name)), input };
    return { text: invalidBytes ? checkUtf8(unmarked, invalidBytes) : unmarked, input };
  }

  /** The number of the line at `offset` in the text of a range. It reads all that comes before. */
  async lineAt(range: ByteRange, offset: number): Promise<number> {
    const arena = this.#newArena();
    const kernels = lineKernels(arena.heap);
    const buffer = arena.uint8(COUNTING_BYTES);
    let line = 1;
    let last = 0;
    const count = async (stream: ByteStream, left: number): Promise<void> => {
      while (left > 0) {
        const length = Math.min(await stream.read(buffer), left);
        if (length === 0) return;
        line += kernels.countLineEnds(buffer.byteOffset, length) - Number(last === CR && buffer[0] === LF);
        last = buffer[length - 1];
        left -= length;
        await this.context.checkpoint();
      }
    };
    this.handle.expect([{ start: 0, end: Math.min(range.end, range.start + offset) }]);
    if (!this.coding.compression) await count(rangeStream(this.handle, 0, range.start), range.start);
    else if (range.start > 0) await count((await this.textOf({ start: 0, end: range.start })).text, Infinity);
    await count((await this.textOf(range)).text, offset);
    return line;
  }

  error(errorClass: string, cause: string, line?: number): ThreadframeError {
    const place = line === undefined ? quotePath(this.path) : `${quotePath(this.path)}, line ${line}`;
    return new ThreadframeError(errorClass, `Cannot read ${place}: ${cause}`);
  }

  close(): void {
    // A decoder may hold memory that no collector frees.
    for (const decoder of this.#decoders) decoder.return(undefined).catch(() => undefined);
    for (const arena of this.#arenas) arena.release();
    this.handle.close();
  }

  #newArena(): Arena {
    const arena = this.context.arena();
    this.#arenas.push(arena);
    return arena;
  }

  #stored({ start, end }: ByteRange): { bytes: ByteStream | Promise<ByteStream>; input: { position: number } } {
    const { compression } = this.coding;
    const needsExactReads = compression !== undefined && compression !== "gzip" && compression !== "zstd";
    const input = this.live?.stream(needsExactReads) ?? rangeStream(this.handle, start, end);
    if (compression === undefined) return { input, bytes: input };
    const decoding = CODECS[compression].decode({ stream: input, file: this.handle, newArena: () => this.#newArena() });
    const bytes = decoding.then((decoder) => {
      this.#decoders.push(decoder);
      return streamOfChunks(decoder);
    });
    return { input, bytes };
  }

  /** Any range of a compressed file but the whole is a run of frames. */
  async #wholeLines(bytes: ByteStream, { start, end }: ByteRange): Promise<ByteStream> {
    const { size } = this.handle;
    if (!this.coding.compression || (start === 0 && end === size)) return bytes;
    const following = (): ByteStream | Promise<ByteStream> =>
      end === size ? rangeStream(this.handle, size, size) : this.#stored({ start: end, end: size }).bytes;
    return (await import("../compression/frames.js")).ownLines(bytes, start === 0, following);
  }

  /** The first `wanted` bytes of the content or a few more, unless it has fewer. */
  async #head(wanted: number): Promise<Buffer> {
    const expected = this.coding.compression ? wanted : Math.min(wanted, this.handle.size);
    const buffer = Buffer.allocUnsafe(expected + SMALLEST_READ);
    const stream = await this.#stored(this.whole).bytes;
    let length = 0;
    try {
      for (let count = 1; count > 0 && length < wanted; length += count) {
        if (length > 0 && this.live?.isStalled) break;
        count = await stream.read(buffer.subarray(length));
      }
    } catch (error) {
      throw error instanceof StreamFault ? this.error(error.errorClass, error.message) : error;
    }
    await this.#decoders.pop()?.return(undefined);
    return buffer.subarray(0, length);
  }

  #refuse(content: string | undefined): void {
    if (content !== undefined) throw this.error("FAILED_READ_FILE.UNSUPPORTED", `it is ${content}.`);
  }
}
