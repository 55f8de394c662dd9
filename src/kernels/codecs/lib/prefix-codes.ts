// Deflate's prefix codes (RFC 1951, section 3.2.2). A table gives an entry for the next bits. The few codes that are longer
// than its index are found bit by bit, from the symbols in the order of their codes.
import { int32At, setInt32 } from "../../shared/bytes";

// An entry has in its lowest 6 bits how many bits the symbol takes with its extra ones, then these two flags, then in a
// byte the length of its code, and in the upper half its value.
export const LITERAL: u32 = 0x40;
export const UNUSUAL: u32 = 0x80;
export const VALUE_SHIFT: u32 = 16;
/** The values of unusual entries. */
export const NOT_IN_TABLE: u32 = 0;
export const END_OF_BLOCK: u32 = 1;
export const INVALID: u32 = 2;

export const LITERAL_CODE: u32 = 0;
export const DISTANCE_CODE: u32 = 1;
/** The code in which the lengths of the other two are written. */
export const LENGTH_CODE: u32 = 2;

const LONGEST: u32 = 15;
// A code's memory: how many symbols have each length, the next place for each, their entries in order, and the table.
const PLACES = 64;
const ORDERED = 128;
export const TABLE: usize = ORDERED + 4 * 288;

/** @inline */
function unusual(value: u32): u32 {
  return (value << VALUE_SHIFT) | UNUSUAL;
}

/** A symbol's entry, but for the length of its code. */
function entryOf(kind: u32, symbol: u32): u32 {
  if (kind == LENGTH_CODE || (kind == LITERAL_CODE && symbol < 256)) return (symbol << VALUE_SHIFT) | LITERAL;
  if (kind == DISTANCE_CODE) {
    if (symbol >= 30) return unusual(INVALID);
    if (symbol < 4) return (symbol + 1) << VALUE_SHIFT;
    const extra = (symbol >> 1) - 1;
    return ((((2 + (symbol & 1)) << extra) + 1) << VALUE_SHIFT) | extra;
  }
  if (symbol == 256) return unusual(END_OF_BLOCK);
  if (symbol > 285) return unusual(INVALID);
  if (symbol == 285) return 258 << VALUE_SHIFT;
  const index = symbol - 257;
  if (index < 8) return (index + 3) << VALUE_SHIFT;
  const extra = (index >> 2) - 1;
  return ((((4 + (index & 3)) << extra) + 3) << VALUE_SHIFT) | extra;
}

/** Makes a code of symbols with these `lengths`, a byte each. Tells whether they are those of a prefix code. */
export function buildCode(code: usize, kind: u32, lengths: usize, symbols: u32, indexBits: u32): bool {
  memory.fill(code, 0, PLACES);
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length = usize(load<u8>(lengths + symbol));
    setInt32(code, length, int32At(code, length) + 1);
  }
  let unused = 1;
  let used = 0;
  for (let length: u32 = 1; length <= LONGEST; length++) {
    setInt32(code + PLACES, length, used);
    used += int32At(code, length);
    unused = 2 * unused - int32At(code, length);
    if (unused < 0) return false;
  }
  // As in zlib, only a code with no symbol, or with one of one bit, may leave codes unused.
  if (unused > 0 && (kind == LENGTH_CODE || used != int32At(code, 1))) return false;
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length = u32(load<u8>(lengths + symbol));
    if (length == 0) continue;
    const place = int32At(code + PLACES, length);
    setInt32(code + ORDERED, place, entryOf(kind, symbol) + length + (length << 8));
    setInt32(code + PLACES, length, place + 1);
  }
  fillTable(code, indexBits);
  return true;
}

/** The stream has a code's highest bit first. The table doubles for each length, which repeats the shorter codes. */
function fillTable(code: usize, indexBits: u32): void {
  const table = code + TABLE;
  let next = code + ORDERED;
  let reversed: u32 = 0;
  setInt32(table, 0, unusual(NOT_IN_TABLE));
  for (let length: u32 = 1; length <= indexBits; length++) {
    const half = u32(1) << (length - 1);
    for (let at: u32 = 0; at < half; at++) setInt32(table, half + at, int32At(table, at));
    for (let left = int32At(code, length); left > 0; left--, next += 4) {
      setInt32(table, reversed, load<i32>(next));
      // Adds one, from the top.
      let bit = half;
      for (; (reversed & bit) != 0; bit >>= 1) reversed ^= bit;
      reversed |= bit;
    }
  }
}

/** The entry for the next `bits`, whatever the length of its code. */
export function searchCode(code: usize, bits: u32): u32 {
  let offset = 0;
  let first = 0;
  for (let length: u32 = 1; length <= LONGEST; length++, bits >>= 1) {
    const count = int32At(code, length);
    offset = 2 * offset + i32(bits & 1);
    if (offset < count) return int32At(code + ORDERED, first + offset);
    offset -= count;
    first += count;
  }
  return unusual(INVALID) | LONGEST;
}
