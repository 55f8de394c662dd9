import { isUtf8 } from "node:buffer";
import type { Chunks, Decoder } from "./decoder.js";

interface Codec {
  /** How a message names its data. */
  readonly label: string;
  /** Of the first bytes, as Latin-1. A codec that has none is known by its extension only. */
  readonly magic?: RegExp;
  readonly extensions: readonly string[];
  readonly decode: Decoder;
}

/** The ways in which a file of text may be compressed. A decoder is loaded when a file needs it. */
export const CODECS = {
  gzip: {
    label: "gzip",
    magic: /^\x1f\x8b/,
    extensions: ["gz", "gzip"],
    decode: async ({ stream, newArena }) => (await import("../streams/gzip.js")).gunzip(stream, newArena()),
  },
  zstd: {
    label: "zstd",
    magic: /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/,
    extensions: ["zst", "zstd"],
    decode: async ({ stream, newArena }) => (await import("../streams/zstd.js")).unzstd(stream, newArena),
  },
  bzip2: {
    label: "bzip2",
    magic: /^BZh[1-9](1AY&SY|\x17rE8P\x90|[^]{0,5}$)/,
    extensions: ["bz2", "bzip2"],
    decode: async ({ stream }) => (await import("./bzip2.js")).bunzip2(stream),
  },
  xz: {
    label: "xz",
    magic: /^\xfd7zXZ\0/,
    extensions: ["xz"],
    decode: async ({ stream }) => (await import("./xz.js")).unxz(stream),
  },
  zip: {
    label: "zip",
    magic: /^PK(\x03\x04|\x05\x06|\x07\x08)/,
    extensions: ["zip"],
    decode: async (input): Promise<Chunks> =>
      (await import("./zip.js")).unzip(input, {
        12: CODECS.bzip2.decode,
        93: CODECS.zstd.decode,
        95: CODECS.xz.decode,
      }),
  },
  lz4: {
    label: "lz4",
    magic: /^\x04\x22\x4d\x18/,
    extensions: [],
    decode: async ({ stream, newArena }) => (await import("./lz4-frames.js")).unlz4(stream, newArena()),
  },
  deflate: {
    label: "deflate",
    magic: /^\x78[\x01\x9c]/,
    extensions: ["deflate", "zz"],
    decode: async ({ stream }) => (await import("./zlib-streams.js")).inflate(stream),
  },
  brotli: {
    label: "brotli",
    extensions: ["br", "brotli"],
    decode: async ({ stream }) => (await import("./zlib-streams.js")).unbrotli(stream),
  },
  hadoopSnappy: {
    label: "snappy",
    extensions: ["snappy"],
    decode: async ({ stream, newArena }) =>
      (await import("./hadoop-blocks.js")).hadoopBlocks("snappy", stream, newArena()),
  },
  hadoopLz4: {
    label: "lz4",
    extensions: ["lz4"],
    decode: async ({ stream, newArena }) =>
      (await import("./hadoop-blocks.js")).hadoopBlocks("lz4", stream, newArena()),
  },
} satisfies Record<string, Codec>;

export type Compression = keyof typeof CODECS;

const NAMES = Object.keys(CODECS) as Compression[];
const codecOf = (name: Compression): Codec => CODECS[name];

/** The last extension of a compressed file's name. */
export const COMPRESSED = new RegExp(`\\.(${NAMES.flatMap((name) => codecOf(name).extensions).join("|")})$`, "i");

export function compressionOfName(path: string): Compression | undefined {
  const extension = COMPRESSED.exec(path)?.[1].toLowerCase();
  return extension === undefined ? undefined : NAMES.find((name) => codecOf(name).extensions.includes(extension));
}

export function compressionOfBytes(start: Buffer): Compression | undefined {
  const text = start.toString("latin1", 0, 16);
  return NAMES.find((name) => codecOf(name).magic?.test(text));
}

/** A few hundred compressed bytes always hold a control character. Fewer are hardly ever UTF-8 without one. */
function isPlainText(start: Buffer): boolean {
  const text = start.toString("latin1");
  if (/^(\xff\xfe|\xfe\xff)/.test(text)) return true;
  return !/[\0-\x08\x0e-\x1a]/.test(text) && (start.length >= 256 || isUtf8(start));
}

/** The bytes decide, since a download is often decompressed and keeps its name. The name tells the rest. */
export function findCompression(path: string, start: Buffer): Compression | undefined {
  const shown = compressionOfBytes(start);
  if (shown !== undefined) return shown;
  const named = compressionOfName(path);
  if (named === undefined) return undefined;
  const mayLackMagic = named === "deflate" || codecOf(named).magic === undefined;
  const isEmptyBrotli = named === "brotli" && start.length === 1;
  return isEmptyBrotli || (mayLackMagic && !isPlainText(start)) ? named : undefined;
}
