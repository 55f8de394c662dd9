// Searches rows for a needle, which is `size` bytes at an address. A test of rows writes a byte for each.
import { copyPadded, int32At, setInt32 } from "../shared/bytes";
import { countValidCharacters } from "../shared/characters";
import { STREAMS, topBits } from "../shared/ranks";

/** @inline */
function equalBytes(a: usize, b: usize, size: usize): bool {
  for (let at: usize = 0; at < size; at += 16) {
    const different = i8x16.bitmask(i8x16.eq(v128.load(a + at), v128.load(b + at))) ^ 0xffff;
    if (different != 0) return at + ctz(different) >= size;
  }
  return true;
}

/** For each of 16 places, whether a needle that started there would have its first and its last byte. @inline */
function hasEnds(at: usize, size: usize, first: v128, last: v128): v128 {
  return v128.and(i8x16.eq(v128.load(at), first), i8x16.eq(v128.load(at + size - 1), last));
}

/** The position of the needle's first occurrence, or -1. */
export function find(bytes: usize, start: usize, end: usize, needle: usize, size: usize): i32 {
  if (start + size > end) return -1;
  if (size == 0) return <i32>start;
  const first = v128.load8_splat(needle);
  const last = v128.load8_splat(needle + size - 1);
  for (let at = start; at + size <= end; at += 64) {
    const a = hasEnds(bytes + at, size, first, last);
    const b = hasEnds(bytes + at + 16, size, first, last);
    const c = hasEnds(bytes + at + 32, size, first, last);
    const d = hasEnds(bytes + at + 48, size, first, last);
    if (!v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)))) continue;
    for (let candidates = topBits(a, b, c, d); candidates != 0; candidates &= candidates - 1) {
      const found = at + usize(ctz(candidates));
      if (found + size > end) return -1;
      if (equalBytes(bytes + found, needle, size)) return <i32>found;
    }
  }
  return -1;
}

/** One search runs on through all the rows that lack the needle. */
export function rowsContaining(bytes: usize, offsets: usize, count: usize, needle: usize, size: usize, out: usize): void {
  const last = int32At(offsets, count);
  let found: u32 = find(bytes, int32At(offsets, 0), last, needle, size);
  for (let row: usize = 0; row < count; row++) {
    const end = <u32>int32At(offsets + 4, row);
    store<u8>(out + row, <u64>found + size <= end);
    if (found < end) found = find(bytes, end, last, needle, size);
  }
}

/** In valid UTF-8, the character at which each row first has the needle, counted from 1, or 0. */
export function firstPositions(bytes: usize, offsets: usize, count: usize, needle: usize, size: usize, out: usize): void {
  const last = int32At(offsets, count);
  let found: u32 = find(bytes, int32At(offsets, 0), last, needle, size);
  for (let row: usize = 0; row < count; row++) {
    const end = <u32>int32At(offsets + 4, row);
    setInt32(out, row, <u64>found + size <= end ? 1 + countValidCharacters(bytes + int32At(offsets, row), bytes + found) : 0);
    if (found < end) found = find(bytes, end, last, needle, size);
  }
}

/** A bit for each of 32 bytes that is the one in all of `byte`. @inline */
function equalBits(at: usize, byte: v128): u32 {
  return i8x16.bitmask(i8x16.eq(v128.load(at), byte)) | (i8x16.bitmask(i8x16.eq(v128.load(at, 16), byte)) << 16);
}

/** Writes a start and an end for each occurrence, from the left and apart, and the offsets of each row's among them. */
export function findAll(bytes: usize, offsets: usize, count: usize, needle: usize, size: usize, lists: usize, spans: usize): void {
  const first = v128.load8_splat(needle);
  const last = v128.load8_splat(needle + size - 1);
  let matches: usize = 0;
  setInt32(lists, 0, 0);
  for (let row: usize = 0; row < count; row++) {
    let start = <usize>int32At(offsets, row);
    const end = <usize>int32At(offsets + 4, row);
    for (let at = start; at + size <= end; at += 32) {
      for (let candidates = equalBits(bytes + at, first) & equalBits(bytes + at + size - 1, last); candidates != 0; candidates &= candidates - 1) {
        const found = at + ctz(candidates);
        if (found + size > end) break;
        if (size > 1 && (found < start || !equalBytes(bytes + found, needle, size))) continue;
        start = found + size;
        store<u32>(spans + (matches << 3), found);
        store<u32>(spans + (matches++ << 3), start, 4);
      }
    }
    setInt32(lists + 4, row, <i32>matches);
  }
}

export function rowsWithAffix(bytes: usize, offsets: usize, count: usize, needle: usize, size: usize, atEnd: bool, out: usize): void {
  for (let row: usize = 0; row < count; row++) {
    const start = <usize>int32At(offsets, row);
    const end = <usize>int32At(offsets + 4, row);
    store<u8>(out + row, end - start >= size && equalBytes(bytes + (atEnd ? end - size : start), needle, size));
  }
}

/** A bit for each of 64 bytes, or of those before `end`, that is the one in all of `byte`. @inline */
function equalBitsBefore(at: usize, end: usize, byte: v128): u64 {
  const bits = <u64>equalBits(at, byte) | (<u64>equalBits(at + 32, byte) << 32);
  return bits & (~(<u64>0) >> <u64>(64 - min(end - at, 64)));
}

/** @inline */
function countInBlock(at: usize, byte: v128): u64 {
  return popcnt(equalBits(at, byte)) + popcnt(equalBits(at + 32, byte));
}

/** @inline */
function countEqual(at: usize, end: usize, byte: v128): i32 {
  let total: u64 = 0;
  for (; at + 64 < end; at += 64) total += countInBlock(at, byte);
  return <i32>(at < end ? total + popcnt(equalBitsBefore(at, end, byte)) : total);
}

export function countByte(bytes: usize, start: usize, end: usize, byte: i32): i32 {
  const sought = i8x16.splat(<i8>byte);
  const part = ((end - start) / STREAMS) & ~63;
  let total: u64 = 0;
  for (let at = bytes + start, last = at + part; at < last; at += 64) {
    total += countInBlock(at, sought) + countInBlock(at + part, sought);
    total += countInBlock(at + 2 * part, sought) + countInBlock(at + 3 * part, sought);
  }
  return i32(total) + countEqual(bytes + start + STREAMS * part, bytes + end, sought);
}

/** Into how many parts a byte cuts each row. */
export function countParts(bytes: usize, offsets: usize, count: usize, byte: i32, out: usize): void {
  const sought = i8x16.splat(<i8>byte);
  for (let row: usize = 0; row < count; row++) {
    setInt32(out, row, 1 + countEqual(bytes + int32At(offsets, row), bytes + int32At(offsets + 4, row), sought));
  }
}

/** `splitRows` for a needle of one byte. */
function splitAtByte(bytes: usize, offsets: usize, count: usize, byte: v128, lists: usize, parts: usize, out: usize): void {
  let part = parts;
  let total: usize = 0;
  for (let row: usize = 0; row < count; row++) {
    let start = bytes + int32At(offsets, row);
    const end = bytes + int32At(offsets + 4, row);
    for (let at = start; at < end; at += 64) {
      for (let bits = equalBitsBefore(at, end, byte); bits != 0; bits &= bits - 1) {
        const length = at + <usize>ctz(bits) - start;
        v128.store(out + total, v128.load(start));
        v128.store(out + total, v128.load(start, 16), 16);
        if (length > 32) copyPadded(out + total, start, length);
        total += length;
        start += length + 1;
        part += 4;
        store<usize>(part, total);
      }
    }
    copyPadded(out + total, start, end - start);
    total += end - start;
    part += 4;
    store<usize>(part, total);
    setInt32(lists + 4, row, <i32>((part - parts) >> 2));
  }
}

/** Cuts at each occurrence of a needle that is not empty. Writes the offsets of the lists and of their parts, and the parts' bytes. */
export function splitRows(bytes: usize, offsets: usize, count: usize, needle: usize, size: usize, lists: usize, parts: usize, out: usize): void {
  const first = v128.load8_splat(needle);
  let items: usize = 0;
  let total: usize = 0;
  setInt32(lists, 0, 0);
  setInt32(parts, 0, 0);
  if (size == 1) {
    splitAtByte(bytes, offsets, count, first, lists, parts, out);
    return;
  }
  for (let row: usize = 0; row < count; row++) {
    let start = bytes + int32At(offsets, row);
    const end = bytes + int32At(offsets + 4, row);
    for (let at = start; at < end; at += 32) {
      for (let candidates = equalBits(at, first); candidates != 0; candidates &= candidates - 1) {
        const found = at + ctz(candidates);
        if (size > end - min(found, end)) break;
        if (found < start || !equalBytes(found, needle, size)) continue;
        copyPadded(out + total, start, found - start);
        total += found - start;
        setInt32(parts, ++items, <i32>total);
        start = found + size;
      }
    }
    copyPadded(out + total, start, end - start);
    total += end - start;
    setInt32(parts, ++items, <i32>total);
    setInt32(lists + 4, row, <i32>items);
  }
}

/** Whether the parts from `part` up to `last` follow each other, apart, between `start` and `end`. @inline */
function hasInOrder(bytes: usize, start: usize, end: usize, parts: usize, bounds: usize, part: usize, last: usize): bool {
  for (; part < last; part++) {
    const size = int32At(bounds, part + 1) - int32At(bounds, part);
    const found = find(bytes, start, end, parts + int32At(bounds, part), size);
    if (found < 0) return false;
    start = found + size;
  }
  return true;
}

/**
 * Tests rows against at least two parts with anything between them. The first part starts the row and the last ends it,
 * and either may be empty. `bounds` has the offsets of the parts.
 */
export function rowsWithParts(bytes: usize, offsets: usize, count: usize, parts: usize, bounds: usize, partCount: usize, out: usize): void {
  const last = partCount - 1;
  const headSize = <usize>int32At(bounds, 1);
  const tail = parts + int32At(bounds, last);
  const tailSize = <usize>(int32At(bounds, partCount) - int32At(bounds, last));
  // One search for an inner part rules out most rows.
  if (last > 1) rowsContaining(bytes, offsets, count, parts + headSize, int32At(bounds, 2) - headSize, out);
  for (let row: usize = 0; row < count; row++) {
    if (last > 1 && load<u8>(out + row) == 0) continue;
    const start = <usize>int32At(offsets, row);
    const end = <usize>int32At(offsets + 4, row);
    const isFramed =
      end - start >= headSize + tailSize &&
      equalBytes(bytes + start, parts, headSize) &&
      equalBytes(bytes + end - tailSize, tail, tailSize);
    store<u8>(out + row, isFramed && hasInOrder(bytes, start + headSize, end - tailSize, parts, bounds, 1, last));
  }
}
