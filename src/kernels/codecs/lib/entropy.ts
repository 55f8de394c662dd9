// Zstandard's entropy coders (RFC 8878, section 4). Their streams are read backwards, from a position counted in bits.
import { int32At, setInt32 } from "../../shared/bytes";

/** The 57 or more bits that end at `position`, in the top of the result. @inline */
export function bitsBefore(start: usize, position: i32): u64 {
  return load<u64>(start + usize(((position + 7) >> 3) - 8)) << u64(-position & 7);
}

/** @inline */
export function topBits(bits: u64, count: u32): u32 {
  return u32((bits >> 1) >> u64(63 - count));
}

/** Where the bits of a stream that ends `end` bytes after `start` end, or -1 when the mark after them is missing. */
export function lastBit(start: usize, end: usize): i32 {
  const mark = u32(load<u8>(start + end - 1));
  return end == 0 || mark == 0 ? -1 : i32(8 * end + 23 - clz(mark));
}

// A state of an FSE table: the value that it stands for, and the way to the next state.
export const BASE = 0;
export const EXTRA_BITS = 4;
export const STATE_BITS = 5;
export const NEXT_STATE = 6;
export const STATE_SHIFT = 3;

/** Set by `readCounts`. */
export let symbolCount: u32 = 0;
export let accuracy: u32 = 0;

/** Reads a table's description into the 16-bit `counts`. Returns where it ends, or 0 when it is invalid. */
export function readCounts(at: usize, end: usize, counts: usize, maxSymbols: u32, maxAccuracy: u32): usize {
  accuracy = (u32(load<u8>(at)) & 15) + 5;
  if (accuracy > maxAccuracy) return 0;
  let position: u32 = 4;
  let symbol: u32 = 0;
  for (let left: u32 = 1 << accuracy; left > 0;) {
    if (symbol >= maxSymbols) return 0;
    const width: u32 = 32 - clz(left + 1);
    const lowMask: u32 = (1 << (width - 1)) - 1;
    const shortCodes: u32 = 2 * lowMask - left;
    let value = (load<u32>(at + (position >> 3)) >> (position & 7)) & (2 * lowMask + 1);
    position += width;
    if ((value & lowMask) < shortCodes) {
      position--;
      value &= lowMask;
    } else if (value > lowMask) value -= shortCodes;
    store<i16>(counts + 2 * symbol++, value - 1);
    left -= value == 0 ? 1 : value - 1;
    for (let zeros: u32 = value == 1 ? 3 : 0; zeros == 3; position += 2) {
      zeros = (load<u32>(at + (position >> 3)) >> (position & 7)) & 3;
      if (symbol + zeros > maxSymbols) return 0;
      for (let i: u32 = 0; i < zeros; i++) store<i16>(counts + 2 * symbol++, 0);
    }
  }
  symbolCount = symbol;
  at += (position + 7) >> 3;
  return at > end ? 0 : at;
}

/** Builds a table whose states have their symbol as their base. `counts` add up to 2^`log`, and are overwritten. */
export function buildStates(table: usize, counts: usize, symbols: u32, log: u32): void {
  const size: u32 = 1 << log;
  let rare = size;
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    if (load<i16>(counts + 2 * symbol) == -1) store<u32>(table + (--rare << STATE_SHIFT), symbol, BASE);
  }
  for (let symbol: u32 = 0, state: u32 = 0; symbol < symbols; symbol++) {
    const count = i32(load<i16>(counts + 2 * symbol));
    if (count == -1) store<i16>(counts + 2 * symbol, 1);
    for (let i = 0; i < count; i++) {
      store<u32>(table + (state << STATE_SHIFT), symbol, BASE);
      do state = (state + (size >> 1) + (size >> 3) + 3) & (size - 1);
      while (state >= rare);
    }
  }
  for (let entry = table; entry < table + (size << STATE_SHIFT); entry += 1 << STATE_SHIFT) {
    const count = counts + 2 * load<u32>(entry, BASE);
    const rank = u32(load<u16>(count));
    const bits = log - (31 - clz(rank));
    store<u16>(count, rank + 1);
    store<u8>(entry, bits, STATE_BITS);
    store<u16>(entry, (rank << bits) - size, NEXT_STATE);
  }
}

const CODE_BITS: u32 = 11;

/** Huffman weights that are themselves FSE-coded. Returns their number, or 0. */
function decodeWeights(at: usize, end: usize, weights: usize, scratch: usize): u32 {
  const table = scratch + 512;
  const start = readCounts(at, end, scratch, CODE_BITS + 2, 6);
  if (start == 0) return 0;
  buildStates(table, scratch, symbolCount, accuracy);
  let position = lastBit(start, end - start);
  let state = topBits(bitsBefore(start, position), accuracy);
  let other = topBits(bitsBefore(start, position - accuracy), accuracy);
  position -= 2 * accuracy;
  for (let count: u32 = 0; count < 254 && position >= 0;) {
    const entry = table + (state << STATE_SHIFT);
    const bits = u32(load<u8>(entry, STATE_BITS));
    store<u8>(weights + count++, load<u32>(entry, BASE));
    state = other;
    other = u32(load<u16>(entry, NEXT_STATE)) + topBits(bitsBefore(start, position), bits);
    position -= bits;
    if (position >= 0) continue;
    store<u8>(weights + count, load<u32>(table + (state << STATE_SHIFT), BASE));
    return count + 1;
  }
  return 0;
}

/**
 * Reads a Huffman tree into `table`, which gives for the next 11 bits a code's length and its byte. `scratch` has
 * 2 KiB. Returns where the description ends, or 0 when it is invalid.
 */
export function readHuffmanTree(at: usize, end: usize, table: usize, scratch: usize): usize {
  const weights = scratch + 1024;
  const header = u32(load<u8>(at++));
  let count = header - 127;
  const next = at + (header < 128 ? header : (count + 1) >> 1);
  if (next > end) return 0;
  if (header < 128) count = decodeWeights(at, next, weights, scratch);
  else for (let i: u32 = 0; i < count; i++) store<u8>(weights + i, (u32(load<u8>(at + (i >> 1))) >> (~i & 1) * 4) & 15);

  let total: u32 = 0;
  for (let i: u32 = 0; i < count; i++) total += (u32(1) << u32(load<u8>(weights + i))) >> 1;
  const longest: u32 = 32 - clz(total);
  const rest = (u32(1) << longest) - total;
  if (total == 0 || longest > CODE_BITS || popcnt(rest) != 1) return 0;
  store<u8>(weights + count++, 32 - clz(rest));
  // The table has the lightest symbols first. These are the places where each weight's go on.
  const places = scratch;
  memory.fill(places, 0, 4 * (CODE_BITS + 2));
  const spare = CODE_BITS - longest;
  for (let symbol: u32 = 0; symbol < count; symbol++) {
    const weight = u32(load<u8>(weights + symbol));
    setInt32(places, weight + 1, int32At(places, weight + 1) + (((1 << weight) & ~1) << spare));
  }
  for (let weight: u32 = 1; weight <= longest; weight++) setInt32(places, weight, int32At(places, weight) + int32At(places, weight - 1));
  for (let symbol: u32 = 0; symbol < count; symbol++) {
    const weight = u32(load<u8>(weights + symbol));
    const entry = u16((longest + 1 - weight) | (symbol << 8));
    let at = table + int32At(places, weight);
    const last = at + (((1 << weight) & ~1) << spare);
    setInt32(places, weight, i32(last - table));
    for (; at + 16 <= last; at += 16) v128.store(at, i16x8.splat(entry));
    for (; at < last; at += 2) store<u16>(at, entry);
  }
  return next;
}

/** @inline */
function decodeByte(bits: u64, table: usize, out: usize): u64 {
  const entry = load<u16>(table + (usize(bits >> (64 - CODE_BITS)) << 1));
  store<u8>(out, u32(entry) >> 8);
  return bits << u64(entry);
}

/** Decodes five bytes, and returns the new position. A set bit below the others counts how far they move. @inline */
function decodeFive(start: usize, position: i32, table: usize, out: usize): i32 {
  const rounded = (position + 7) & ~7;
  let bits = (load<u64>(start + usize((rounded >> 3) - 8)) | 1) << u64(rounded - position);
  bits = decodeByte(decodeByte(decodeByte(bits, table, out), table, out + 1), table, out + 2);
  bits = decodeByte(decodeByte(bits, table, out + 3), table, out + 4);
  return rounded - i32(ctz(bits));
}

/** Decodes up to `outEnd`, and tells whether that used up the stream that begins `first` bytes after `start`. */
function finishStream(start: usize, first: usize, position: i32, table: usize, out: usize, outEnd: usize): bool {
  for (; out < outEnd && position >= 0; out++) {
    const entry = u32(load<u16>(table + (topBits(bitsBefore(start, position), CODE_BITS) << 1)));
    store<u8>(out, entry >> 8);
    position -= entry & 0xff;
  }
  return out == outEnd && position == i32(8 * first);
}

export function decodeOneStream(start: usize, size: usize, table: usize, out: usize, count: usize): bool {
  return finishStream(start, 0, lastBit(start, size), table, out, out + count);
}

export function decodeFourStreams(start: usize, size: usize, table: usize, out: usize, count: usize): bool {
  const second: usize = 6 + usize(load<u16>(start));
  const third = second + usize(load<u16>(start, 2));
  const fourth = third + usize(load<u16>(start, 4));
  const share = (count + 3) >> 2;
  if (fourth >= size || share * 3 > count) return false;
  let a = lastBit(start, second);
  let b = lastBit(start, third);
  let c = lastBit(start, fourth);
  let d = lastBit(start, size);
  let at = out;
  // Four independent chains of look-ups keep the processor busy.
  for (const last = out + count - 3 * share; at + 5 <= last && (a | b | c | d) >= 0; at += 5) {
    a = decodeFive(start, a, table, at);
    b = decodeFive(start, b, table, at + share);
    c = decodeFive(start, c, table, at + 2 * share);
    d = decodeFive(start, d, table, at + 3 * share);
  }
  return (
    finishStream(start, 6, a, table, at, out + share) &&
    finishStream(start, second, b, table, at + share, out + 2 * share) &&
    finishStream(start, third, c, table, at + 2 * share, out + 3 * share) &&
    finishStream(start, fourth, d, table, at + 3 * share, out + count)
  );
}
