// Deflate decompression (RFC 1951), twice as fast as the zlib in Node and with no copy. It reads on past the input's end
// without a check, and takes a step back if that proves to have needed more. So it can stop anywhere, and go on later.
import { copyPadded } from "../shared/bytes";
import { copyMatch } from "../shared/lz77";
import { buildCode, DISTANCE_CODE, END_OF_BLOCK, LENGTH_CODE, LITERAL, LITERAL_CODE, NOT_IN_TABLE, searchCode, TABLE, UNUSUAL, VALUE_SHIFT } from "./lib/prefix-codes";

// What `inflate` returns.
export const NEEDS_INPUT: i32 = 0;
export const NEEDS_ROOM: i32 = 1;
export const FINISHED: i32 = 2;
export const DAMAGED: i32 = 3;
const GOES_ON: i32 = 4;

// The workspace starts with these words, which are all 0 at the start of a stream, but for the first two.
/** The next bit of the input. */
export const POSITION: usize = 0;
/** The address of the next byte of the output. */
export const WRITTEN: usize = 4;
const BLOCK: usize = 8;
const IS_LAST: usize = 12;
const STORED_LEFT: usize = 16;
export const STATE_BYTES: usize = 20;

const LITERAL_BITS: u32 = 11;
const DISTANCE_BITS: u32 = 9;
const LENGTH_BITS: u32 = 7;
const LENGTHS: usize = 32;
const LITERALS: usize = LENGTHS + 512;
const DISTANCES: usize = LITERALS + TABLE + (4 << LITERAL_BITS);
export const WORK_BYTES: usize = DISTANCES + TABLE + (4 << DISTANCE_BITS);
/** It may read this far past the input, and write this far past the room. */
export const OVERRUN: usize = 1024;

// What comes next.
const HEADER: u32 = 0;
const STORED: u32 = 1;
const CODED: u32 = 2;

/** At least 57 bits. @inline */
function bitsAt(input: usize, position: u32): u64 {
  return load<u64>(input + (position >> 3)) >> u64(position & 7);
}

/** @inline */
function entryAt(code: usize, bits: u64, indexBits: u32): u32 {
  return load<u32>(code + ((u32(bits) & ((1 << indexBits) - 1)) << 2), TABLE);
}

/** An entry's value with its extra bits. @inline */
function valueOf(entry: u32, bits: u64): u32 {
  return (entry >> VALUE_SHIFT) + ((u32(bits) & ((1 << entry) - 1)) >> (entry >> 8));
}

function buildCodes(work: usize, literals: u32, distances: u32): bool {
  const lengths = work + LENGTHS;
  return (
    load<u8>(lengths, 256) != 0 &&
    buildCode(work + LITERALS, LITERAL_CODE, lengths, literals, LITERAL_BITS) &&
    buildCode(work + DISTANCES, DISTANCE_CODE, lengths + literals, distances, DISTANCE_BITS)
  );
}

function buildFixedCodes(work: usize): void {
  memory.fill(work + LENGTHS, 8, 288);
  memory.fill(work + LENGTHS + 144, 9, 112);
  memory.fill(work + LENGTHS + 256, 7, 24);
  memory.fill(work + LENGTHS + 288, 5, 32);
  buildCodes(work, 288, 32);
}

/** The length code's symbols come in this order: 16, 17, 18, 0, and then 8, 7, 9, 6 and so on outwards. @inline */
function lengthSymbol(index: u32): u32 {
  if (index < 4) return index == 3 ? 0 : 16 + index;
  return (index & 1) == 0 ? 6 + (index >> 1) : 9 - (index >> 1);
}

/** Reads a block's own codes. Returns where they end, or the complement of where they prove wrong. */
function readCodes(input: usize, position: u32, work: usize): i32 {
  const counts = u32(bitsAt(input, position));
  const literals: u32 = 257 + (counts & 31);
  const distances: u32 = 1 + ((counts >> 5) & 31);
  const lengths = work + LENGTHS;
  position += 14;
  if (literals > 286 || distances > 30) return ~position;
  memory.fill(lengths, 0, 19);
  for (let index: u32 = 0; index < 4 + ((counts >> 10) & 15); index++, position += 3) {
    store<u8>(lengths + lengthSymbol(index), u32(bitsAt(input, position)) & 7);
  }
  if (!buildCode(work + LITERALS, LENGTH_CODE, lengths, 19, LENGTH_BITS)) return ~position;
  for (let done: u32 = 0; done < literals + distances;) {
    const entry = entryAt(work + LITERALS, bitsAt(input, position), LENGTH_BITS);
    const symbol = entry >> VALUE_SHIFT;
    position += entry & 63;
    if (symbol < 16) {
      store<u8>(lengths + done++, symbol);
      continue;
    }
    const extra: u32 = symbol == 18 ? 7 : symbol - 14;
    const times = (u32(bitsAt(input, position)) & ((1 << extra) - 1)) + (symbol == 18 ? 11 : 3);
    position += extra;
    if (done + times > literals + distances || (symbol == 16 && done == 0)) return ~position;
    memory.fill(lengths + done, symbol == 16 ? load<u8>(lengths + done - 1) : 0, times);
    done += times;
  }
  return buildCodes(work, literals, distances) ? position : ~position;
}

function readHeader(input: usize, end: u32, work: usize): i32 {
  let position = load<i32>(work, POSITION);
  const header = u32(bitsAt(input, position));
  const kind = (header >> 1) & 3;
  position += 3;
  if (kind == 0) {
    position = ((position + 7) & ~7) + 32;
    const sizes = load<u32>(input + (position >> 3) - 4);
    store<u32>(work, sizes & 0xffff, STORED_LEFT);
    if ((sizes & 0xffff) != ~sizes >> 16) position = ~position;
  } else if (kind == 1) buildFixedCodes(work);
  else position = kind == 2 ? readCodes(input, position, work) : ~position;
  if (u32(max(position, ~position)) > end) return NEEDS_INPUT;
  if (position < 0) return DAMAGED;
  store<u32>(work, position, POSITION);
  store<u32>(work, kind == 0 ? STORED : CODED, BLOCK);
  store<u32>(work, header & 1, IS_LAST);
  return GOES_ON;
}

function copyStored(input: usize, end: u32, outEnd: usize, work: usize): i32 {
  const position = load<u32>(work, POSITION);
  const out = load<usize>(work, WRITTEN);
  const left = load<u32>(work, STORED_LEFT);
  if (out >= outEnd) return NEEDS_ROOM;
  if (left > 0 && position == end) return NEEDS_INPUT;
  const count = min(left, min((end - position) >> 3, u32(outEnd - out)));
  copyPadded(out, input + (position >> 3), count);
  store<u32>(work, position + (count << 3), POSITION);
  store<usize>(work, out + count, WRITTEN);
  store<u32>(work, left - count, STORED_LEFT);
  if (count == left) store<u32>(work, HEADER, BLOCK);
  return GOES_ON;
}

/** Decodes the usual symbols, for as long as the ends are far. It stops before any other. */
function decodeUsual(input: usize, end: u32, first: usize, outEnd: usize, work: usize): void {
  let position = load<u32>(work, POSITION);
  let out = load<usize>(work, WRITTEN);
  let bits = bitsAt(input, position);
  let entry = entryAt(work + LITERALS, bits, LITERAL_BITS);
  // The bits that are left after a symbol are enough for the next entry, which so need not wait for more.
  while (position + 64 < end && out < outEnd) {
    let rest = bits >> u64(entry);
    if ((entry & LITERAL) != 0) {
      store<u8>(out++, entry >> VALUE_SHIFT);
      position += entry & 63;
    } else {
      const second = entryAt(work + DISTANCES, rest, DISTANCE_BITS);
      const length = valueOf(entry, bits);
      const distance = valueOf(second, rest);
      if (((entry | second) & UNUSUAL) != 0 || distance > out - first) break;
      position += (entry + second) & 63;
      rest >>= u64(second);
      v128.store(out, v128.load(out - distance));
      v128.store(out, v128.load(out - distance, 16), 16);
      if (i32((32 - length) | (distance - 16)) < 0) copyMatch(out, distance, length);
      out += length;
    }
    entry = entryAt(work + LITERALS, rest, LITERAL_BITS);
    bits = bitsAt(input, position);
  }
  store<u32>(work, position, POSITION);
  store<usize>(work, out, WRITTEN);
}

/** @inline */
function anyEntry(code: usize, bits: u64, indexBits: u32): u32 {
  const entry = entryAt(code, bits, indexBits);
  return entry == ((NOT_IN_TABLE << VALUE_SHIFT) | UNUSUAL) ? searchCode(code, u32(bits)) : entry;
}

/** Decodes one symbol of any kind, with every check. */
function decodeAny(input: usize, end: u32, first: usize, outEnd: usize, work: usize): i32 {
  let position = load<u32>(work, POSITION);
  const out = load<usize>(work, WRITTEN);
  if (out >= outEnd) return NEEDS_ROOM;
  const bits = bitsAt(input, position);
  const entry = anyEntry(work + LITERALS, bits, LITERAL_BITS);
  const isMatch = (entry & (LITERAL | UNUSUAL)) == 0;
  const second = isMatch ? anyEntry(work + DISTANCES, bits >> u64(entry), DISTANCE_BITS) : 0;
  position += (entry & 63) + (second & 63);
  if (position > end) return NEEDS_INPUT;
  if (isMatch) {
    const distance = valueOf(second, bits >> u64(entry));
    if ((second & UNUSUAL) != 0 || distance > out - first) return DAMAGED;
    copyMatch(out, distance, valueOf(entry, bits));
    store<usize>(work, out + valueOf(entry, bits), WRITTEN);
  } else if ((entry & LITERAL) != 0) {
    store<u8>(out, entry >> VALUE_SHIFT);
    store<usize>(work, out + 1, WRITTEN);
  } else if (entry >> VALUE_SHIFT == END_OF_BLOCK) store<u32>(work, HEADER, BLOCK);
  else return DAMAGED;
  store<u32>(work, position, POSITION);
  return GOES_ON;
}

/** Goes on with a stream, of which `input` has `size` bytes. Its output so far, or the last 32 KiB, starts at `first`. */
export function inflate(input: usize, size: u32, first: usize, outEnd: usize, work: usize): i32 {
  const end = size << 3;
  let status = GOES_ON;
  while (status == GOES_ON) {
    const block = load<u32>(work, BLOCK);
    if (block == HEADER) status = load<u32>(work, IS_LAST) != 0 ? FINISHED : readHeader(input, end, work);
    else if (block == STORED) status = copyStored(input, end, outEnd, work);
    else {
      decodeUsual(input, end, first, outEnd, work);
      status = decodeAny(input, end, first, outEnd, work);
    }
  }
  return status;
}
