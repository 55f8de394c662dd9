// Spark counts a character and jumps by its first byte. Call a byte "covered" if one of the three before it is a first
// byte whose jump would pass over it. As long as no covered byte is itself such a first byte, and none starts a row,
// the walk lands on exactly the bytes that are not covered. That can be found for all bytes at once, whatever the rows,
// and it holds for all valid UTF-8. Where it fails, the rows of one window are walked.
import { int32At, setInt32 } from "../shared/bytes";
import { characterStarts, countCharacters, countValidCharacters } from "../shared/characters";
import { bitsFrom, BLOCK, countRank, RANK_ENTRY, rankEntry, rankOf, storeRank, STREAMS, topBits } from "../shared/ranks";

const WINDOW: usize = 8192;
const RANK_BYTES: usize = (WINDOW / BLOCK) * RANK_ENTRY;
const LOOK_BACK: usize = 3;
/** Long enough for the processor to start fetching ahead in each stream. */
const VALID_WINDOW: usize = 262144;

export function scratchBytes(): usize {
  return max(RANK_BYTES + 2 * BLOCK, (VALID_WINDOW / BLOCK) * RANK_ENTRY);
}

/** At least 0xC2 exactly where a byte is covered. @inline */
function coverage(at: usize, fourToThree: v128, threeToTwo: v128): v128 {
  const far = i8x16.max_u(i8x16.sub_sat_u(v128.load(at), fourToThree), v128.load(at, 1));
  return i8x16.max_u(i8x16.sub_sat_u(far, threeToTwo), v128.load(at, 2));
}

/** @inline */
function anyAbove(bytes: v128, limit: u8): bool {
  return v128.any_true(i8x16.sub_sat_u(bytes, i8x16.splat(limit)));
}

/** Ranks the covered bytes, and tells whether they can be trusted. */
function rankCovered(source: usize, size: usize, ranks: usize): bool {
  const fourToThree = i8x16.splat(i8(0xf0 - 0xe0));
  const threeToTwo = i8x16.splat(i8(0xe0 - 0xc2));
  const toTopBit = i8x16.splat(i8(0xc2 - 0x80));
  let clashes = i8x16.splat(0);
  let greatest = i8x16.splat(0);
  let total: u32 = 0;
  for (let at = source - LOOK_BACK, end = at + size; at < end; at += BLOCK, ranks += RANK_ENTRY) {
    const a = coverage(at, fourToThree, threeToTwo);
    const b = coverage(at + 16, fourToThree, threeToTwo);
    const c = coverage(at + 32, fourToThree, threeToTwo);
    const d = coverage(at + 48, fourToThree, threeToTwo);
    const bytesA = v128.load(at, 3);
    const bytesB = v128.load(at, 19);
    const bytesC = v128.load(at, 35);
    const bytesD = v128.load(at, 51);
    const early = i8x16.max_u(i8x16.min_u(a, bytesA), i8x16.min_u(b, bytesB));
    const late = i8x16.max_u(i8x16.min_u(c, bytesC), i8x16.min_u(d, bytesD));
    clashes = i8x16.max_u(clashes, i8x16.max_u(early, late));
    greatest = i8x16.max_u(greatest, i8x16.max_u(i8x16.max_u(bytesA, bytesB), i8x16.max_u(bytesC, bytesD)));
    const covered = topBits(
      i8x16.sub_sat_u(a, toTopBit),
      i8x16.sub_sat_u(b, toTopBit),
      i8x16.sub_sat_u(c, toTopBit),
      i8x16.sub_sat_u(d, toTopBit),
    );
    total = storeRank(ranks, covered, total);
  }
  // From 0xF5 on a byte jumps by 1, though it passed for the first of four above.
  return !anyAbove(clashes, 0xc1) && !anyAbove(greatest, 0xf4);
}

function isAscii(source: usize, size: usize): bool {
  if ((load<u32>(source - LOOK_BACK) & 0x80808080) != 0) return false;
  for (let at = source, end = at + size; at < end; at += BLOCK) {
    const all = v128.or(v128.or(v128.load(at), v128.load(at, 16)), v128.or(v128.load(at, 32), v128.load(at, 48)));
    if (i8x16.bitmask(all) != 0) return false;
  }
  return true;
}

/** A copy of one block with zeros in place of the bytes that belong to no row. */
function isolate(at: usize, start: usize, end: usize, copy: usize): usize {
  for (let i: usize = 0; i < 2 * BLOCK; i += 16) v128.store(copy + i, i8x16.splat(0));
  for (let from = max(at - LOOK_BACK, start); from < min(at + BLOCK, end); from++) {
    store<u8>(copy + BLOCK + from - at, load<u8>(from));
  }
  return copy + BLOCK;
}

/** The first row from `row` on that does not end before `limit`. */
function firstUnfinished(offsets: usize, row: usize, count: usize, limit: u32): usize {
  for (let step: usize = 256; step != 0; step >>= 2) {
    while (row + step <= count && <u32>int32At(offsets, row + step) < limit) row += step;
  }
  return row;
}

/** Writes each row's size in bytes, shifted left by `shift` bits. It may write up to three values past the last. */
export function byteLengths(offsets: usize, count: usize, shift: i32, out: usize): void {
  for (let at: usize = 0; at < count << 2; at += 16) {
    v128.store(out + at, i32x4.shl(i32x4.sub(v128.load(offsets + at, 4), v128.load(offsets + at)), shift));
  }
}

// What the row in progress had before the window: its characters, and whether their count can be trusted.
let carried: u32 = 0;
let carriedExact = true;
let windowExact = true;

/** Writes the rows from `row` on that end inside the ranked window, and returns the first that does not. */
function finishRanked(offsets: usize, row: usize, count: usize, from: u32, size: u32, ranks: usize, out: usize): usize {
  let previous = 0 - carried;
  let coveredStarts: u64 = 0;
  for (; row < count; row++) {
    const position = <u32>int32At(offsets + 4, row) - from;
    if (position >= size) break;
    const entry = rankEntry(ranks, position);
    const bits = bitsFrom(entry, position);
    const characters = position - rankOf(entry, bits);
    setInt32(out, row, characters - previous);
    previous = characters;
    coveredStarts |= bits;
  }
  carried = size - rankOf(rankEntry(ranks, size - 1), 0) - previous;
  if ((coveredStarts & 1) != 0) windowExact = false;
  return row;
}

function finishAscii(offsets: usize, row: usize, count: usize, from: u32, size: u32, out: usize): usize {
  const next = firstUnfinished(offsets, row, count, from + size);
  if (next == row) {
    carried += size;
    return row;
  }
  byteLengths(offsets + (row << 2), next - row, 0, out + (row << 2));
  setInt32(out, row, carried + int32At(offsets, row + 1) - from);
  carried = from + size - int32At(offsets, next);
  return next;
}

export function characterLengths(bytes: usize, offsets: usize, count: usize, scratch: usize, out: usize): void {
  const start = bytes + int32At(offsets, 0);
  const end = bytes + int32At(offsets, count);
  carried = 0;
  carriedExact = true;
  for (let at = start, row: usize = 0; row < count;) {
    const edge = at == start || end - at < BLOCK;
    const size = edge ? BLOCK : min((end - at) & ~(BLOCK - 1), WINDOW);
    const source = edge ? isolate(at, start, end, scratch + RANK_BYTES) : at;
    const first = row;
    if (isAscii(source, size)) {
      windowExact = true;
      row = finishAscii(offsets, row, count, at - bytes, size, out);
    } else {
      windowExact = rankCovered(source, size, scratch);
      row = finishRanked(offsets, row, count, at - bytes, size, scratch, out);
    }
    const doubtful = windowExact ? min(first + <usize>!carriedExact, row) : row;
    for (let i = first; i < doubtful; i++) {
      setInt32(out, i, countCharacters(bytes + int32At(offsets, i), bytes + int32At(offsets, i + 1)));
    }
    carriedExact = windowExact && (carriedExact || row > first);
    at += size;
  }
}

/** @inline */
function startBits(at: usize): u64 {
  return topBits(characterStarts(at), characterStarts(at + 16), characterStarts(at + 32), characterStarts(at + 48));
}

/** Ranks the first bytes of characters in `size` bytes, a multiple of `STREAMS` blocks. */
function rankStarts(at: usize, size: usize, ranks: usize, total: u32): u32 {
  const part = size / STREAMS;
  const entries = (part / BLOCK) * RANK_ENTRY;
  for (let entry = ranks, end = at + part; at < end; at += BLOCK, entry += RANK_ENTRY) {
    store<u64>(entry, startBits(at));
    store<u64>(entry + entries, startBits(at + part));
    store<u64>(entry + 2 * entries, startBits(at + 2 * part));
    store<u64>(entry + 3 * entries, startBits(at + 3 * part));
  }
  for (const end = ranks + STREAMS * entries; ranks < end; ranks += 2 * RANK_ENTRY) {
    total = countRank(ranks + RANK_ENTRY, countRank(ranks, total));
  }
  return total;
}

/** How much to rank from `window` on, so that a last window includes `end`. @inline */
function validWindow(window: usize, end: usize): usize {
  return min(((end - window) | (STREAMS * BLOCK - 1)) + 1, VALID_WINDOW);
}

/** `characterLengths` of rows that are known to be valid UTF-8, where the characters' first bytes tell all. */
export function validCharacterLengths(bytes: usize, offsets: usize, count: usize, ranks: usize, out: usize): void {
  const last = offsets + (count << 2);
  const toOut = out - offsets;
  const start = bytes + load<u32>(offsets);
  const end = bytes + load<u32>(last);
  let window = start & ~(BLOCK - 1);
  let total = rankStarts(window, validWindow(window, end), ranks, 0);
  let previous = rankOf(ranks, bitsFrom(ranks, start));
  for (let at = offsets; ; total = rankStarts(window, validWindow(window, end), ranks, total)) {
    const toWindow = bytes - window;
    for (; ; at += 4) {
      if (at == last) return;
      const position = load<u32>(at, 4) + toWindow;
      if (position >= VALID_WINDOW) break;
      const entry = rankEntry(ranks, position);
      const characters = rankOf(entry, bitsFrom(entry, position));
      store<u32>(at + toOut, characters - previous);
      previous = characters;
    }
    window += VALID_WINDOW;
  }
}

/** In each lane, minus the number of characters that start there in a block. @inline */
function startsOfBlock(at: usize): v128 {
  const early = i8x16.add(characterStarts(at), characterStarts(at + 16));
  return i8x16.add(early, i8x16.add(characterStarts(at + 32), characterStarts(at + 48)));
}

/** Each lane counts up to 4 in a block of each stream, and holds 255. */
const TOTAL_STEP: usize = 8 * BLOCK;

function countLongText(at: usize, end: usize): i32 {
  const part = ((end - at) / STREAMS) & ~(TOTAL_STEP - 1);
  let sums = i32x4.splat(0);
  for (const last = at + part; at < last;) {
    let counts = i8x16.splat(0);
    for (const stop = at + TOTAL_STEP; at < stop; at += BLOCK) {
      counts = i8x16.sub(counts, i8x16.add(startsOfBlock(at), startsOfBlock(at + part)));
      counts = i8x16.sub(counts, i8x16.add(startsOfBlock(at + 2 * part), startsOfBlock(at + 3 * part)));
    }
    sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(counts)));
  }
  const low = i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
  return low + i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3) + countValidCharacters(at + 3 * part, end);
}

/** @inline */
function spanLength(bytes: usize, start: i32, end: i32, ofCharacters: bool): i32 {
  return ofCharacters && start != end ? countLongText(bytes + start, bytes + end) : end - start;
}

/** The bytes of all the rows that are not null, or their characters if they and the nulls are valid UTF-8. */
export function totalLength(bytes: usize, offsets: usize, validity: usize, count: usize, ofCharacters: bool): i32 {
  let total = spanLength(bytes, int32At(offsets, 0), int32At(offsets, count), ofCharacters);
  // The slot of a null may hold bytes.
  for (let first: usize = 0; validity != 0 && first < count; first += 64) {
    let nulls = ~load<u64>(validity + (first >> 3));
    if (count - first < 64) nulls &= (<u64>1 << <u64>(count - first)) - 1;
    for (; nulls != 0; nulls &= nulls - 1) {
      const row = first + <usize>ctz(nulls);
      total -= spanLength(bytes, int32At(offsets, row), int32At(offsets, row + 1), ofCharacters);
    }
  }
  return total;
}
