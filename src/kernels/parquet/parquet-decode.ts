// Parquet's encodings, read. The input is not trusted: nothing is written outside the room that the caller gives.
// A reader of byte arrays puts them in `bytes`, which has `room` bytes, from the offset that `offsets` points at. It
// returns how many arrays fitted, or -1 for bad input.
import { copyPadded, int32At, isValid, setInt32 } from "../shared/bytes";
import { readVarint, varintEnd } from "../shared/varint";

// The places of a cursor's words. Those from RUN_LEFT on belong to the run that is being read.
export const AT = 0;
export const END = 4;
export const RUN_LEFT = 8;
const RUN_VALUE = 12;
const RUN_BIT = 16;
/** Four vectors for unpacking it. */
const LANES = 20;
export const CURSOR_WORDS = LANES / 4 + 16;
const REPEATED: u32 = 8;

/** The `width` bits, at most 32, that start `bit` bits after `at`. @inline */
function unpack(at: usize, bit: u64, width: u32): u32 {
  return u32((load<u64>(at + usize(bit >> 3)) >> (bit & 7)) & ((u64(1) << u64(width)) - 1));
}

/** With up to 7 bits before it, a value of this width lies in four bytes. */
const LANE_WIDTH: u32 = 25;

/** For values that start at these bits, the four bytes of each. @inline */
function laneBytes(bits: v128): v128 {
  return i32x4.add(i32x4.mul(i32x4.shr_u(bits, 3), i32x4.splat(0x01010101)), i32x4.splat(0x03020100));
}

/** The factors that move those values to the top of their lanes: powers of two, made as floats. @inline */
function laneFactors(bits: v128, width: u32): v128 {
  const shifts = i32x4.sub(i32x4.splat(32 - width), v128.and(bits, i32x4.splat(7)));
  return i32x4.trunc_sat_f32x4_u(i32x4.shl(i32x4.add(shifts, i32x4.splat(127)), 23));
}

/** Unpacks eight values from each `width` bytes, and tells whether one reaches `limit`. */
function unpackEights(cursor: usize, at: usize, bit: u32, width: u32, out: usize, last: usize, limit: u32): bool {
  const steps = i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(width));
  const middle = usize(bit + 4 * width) >> 3;
  const lowBits = i32x4.add(steps, i32x4.splat(bit));
  const highBits = i32x4.add(steps, i32x4.splat((bit + 4 * width) & 7));
  // Unless these go through memory, V8 computes them again in each round of the loop.
  v128.store(cursor, laneBytes(lowBits), LANES);
  v128.store(cursor, laneBytes(highBits), LANES + 16);
  v128.store(cursor, laneFactors(lowBits, width), LANES + 32);
  v128.store(cursor, laneFactors(highBits, width), LANES + 48);
  const lowBytes = v128.load(cursor, LANES);
  const highBytes = v128.load(cursor, LANES + 16);
  const lowFactors = v128.load(cursor, LANES + 32);
  const highFactors = v128.load(cursor, LANES + 48);
  let largest = i32x4.splat(0);
  for (; out < last; out += 32, at += width) {
    const low = i32x4.shr_u(i32x4.mul(i8x16.swizzle(v128.load(at), lowBytes), lowFactors), 32 - width);
    const high = i32x4.shr_u(i32x4.mul(i8x16.swizzle(v128.load(at + middle), highBytes), highFactors), 32 - width);
    v128.store(out, low);
    v128.store(out, high, 16);
    largest = i32x4.max_u(largest, i32x4.max_u(low, high));
  }
  return v128.any_true(i32x4.ge_u(largest, i32x4.splat(limit)));
}

/** @inline */
function runs<T>(cursor: usize, width: u32, count: u32, out: usize, limit: u32): bool {
  const end = load<usize>(cursor, END);
  let at = load<usize>(cursor, AT);
  let left = load<u32>(cursor, RUN_LEFT);
  let value = load<u32>(cursor, RUN_VALUE);
  let bit = load<u32>(cursor, RUN_BIT);
  let outside: u32 = 0;
  while (count > 0) {
    if (left == 0) {
      const header = u32(readVarint(at));
      at = varintEnd;
      bit = (header & 1) == 0 ? REPEATED : 0;
      left = bit == REPEATED ? header >> 1 : min<u32>(header >> 1, 1 << 28) << 3;
      if (bit == REPEATED) {
        value = unpack(at, 0, (width + 7) & ~7);
        at += (width + 7) >> 3;
      }
      if (at > end) return false;
      continue;
    }
    const step = min(left, count);
    const last = out + step * sizeof<T>();
    if (bit == REPEATED) {
      outside |= u32(value >= limit);
      for (const fill = v128.splat<T>(value as T); out < last; out += 16) v128.store(out, fill);
    } else {
      const lastBit = u64(bit) + u64(step) * u64(width);
      if ((lastBit + 7) >> 3 > u64(end - at)) return false;
      if (sizeof<T>() == 1 && width == 1 && limit > 1) {
        for (let from = at; out < last; out += 8, from++) {
          const spread = u64((u32(load<u16>(from)) >> bit) & 0xff) * 0x0101010101010101;
          store<u64>(out, (((spread & 0x8040201008040201) + 0x7f7f7f7f7f7f7f7f) >> 7) & 0x0101010101010101);
        }
      } else {
        let from = u64(bit);
        if (sizeof<T>() == 4 && width - 1 < LANE_WIDTH) {
          outside |= u32(unpackEights(cursor, at, bit, width, out, out + ((step & ~7) << 2), limit));
          out += (step & ~7) << 2;
          from += u64(step & ~7) * u64(width);
        }
        for (; out < last; out += sizeof<T>(), from += u64(width)) {
          const packed = unpack(at, from, width);
          outside |= u32(packed >= limit);
          store<T>(out, packed as T);
        }
      }
      at += usize(lastBit >> 3);
      bit = u32(lastBit & 7);
    }
    out = last;
    left -= step;
    count -= step;
  }
  store<usize>(cursor, at, AT);
  store<u32>(cursor, left, RUN_LEFT);
  store<u32>(cursor, value, RUN_VALUE);
  store<u32>(cursor, bit, RUN_BIT);
  return outside == 0;
}

/** Reads `count` values of the hybrid of repeated and bit-packed runs. False unless all are there and below `limit`. */
export function readRunBytes(cursor: usize, width: u32, count: u32, out: usize, limit: u32): bool {
  return runs<u8>(cursor, width, count, out, limit);
}

/** As `readRunBytes`, into 32-bit integers. */
export function readRunIndices(cursor: usize, width: u32, count: u32, out: usize, limit: u32): bool {
  return runs<u32>(cursor, width, count, out, limit);
}

/** @inline */
function equalBits(levels: usize, left: usize, level: v128): u32 {
  const bits = u32(i8x16.bitmask(i8x16.eq(v128.load(levels), level)));
  return left >= 16 ? bits : bits & ((1 << left) - 1);
}

export function countLevel(levels: usize, count: usize, level: u8): u32 {
  let found: u32 = 0;
  for (let i: usize = 0; i < count; i += 16) found += popcnt(equalBits(levels + i, count - i, i8x16.splat(level)));
  return found;
}

/** How many of the `count` entries belong to the first `rows` rows. */
export function entriesOfRows(repetitions: usize, count: usize, rows: u32): usize {
  for (let i: usize = 0; i < count; i += 16) {
    let starts = equalBits(repetitions + i, count - i, i8x16.splat(0));
    if (popcnt(starts) > rows) {
      for (; rows > 0; rows--) starts &= starts - 1;
      return i + ctz(starts);
    }
    rows -= popcnt(starts);
  }
  return count;
}

export function levelBitmap(levels: usize, count: usize, level: u8, out: usize): void {
  for (let i: usize = 0; i < count; i += 16) store<u16>(out + (i >> 3), equalBits(levels + i, 16, i8x16.splat(level)));
}

/** @inline */
function spread<T>(values: usize, validity: usize, count: usize, out: usize): void {
  for (let row: usize = 0; row < count; row++) {
    store<T>(out + row * sizeof<T>(), load<T>(values));
    values += ((u32(load<u8>(validity + (row >> 3))) >> (row & 7)) & 1) * sizeof<T>();
  }
}

/** Gives each of `count` rows the next value, and moves on to another after each row that is valid. */
export function spreadValues(values: usize, width: u32, validity: usize, count: usize, out: usize): void {
  if (width == 4) spread<u32>(values, validity, count, out);
  else if (width == 8) spread<u64>(values, validity, count, out);
  else spread<u8>(values, validity, count, out);
}

/** Gives each valid one of `count` rows the next index, and the others `nullIndex`. */
export function spreadIndices(indices: usize, validity: usize, count: usize, nullIndex: i32, out: usize): void {
  const nulls = i32x4.splat(nullIndex);
  for (let row: usize = 0; row < count; row += 4) {
    const bits = (u32(load<u8>(validity + (row >> 3))) >> u32(row & 4)) & 15;
    // A byte for each of four rows: 1 if it is valid, and then how many valid rows come before it.
    const valid = (bits * 0x204081) & 0x01010101;
    const before = valid * 0x01010100;
    const starts = i8x16.shuffle(i32x4.splat(before << 2), nulls, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3);
    const next = i8x16.swizzle(v128.load(indices), v128.or(starts, i32x4.splat(0x03020100)));
    const isNull = i32x4.eq(v128.and(i32x4.splat(bits), i32x4(1, 2, 4, 8)), i32x4.splat(0));
    v128.store(out + (row << 2), v128.bitselect(nulls, next, isNull));
    indices += popcnt(bits) << 2;
  }
}

export function plainBytes(cursor: usize, count: u32, offsets: usize, bytes: usize, room: usize): i32 {
  const end = load<usize>(cursor, END);
  let at = load<usize>(cursor, AT);
  let used = load<usize>(offsets);
  let done: u32 = 0;
  for (; done < count; done++) {
    const length = load<usize>(at);
    if (u64(at) + u64(length) + 4 > u64(end)) return -1;
    if (length > room - used) break;
    // Most values take no more than this, and a loop that ends at random would cost more than the copy.
    const out = bytes + used;
    v128.store(out, v128.load(at, 4));
    v128.store(out, v128.load(at, 20), 16);
    v128.store(out, v128.load(at, 36), 32);
    v128.store(out, v128.load(at, 52), 48);
    if (length > 64) copyPadded(out + 64, at + 68, length - 64);
    at += 4 + length;
    used += length;
    store<usize>(offsets + (done << 2), used, 4);
  }
  store<usize>(cursor, at, AT);
  return done;
}

export function dictionaryBytes(
  entryOffsets: usize,
  entryBytes: usize,
  indices: usize,
  count: u32,
  offsets: usize,
  bytes: usize,
  room: usize,
): i32 {
  let used = load<usize>(offsets);
  for (let done: u32 = 0; done < count; done++) {
    const entry = entryOffsets + (int32At(indices, done) << 2);
    const length = load<usize>(entry, 4) - load<usize>(entry);
    if (length > room - used) return done;
    const from = entryBytes + load<usize>(entry);
    v128.store(bytes + used, v128.load(from));
    if (length > 16) copyPadded(bytes + used + 16, from + 16, length - 16);
    used += length;
    setInt32(offsets, done + 1, used);
  }
  return count;
}

/** The caller has checked the lengths. `prefixes` may be 0; else `previous` has room for the longest value. */
export function suffixedBytes(
  cursor: usize,
  prefixes: usize,
  suffixes: usize,
  previous: usize,
  count: u32,
  offsets: usize,
  bytes: usize,
  room: usize,
): i32 {
  let at = load<usize>(cursor, AT);
  let used = load<usize>(offsets);
  let done: u32 = 0;
  for (; done < count; done++) {
    const prefix: usize = prefixes == 0 ? 0 : int32At(prefixes, done);
    const suffix = usize(int32At(suffixes, done));
    if (prefix + suffix > room - used) break;
    if (prefixes != 0) copyPadded(previous + prefix, at, suffix);
    copyPadded(bytes + used, prefixes == 0 ? at : previous, prefix + suffix);
    at += suffix;
    used += prefix + suffix;
    setInt32(offsets, done + 1, used);
  }
  store<usize>(cursor, at, AT);
  return done;
}

/** @inline */
function readSigned(at: usize): u64 {
  const folded = readVarint(at);
  return (folded >> 1) ^ (0 - (folded & 1));
}

/** The number of values that `readDeltas` will write. */
export function deltaCount(cursor: usize): f64 {
  readVarint(load<usize>(cursor, AT));
  readVarint(varintEnd);
  return f64(readVarint(varintEnd));
}

export function readDeltas(cursor: usize, width: u32, out: usize): bool {
  const end = load<usize>(cursor, END);
  const blockSize = u32(readVarint(load<usize>(cursor, AT)));
  const miniblocks = u32(readVarint(varintEnd));
  let left = u32(readVarint(varintEnd));
  let value = readSigned(varintEnd);
  let at = varintEnd;
  if (left > 0) {
    store<u64>(out, value);
    left--;
  }
  if (left > 0 && (miniblocks == 0 || blockSize / miniblocks < 8)) return false;
  while (left > 0) {
    const smallest = readSigned(at);
    const widths = varintEnd;
    if (widths > end || miniblocks > end - widths) return false;
    at = widths + miniblocks;
    for (let index: u32 = 0; index < miniblocks && left > 0; index++) {
      const bits = u32(load<u8>(widths + index));
      const step = min(left, blockSize / miniblocks);
      if (bits > 64 || (u64(step) * u64(bits) + 7) >> 3 > u64(end - at)) return false;
      for (let i: u32 = 0, bit: u64 = 0; i < step; i++, bit += u64(bits)) {
        value += smallest + u64(unpack(at, bit, min<u32>(bits, 32)));
        if (bits > 32) value += u64(unpack(at, bit + 32, bits - 32)) << 32;
        out += width;
        store<u64>(out, value);
      }
      // Some writers do not fill up the last miniblock of a page.
      at += usize(min((u64(blockSize / miniblocks) * u64(bits)) >> 3, u64(end - at)));
      left -= step;
    }
  }
  store<usize>(cursor, at, AT);
  return at <= end;
}

/** Undoes BYTE_STREAM_SPLIT. */
export function joinStreams(streams: usize, width: usize, count: usize, out: usize): void {
  for (let stream: usize = 0; stream < width; stream++) {
    for (let i: usize = 0; i < count; i++) store<u8>(out + i * width + stream, load<u8>(streams++));
  }
}

/** False if one takes more than 128 bits. */
export function bigEndianDecimals(offsets: usize, bytes: usize, validity: usize, count: usize, out: usize): bool {
  for (let row: usize = 0; row < count; row++, out += 16) {
    if (!isValid(validity, row)) continue;
    const end = bytes + int32At(offsets, row + 1);
    let at = bytes + int32At(offsets, row);
    let high: i64 = at < end ? i64(load<i8>(at)) >> 7 : 0;
    let low = u64(high);
    for (; at < end; at++) {
      if ((high << 8) >> 8 != high) return false;
      high = (high << 8) | i64(low >> 56);
      low = (low << 8) | u64(load<u8>(at));
    }
    store<u64>(out, low);
    store<i64>(out, high, 8);
  }
  return true;
}
