// Case and UTF-16.
import { int32At, setInt32 } from "../shared/bytes";
import { basicCodePoint, isAstral, leadBytes } from "../shared/code-points";

/** Changes the case of the 26 letters from `firstLetter` on. */
export function swapAsciiCase(source: usize, size: usize, firstLetter: i32, out: usize): void {
  const toLowest = i8x16.splat(<i8>(0x80 - firstLetter));
  for (let at: usize = 0; at < size; at += 16) {
    const bytes = v128.load(source + at);
    const letters = i8x16.lt_s(i8x16.add(bytes, toLowest), i8x16.splat(i8(26 - 0x80)));
    v128.store(out + at, v128.xor(bytes, v128.and(letters, i8x16.splat(0x20))));
  }
}

/** `end` if there is none. */
export function firstNonAscii(bytes: usize, start: usize, end: usize): i32 {
  for (let at = start; at < end; at += 16) {
    const high = i8x16.bitmask(v128.load(bytes + at));
    if (high != 0) return <i32>min(at + ctz(high), end);
  }
  return <i32>end;
}

/** @inline */
function isBetween(bytes: v128, least: u8, most: u8): v128 {
  return i8x16.lt_s(i8x16.add(bytes, i8x16.splat(<i8>(0x80 - least))), i8x16.splat(<i8>(0x81 + most - least)));
}

/**
 * After the 2^16 code points, a table has for the 32 first bytes of a pair the least second byte of a run of characters
 * that it leaves as they are, and then the 32 lengths of those runs.
 */
export const RUNS: usize = 2 << 16;
export const RUNS_BYTES: usize = 64;

/** A first byte's entry among the 32 at `entries`, and 0 for any other byte. @inline */
function forPair(bytes: v128, entries: usize): v128 {
  const low = i8x16.swizzle(v128.load(entries), i8x16.sub(bytes, i8x16.splat(i8(0xc0))));
  return v128.or(low, i8x16.swizzle(v128.load(entries, 16), i8x16.sub(bytes, i8x16.splat(i8(0xd0)))));
}

/**
 * A bit for each of 16 bytes that starts a character which may change. Besides the table's runs, that leaves out U+0800
 * to U+0FFF, U+3000 to U+9FFF and U+B000 to U+EFFF: the scripts of India, Han, Kana and most of Hangul. @inline
 */
function casedLeads(at: usize, runs: usize): u32 {
  const bytes = v128.load(at);
  const caseless = v128.or(i8x16.eq(bytes, i8x16.splat(i8(0xe0))), v128.or(isBetween(bytes, 0xe3, 0xe9), isBetween(bytes, 0xeb, 0xee)));
  const inRun = i8x16.lt_u(i8x16.sub(v128.load(at, 1), forPair(bytes, runs)), forPair(bytes, runs + 32));
  return i8x16.bitmask(v128.andnot(v128.and(bytes, i8x16.add(bytes, bytes)), v128.or(caseless, inRun)));
}

/**
 * Of valid UTF-8, writes the characters from U+0080 to U+FFFF at their own positions in `out`, as `table` maps them to
 * others of their size. Returns the position of the first that it maps to 0 or that has no place in it, or `end`.
 */
export function mapLetters(source: usize, start: usize, end: usize, table: usize, out: usize): i32 {
  for (let block = start; block < end; block += 32) {
    if (leadBytes(source + block) == 0) continue;
    for (let leads = casedLeads(source + block, table + RUNS) | (casedLeads(source + block + 16, table + RUNS) << 16); leads != 0; leads &= leads - 1) {
      const at = block + ctz(leads);
      if (at >= end) break;
      const word = load<u32>(source + at);
      if (isAstral(word)) {
        // No letter from U+1F000 on has a case.
        if ((word & 0xff) == 0xf0 && ((word >> 8) & 0xff) < 0x9f) return <i32>at;
        continue;
      }
      const code = <u32>load<u16>(table + (basicCodePoint(word) << 1));
      if (code == 0) return <i32>at;
      const isLong = (word >> 5) & 1;
      store<u8>(out + at, select<u32>(0xe0 | (code >> 12), 0xc0 | (code >> 6), isLong));
      store<u8>(out + at, 0x80 | ((code >> 6) & 0x3f), 1);
      store<u8>(out + at + isLong, 0x80 | (code & 0x3f), 1);
    }
  }
  return <i32>end;
}

/** Decodes rows of valid UTF-8, and writes their offsets in UTF-16 units. */
export function toUtf16(bytes: usize, offsets: usize, count: usize, unitOffsets: usize, out: usize): void {
  let to = out;
  setInt32(unitOffsets, 0, 0);
  for (let row: usize = 0; row < count; row++) {
    const end = bytes + int32At(offsets + 4, row);
    for (let at = bytes + int32At(offsets, row); at < end;) {
      const block = v128.load(at);
      v128.store(to, i16x8.extend_low_i8x16_u(block));
      v128.store(to, i16x8.extend_high_i8x16_u(block), 16);
      const ascii = min<usize>(ctz(i8x16.bitmask(block) | 0x10000), end - at);
      at += ascii;
      to += ascii << 1;
      for (let word = load<u32>(at); at < end && (word & 0x80) != 0; word = load<u32>(at)) {
        if (isAstral(word)) {
          const above = ((word & 7) << 8) | ((word >> 6) & 0xfc) | ((word >> 20) & 3);
          store<u16>(to, 0xd7c0 + above);
          store<u16>(to, 0xdc00 | ((word >> 10) & 0x3c0) | ((word >> 24) & 0x3f), 2);
          at += 4;
          to += 4;
        } else {
          store<u16>(to, basicCodePoint(word));
          at += 2 + ((word >> 5) & 1);
          to += 2;
        }
      }
    }
    setInt32(unitOffsets + 4, row, <i32>((to - out) >> 1));
  }
}
