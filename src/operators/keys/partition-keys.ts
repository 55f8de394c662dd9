import { holdsMap } from "../../expressions/coercion/implicit-cast.js";
import { holdsLocale, isPlainBytes, normalised } from "../../expressions/keys/comparable.js";
import { murmurHashes } from "../../expressions/keys/murmur-hash.js";
import { hashIndexKernels } from "../../kernels/generated/hash/hash-index.js";
import { keyFilterKernels } from "../../kernels/generated/hash/key-filter.js";
import type { Arena } from "../../memory/arena.js";
import { bitmapBytes, validityAddress } from "../../vectors/validity.js";
import { type Batch, makeVector, type Vector } from "../../vectors/vector.js";

/**
 * The keys to hash so that equal rows meet in one partition. A column that holds strings of a locale's collation is
 * left out, since equal ones share no bytes, so there may be none left.
 */
export function partitionKeys(keys: readonly Vector[], arena: Arena): Vector[] {
  return keys.filter((key) => !holdsLocale(key.type)).map((key) => (holdsMap(key.type) ? normalised(key, arena) : key));
}

/** Equal rows get equal hashes. Of a long text it reads only the two ends. */
export function quickHashes({ length, columns }: Batch, arena: Arena): Int32Array {
  const others = columns.filter(({ type }) => !isPlainBytes(type));
  const hashes = murmurHashes(partitionKeys(others, arena), length, arena, true);
  for (const { type, bytes, offsets, validity } of columns) {
    if (!isPlainBytes(type)) continue;
    hashIndexKernels(arena.heap).mixEnds(
      bytes.byteOffset,
      offsets.byteOffset,
      validityAddress(validity),
      length,
      hashes.byteOffset,
    );
  }
  return hashes;
}

/** A column of plain bytes with NULL for the rows of all shares but one. Equal rows are in the same share. */
export function ownShare({ length, columns: [text] }: Batch, share: number, shares: number, arena: Arena): Batch {
  const validity = arena.uint8(bitmapBytes(length));
  const rows = [text.bytes.byteOffset, text.offsets.byteOffset, validityAddress(text.validity), length] as const;
  keyFilterKernels(arena.heap).markShare(...rows, share, shares, arena.borrow(8 * length), validity.byteOffset);
  return { length, columns: [makeVector(text.type, length, { ...text, validity })] };
}
