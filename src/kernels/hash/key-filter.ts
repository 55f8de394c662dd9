// A set of integers as words of 32 bits: a bitmap with a bit for each value from `base` on, or a Bloom filter in which
// a value sets three bits of one word. A Bloom filter's number of words is a power of two.
import { int32At, isValid, setInt32 } from "../shared/bytes";
import { integerAt } from "../shared/integers";
import { loadFirst } from "../shared/spans";

/** @inline */
function hashOf(value: i64): u64 {
  const product = u64(value) * 0x9e3779b97f4a7c15;
  return (product ^ (product >> 32)) * 0xd6e8feb86659fd93;
}

/** @inline */
function bloomWord(hash: u64, words: usize, wordCount: u32): usize {
  return words + ((u32(hash >> 40) & (wordCount - 1)) << 2);
}

/** @inline */
function bloomBits(hash: u64): u32 {
  return (1 << u32(hash >> 35)) | (1 << u32(hash >> 30)) | (1 << u32(hash >> 25));
}

/** Appends the valid values to `out` in 64 bits, and returns their number. `range` is a least and a greatest to widen. */
export function gatherKeys(values: usize, width: i32, validity: usize, count: usize, out: usize, range: usize): i32 {
  let least = load<i64>(range);
  let greatest = load<i64>(range, 8);
  let found = 0;
  for (let row: usize = 0; row < count; row++) {
    if (!isValid(validity, row)) continue;
    const value = integerAt(values, width, row);
    store<i64>(out + (found++ << 3), value);
    least = min(least, value);
    greatest = max(greatest, value);
  }
  store<i64>(range, least);
  store<i64>(range, greatest, 8);
  return found;
}

/** The words are zero at first, and a bitmap has room for every key. */
export function addKeys(keys: usize, count: usize, isBitmap: bool, base: i64, words: usize, wordCount: u32): void {
  for (let row: usize = 0; row < count; row++) {
    const key = load<i64>(keys + (row << 3));
    const word = isBitmap ? words + (usize((key - base) >> 5) << 2) : bloomWord(hashOf(key), words, wordCount);
    store<u32>(word, load<u32>(word) | (isBitmap ? 1 << u32(key - base) : bloomBits(hashOf(key))));
  }
}

/** A bitmap is followed by a word of zeros, which serves every value outside it. @inline */
function mayHold(value: i64, isBitmap: bool, base: i64, words: usize, wordCount: u32): u32 {
  if (isBitmap) {
    const place = u64(value - base);
    return (load<u32>(words + (usize(min(place >> 5, u64(wordCount))) << 2)) >> u32(place)) & 1;
  }
  const hash = hashOf(value);
  return u32((bloomBits(hash) & ~load<u32>(bloomWord(hash, words, wordCount))) == 0);
}

/** @inline */
function valueAt(values: usize, width: i32, indices: usize, row: usize): i64 {
  return integerAt(values, width, indices == 0 ? row : int32At(indices, row));
}

/** Four rows at a time, for a bitmap and no nulls. Returns the number listed, of the first `count` rows, a multiple of 4. @inline */
function selectInFours(values: usize, width: i32, indices: usize, count: usize, base: i64, words: usize, wordCount: u32, out: usize): usize {
  let next = out;
  for (let row: usize = 0; row < count; row += 4) {
    const a = mayHold(valueAt(values, width, indices, row), true, base, words, wordCount);
    const b = mayHold(valueAt(values, width, indices, row + 1), true, base, words, wordCount);
    const c = mayHold(valueAt(values, width, indices, row + 2), true, base, words, wordCount);
    const d = mayHold(valueAt(values, width, indices, row + 3), true, base, words, wordCount);
    store<u32>(next, row);
    store<u32>(next + (a << 2), row + 1);
    store<u32>(next + ((a + b) << 2), row + 2);
    store<u32>(next + ((a + b + c) << 2), row + 3);
    next += (a + b + c + d) << 2;
  }
  return (next - out) >> 2;
}

/** Lists the rows that are null or may be in the set, and returns their number. With `indices`, the values are entries. */
export function selectKeys(values: usize, width: i32, indices: usize, validity: usize, count: usize, isBitmap: bool, base: i64, words: usize, wordCount: u32, out: usize): i32 {
  const fours = validity == 0 && isBitmap && width >= 4 ? count & ~3 : 0;
  let found: usize;
  // The commonest cases get loops of their own, with the tests on their arguments folded away.
  if (width == 8 && indices == 0) found = selectInFours(values, 8, 0, fours, base, words, wordCount, out);
  else if (width == 8) found = selectInFours(values, 8, indices, fours, base, words, wordCount, out);
  else found = selectInFours(values, 4, indices, fours, base, words, wordCount, out);
  for (let row = fours; row < count; row++) {
    setInt32(out, found, i32(row));
    found += mayHold(valueAt(values, width, indices, row), isBitmap, base, words, wordCount) | u32(!isValid(validity, row));
  }
  return i32(found);
}

/**
 * Writes a bitmap of the valid rows that belong to one of some shares, by their length and the bytes in their middle.
 * `middles` is scratch memory of 8 bytes a row.
 */
export function markShare(bytes: usize, offsets: usize, validity: usize, count: usize, share: u32, shares: u32, middles: usize, out: usize): void {
  // In a loop this short, the waits for memory overlap.
  for (let row: usize = 0; row < count; row++) {
    store<u64>(middles + (row << 3), load<u64>(bytes + (u32(int32At(offsets, row) + int32At(offsets + 4, row)) >> 1)));
  }
  memory.fill(out, 0, (count + 7) >> 3);
  for (let row: usize = 0; row < count; row++) {
    const length = int32At(offsets + 4, row) - int32At(offsets, row);
    const hash = hashOf(loadFirst(middles + (row << 3), length >> 1) + length);
    const isOwn = u32(u32(((hash >> 32) * u64(shares)) >> 32) == share) & u32(isValid(validity, row));
    store<u8>(out + (row >> 3), u32(load<u8>(out + (row >> 3))) | (isOwn << u32(row & 7)));
  }
}
