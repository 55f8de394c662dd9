// A hash table that numbers keys, each of which is first made a tag.
//
// `keys` has the tags in the order of their ids, after one that matches nothing, so the frequent keys, which come
// early, share cache lines. The table has `2 ** bits` slots in buckets of four. A hash's high bits choose the bucket. A
// slot holds the hash's low bits above its key's place in `keys`, or 0 if it is empty.
//
// Rows go through in chunks, step by step. Most steps have no branch that depends on a row, so cache misses overlap.
import { copyPadded, int32At, isValid, setInt32 } from "../shared/bytes";
import { integerAt } from "../shared/integers";
import { spanAddress } from "../shared/spans";
import { FRESH, NEXT_ID } from "./lib/key-state";
import { HASH, isLong, LENGTH, LONG, longHash, NO_KEY, NULL_TAG, sameBytes, shortHash, shortTag, TAG_BYTES, tagDifference } from "./lib/tag";

export const CHUNK_ROWS: usize = 1024;
// A chunk's work area has its tags, then their hashes, then the rows with long keys.
const HASHES: usize = CHUNK_ROWS * TAG_BYTES;
const LONG_ROWS: usize = HASHES + 4 * CHUNK_ROWS;
const ENDS: usize = LONG_ROWS + 4 * CHUNK_ROWS;
/** Loads that nothing waits for stand in for a prefetch. What they read goes here, so that they are not optimised away. */
const TOUCHED: usize = ENDS + 8 * CHUNK_ROWS;
const TOUCHED_ROWS: usize = 256;
export const WORK_BYTES: usize = TOUCHED + 4;
/** A table of up to `2 ** CACHED_BITS` slots stays in the processor's cache, with its keys. */
export const CACHED_BITS: u32 = 15;

// What `findKnown` gives in place of an id.
const ABSENT: i32 = -1;
const UNSURE: i32 = -2;

/** @inline */
function setShortTag(work: usize, row: usize, head: u64, tail: u64): void {
  store<u64>(work + (row << 4), head);
  store<u64>(work + (row << 4), tail, 8);
  store<u32>(work + (row << 2), shortHash(head, tail), HASHES);
}

/** @inline */
function tagNulls(validity: usize, first: usize, count: usize, work: usize): void {
  for (let row: usize = 0; validity != 0 && row < count; row++) {
    if (!isValid(validity, first + row)) setShortTag(work, row, 0, NULL_TAG);
  }
}

/** Like `tagBytes`, it takes `count` rows from `first` on, at most a chunk. */
export function tagFixed(values: usize, width: i32, validity: usize, first: usize, count: usize, work: usize): void {
  for (let row: usize = 0; row < count; row++) setShortTag(work, row, integerAt(values, width, first + row), 0);
  tagNulls(validity, first, count, work);
}

/** @inline */
function setLongTag(work: usize, row: usize, address: usize, length: u32): void {
  const hash = longHash(address, length);
  store<u64>(work + (row << 4), address);
  store<u64>(work + (row << 4), ((<u64>(LONG | length)) << 32) | hash, HASH);
  store<u32>(work + (row << 2), hash, HASHES);
}

/** Returns how many keys are long. */
export function tagBytes(bytes: usize, offsets: usize, validity: usize, first: usize, count: usize, work: usize): usize {
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  offsets += first << 2;
  let longRows: usize = 0;
  let start = load<u32>(offsets);
  for (let row: usize = 0; row < count; row++) {
    const end = load<u32>(offsets + (row << 2), 4);
    const length = end - start;
    const tag = shortTag(bytes + start, length, places);
    v128.store(work + (row << 4), tag);
    store<u32>(work + (row << 2), shortHash(i64x2.extract_lane(tag, 0), i64x2.extract_lane(tag, 1)), HASHES);
    store<u32>(work + (longRows << 2), row, LONG_ROWS);
    longRows += <usize>(length >= <u32>TAG_BYTES);
    start = end;
  }
  for (let i: usize = 0; i < longRows; i++) {
    const row = load<usize>(work + (i << 2), LONG_ROWS);
    if (!isValid(validity, first + row)) continue;
    const from = load<u32>(offsets + (row << 2));
    setLongTag(work, row, bytes + from, load<u32>(offsets + (row << 2), 4) - from);
  }
  tagNulls(validity, first, count, work);
  return longRows;
}

/** @inline */
function bucketOf(hash: u32, bits: u32): usize {
  return (hash >> (34 - bits)) << 4;
}

/** A bit for each slot of a bucket that may have the hash. @inline */
function candidates(bucket: v128, hash: u32, placeMask: v128, bits: u32): u32 {
  return i32x4.bitmask(i32x4.eq(v128.andnot(bucket, placeMask), i32x4.splat(hash << bits)));
}

/** @inline */
function emptySlots(bucket: v128): u32 {
  return i32x4.bitmask(i32x4.eq(bucket, i32x4.splat(0)));
}

/**
 * Reads the byte at `base + ((number >> right) << left)` for each of some numbers, but for the last few.
 * Rows are so close in this loop that their waits for memory overlap, which the longer loops are then spared.
 */
function touch(numbers: usize, count: usize, base: usize, right: u32, left: u32, work: usize): void {
  const end = numbers + ((count & ~3) << 2);
  let touched: u32 = 0;
  for (; numbers < end; numbers += 16) {
    const places = i32x4.add(i32x4.shl(i32x4.shr_u(v128.load(numbers), right), left), i32x4.splat(i32(base)));
    touched |= u32(load<u8>(i32x4.extract_lane(places, 0))) | u32(load<u8>(i32x4.extract_lane(places, 1)));
    touched |= u32(load<u8>(i32x4.extract_lane(places, 2))) | u32(load<u8>(i32x4.extract_lane(places, 3)));
  }
  store<u32>(work, touched, TOUCHED);
}

/**
 * Tries each row's first candidate, and gives an id, ABSENT or UNSURE. Tells whether any row has no id. Only with
 * `seeksAbsent` does it tell the last two apart. @inline
 */
function tryFirst(work: usize, count: usize, slots: usize, bits: u32, keys: usize, ids: usize, seeksAbsent: bool): bool {
  const mask: u32 = (1 << bits) - 1;
  const placeMask = i32x4.splat(mask);
  if (bits > CACHED_BITS) touch(work + HASHES, count, slots, 34 - bits, 4, work);
  for (let row: usize = 0; row < count; row++) {
    const hash = load<u32>(work + (row << 2), HASHES);
    const bucket = slots + bucketOf(hash, bits);
    const matching = candidates(v128.load(bucket), hash, placeMask, bits);
    const place = load<u32>(bucket + (ctz(matching | 8) << 2)) & mask & (0 - <u32>(matching != 0));
    const isAbsent = seeksAbsent ? <u32>(matching == 0) & <u32>(load<u32>(bucket, 12) == 0) : 0;
    setInt32(ids, row, place | (isAbsent << 31));
  }
  if (bits > CACHED_BITS) touch(ids, count, keys, 0, 4, work);
  let all = 0;
  for (let row: usize = 0; row < count; row++) {
    const place = int32At(ids, row);
    const differs = 0 - <i32>(tagDifference(work + (row << 4), keys + (place << 4)) != 0);
    const id = ((place - 1) | differs) + (differs & ~(place >> 31));
    setInt32(ids, row, id);
    all |= id;
  }
  return all < 0;
}

/** @inline */
function touchLongKeys(work: usize, longRows: usize, keys: usize, ids: usize): void {
  for (let i: usize = 0; i < longRows; i++) {
    const id = int32At(ids, load<usize>(work + (i << 2), LONG_ROWS));
    const key = keys + (((id + 1) & ~(id >> 31)) << 4);
    const length = load<i32>(key, LENGTH);
    const start = load<i32>(key) & (length >> 31);
    store<i32>(work + (i << 3), start, ENDS);
    store<i32>(work + (i << 3), start + (((length ^ LONG) - 1) & (length >> 31)), ENDS + 4);
  }
  touch(work + ENDS, 2 * longRows, 0, 0, 0, work);
}

/** @inline */
function findKnown(work: usize, count: usize, longRows: usize, slots: usize, bits: u32, keys: usize, ids: usize, seeksAbsent: bool): bool {
  let hasMissed = tryFirst(work, count, slots, bits, keys, ids, seeksAbsent);
  if (bits > CACHED_BITS) touchLongKeys(work, longRows, keys, ids);
  for (let i: usize = 0; i < longRows; i++) {
    const row = load<usize>(work + (i << 2), LONG_ROWS);
    const id = int32At(ids, row);
    const tag = work + (row << 4);
    // The slot of a null may hold a long key.
    if (id < 0 || !isLong(tag) || sameBytes(tag, keys + ((id + 1) << 4))) continue;
    setInt32(ids, row, UNSURE);
    hasMissed = true;
  }
  return hasMissed;
}

/** The slot that holds the row's key, or the empty one where it belongs. @inline */
function findSlot(work: usize, row: usize, slots: usize, bits: u32, keys: usize): usize {
  const tag = work + (row << 4);
  const hash = load<u32>(work + (row << 2), HASHES);
  const mask: u32 = (1 << bits) - 1;
  let slot: usize = 0;
  for (let at = bucketOf(hash, bits); slot == 0; at = (at + 16) & (mask << 2)) {
    const bucket = v128.load(slots + at);
    const empty = emptySlots(bucket);
    if (empty != 0) slot = slots + at + (ctz(empty) << 2);
    for (let left = candidates(bucket, hash, i32x4.splat(mask), bits); left != 0; left &= left - 1) {
      const candidate = slots + at + (ctz(left) << 2);
      const key = keys + ((load<u32>(candidate) & mask) << 4);
      if (tagDifference(tag, key) != 0 || (isLong(tag) && !sameBytes(tag, key))) continue;
      slot = candidate;
      break;
    }
  }
  return slot;
}

/** A bit for each of up to 32 rows from `start` on whose id is below `least`. @inline */
function rowsBelow(ids: usize, start: usize, count: usize, least: i32): u32 {
  let rows: u32 = 0;
  for (let at: u32 = 0; at < 32; at += 4) {
    rows |= i32x4.bitmask(i32x4.lt_s(v128.load(ids + ((start + at) << 2)), i32x4.splat(least))) << at;
  }
  return count - start < 32 ? rows & ((1 << <u32>(count - start)) - 1) : rows;
}

/** The id of a tagged row, which is listed in `fresh` as `number` if its key is new. @inline */
function insertRow(work: usize, row: usize, slots: usize, bits: u32, keys: usize, number: usize, state: usize, fresh: usize): i32 {
  const slot = findSlot(work, row, slots, bits, keys);
  let place = load<u32>(slot) & ((1 << bits) - 1);
  if (place == 0) {
    place = int32At(state, NEXT_ID) + 1;
    setInt32(state, NEXT_ID, place);
    store<u32>(slot, (load<u32>(work + (row << 2), HASHES) << bits) | place);
    v128.store(keys + (place << 4), v128.load(work + (row << 4)));
    const listed = int32At(state, FRESH);
    setInt32(fresh, listed, <i32>number);
    setInt32(state, FRESH, listed + 1);
  }
  return place - 1;
}

/**
 * Adds the tagged rows, for all of which there is room, and lists in `fresh` those with a new key. They are numbered
 * from `first`. A new long key still lies in its row. Returns how many rows were not found at the first try.
 */
export function insert(
  work: usize,
  count: usize,
  longRows: usize,
  slots: usize,
  bits: u32,
  keys: usize,
  ids: usize,
  first: usize,
  state: usize,
  fresh: usize,
): i32 {
  let missed = 0;
  if (!findKnown(work, count, longRows, slots, bits, keys, ids, false)) return missed;
  for (let start: usize = 0; start < count; start += 32) {
    for (let rows = rowsBelow(ids, start, count, 0); rows != 0; rows &= rows - 1, missed++) {
      const row = start + ctz(rows);
      setInt32(ids, row, insertRow(work, row, slots, bits, keys, first + row, state, fresh));
    }
  }
  return missed;
}

/**
 * Finds rows in one pass while their keys are short and found at the first try. `at` and `end` are addresses of offsets,
 * and a row's id goes `toIds` bytes past its offset. Returns where it stopped.
 */
export function findFamiliar(bytes: usize, at: usize, end: usize, slots: usize, bits: u32, keys: usize, toIds: usize): usize {
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const mask: u32 = (1 << bits) - 1;
  const placeMask = i32x4.splat(mask);
  // Multiplying shifts by a varying count with no need of the one register that can hold such a count.
  const slotCount = <u64>mask + 1;
  for (; at < end; at += 4) {
    const length = load<u32>(at, 4) - load<u32>(at);
    if (length >= <u32>TAG_BYTES) break;
    const tag = shortTag(bytes + load<u32>(at), length, places);
    const shifted = <u64>shortHash(i64x2.extract_lane(tag, 0), i64x2.extract_lane(tag, 1)) * slotCount;
    const bucket = slots + (<usize>(shifted >> 30) & ~15);
    const matching = i32x4.bitmask(i32x4.eq(v128.andnot(v128.load(bucket), placeMask), i32x4.splat(<u32>shifted)));
    const place = load<u32>(bucket + (ctz(matching | 8) << 2)) & mask;
    if (v128.any_true(v128.xor(tag, v128.load(keys + (place << 4))))) break;
    store<u32>(at + toIds, place - 1);
  }
  return at;
}

/** `tagBytes` and `insert` for rows with no nulls. It is the faster way if few are new or long, and returns how many were. */
export function insertFamiliar(
  bytes: usize,
  offsets: usize,
  first: usize,
  count: usize,
  work: usize,
  slots: usize,
  bits: u32,
  keys: usize,
  ids: usize,
  state: usize,
  fresh: usize,
): i32 {
  const start = offsets + (first << 2);
  const end = start + (count << 2);
  let missed = 0;
  for (let at = start; ; at += 4, missed++) {
    at = findFamiliar(bytes, at, end, slots, bits, keys, ids - start);
    if (at == end) break;
    const row = (at - offsets) >> 2;
    tagBytes(bytes, offsets, 0, row, 1, work);
    setInt32(ids, row - first, insertRow(work, 0, slots, bits, keys, row, state, fresh));
  }
  return missed;
}

/** Each tagged row's id, or -1. */
export function lookUp(work: usize, count: usize, longRows: usize, slots: usize, bits: u32, keys: usize, ids: usize): void {
  if (!findKnown(work, count, longRows, slots, bits, keys, ids, true)) return;
  for (let start: usize = 0; start < count; start += 32) {
    for (let rows = rowsBelow(ids, start, count, ABSENT); rows != 0; rows &= rows - 1) {
      const row = start + ctz(rows);
      setInt32(ids, row, (load<u32>(findSlot(work, row, slots, bits, keys)) & ((1 << bits) - 1)) - 1);
    }
  }
}

/** Makes the places of `keys` from `start` up to `end` stand for no key. */
export function clearKeys(keys: usize, start: usize, end: usize): void {
  memory.fill(keys + (start << 4), NO_KEY, (end - start) << 4);
}

/** Enters the first `count` places of `keys` in an empty table. */
export function rehash(keys: usize, count: usize, slots: usize, bits: u32, work: usize): void {
  const mask: u32 = (1 << bits) - 1;
  for (let first: usize = 0; first < count; first += TOUCHED_ROWS) {
    const rows = min(TOUCHED_ROWS, count - first);
    let touched: u32 = 0;
    for (let row: usize = 0; row < rows; row++) {
      const key = keys + ((first + row) << 4);
      const long = <u32>(load<i32>(key, LENGTH) >> 31);
      const hash = (load<u32>(key, HASH) & long) | (shortHash(load<u64>(key), load<u64>(key, 8)) & ~long);
      store<u32>(work + (row << 2), hash, HASHES);
      touched |= load<u32>(slots + bucketOf(hash, bits));
    }
    store<u32>(work, touched, TOUCHED);
    for (let row: usize = 0; row < rows; row++) {
      if (load<u8>(keys + ((first + row) << 4), 15) == NO_KEY) continue;
      const hash = load<u32>(work + (row << 2), HASHES);
      let at = bucketOf(hash, bits);
      while (load<u32>(slots + at, 12) != 0) at = (at + 16) & (mask << 2);
      store<u32>(slots + at + (ctz(emptySlots(v128.load(slots + at))) << 2), (hash << bits) | <u32>(first + row));
    }
  }
}

/** The bytes of the long ones among `count` keys. */
export function longBytes(keys: usize, count: usize): usize {
  let total: usize = 0;
  for (const end = keys + (count << 4); keys < end; keys += TAG_BYTES) {
    const length = load<i32>(keys, LENGTH);
    total += (length ^ LONG) & (length >> 31);
  }
  return total;
}

/** Copies the long ones among `count` keys to `pool`. */
export function copyLongKeys(keys: usize, count: usize, pool: usize): void {
  for (const end = keys + (count << 4); keys < end; keys += TAG_BYTES) {
    if (!isLong(keys)) continue;
    const length = load<u32>(keys, LENGTH) ^ LONG;
    copyPadded(pool, load<usize>(keys), length);
    store<usize>(keys, pool);
    pool += length;
  }
}

/** Tells the long ones among `count` keys that each has a copy at its span. */
export function moveLongKeys(keys: usize, count: usize, spans: usize): void {
  for (let i: usize = 0; i < count; i++, keys += TAG_BYTES) {
    const moves = <usize>(load<i32>(keys, LENGTH) >> 31);
    store<usize>(keys, (spanAddress(spans, i) & moves) | (load<usize>(keys) & ~moves));
  }
}

export function bucketsOf(work: usize, count: usize, seed: u32, buckets: u32, out: usize): void {
  for (let row: usize = 0; row < count; row++) {
    setInt32(out, row, shortHash(load<u32>(work + (row << 2), HASHES), seed) % buckets);
  }
}

const END_BYTES: u32 = 96;

/** Mixes into each row's hash its length, and its bytes or those at its two ends. */
export function mixEnds(bytes: usize, offsets: usize, validity: usize, count: usize, hashes: usize): void {
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  for (let row: usize = 0; row < count; row++) {
    if (!isValid(validity, row)) continue;
    const start = bytes + int32At(offsets, row);
    const length = <u32>(int32At(offsets, row + 1) - int32At(offsets, row));
    const tag = shortTag(start, length, places);
    let hash = shortHash(i64x2.extract_lane(tag, 0), i64x2.extract_lane(tag, 1));
    if (length >= <u32>TAG_BYTES) hash = longHash(start, min(length, END_BYTES));
    if (length > END_BYTES) hash = shortHash(hash + length, longHash(start + length - END_BYTES, END_BYTES));
    // Mixed again, so that the keys of one partition still use all the buckets of a table.
    setInt32(hashes, row, shortHash(hash, <u32>int32At(hashes, row)));
  }
}
