// Finds a join's integer keys. They count from `base`, the least, up to `reach`. Both kinds of table start as zeros.
// A ranked table has, for every 32 places and one beyond `reach`, a bit for each key and the number of all lesser keys.
// A hashed table has `2 ** (64 - shift)` slots, each the low half of a key and then its first row plus one.
import { int32At, isValid, setInt32 } from "../shared/bytes";
import { integerAt } from "../shared/integers";

/** @inline */
function firstSlot(key: u64, shift: u64): usize {
  const product = key * 0x9e3779b97f4a7c15;
  return usize(((product ^ (product >> 32)) * 0xd6e8feb86659fd93) >> shift) << 3;
}

/** @inline */
function slotMask(shift: u64): usize {
  return usize(u64(-1) >> shift) << 3;
}

/** @inline */
function surveyEach(values: usize, width: i32, validity: usize, count: usize, range: usize): void {
  let least = i64.MAX_VALUE;
  let greatest = i64.MIN_VALUE;
  for (let row: usize = 0; row < count; row++) {
    if (!isValid(validity, row)) continue;
    const key = integerAt(values, width, row);
    if (key < least) least = key;
    if (key > greatest) greatest = key;
  }
  store<i64>(range, least);
  store<i64>(range, greatest, 8);
}

/** Of at least four rows. */
function surveyInts(values: usize, count: usize, range: usize): void {
  let least = v128.load(values + ((count - 4) << 2));
  let greatest = least;
  for (let row: usize = 0; row + 4 < count; row += 4) {
    least = i32x4.min_s(least, v128.load(values + (row << 2)));
    greatest = i32x4.max_s(greatest, v128.load(values + (row << 2)));
  }
  v128.store(range, least, 16);
  v128.store(range, greatest, 32);
  surveyEach(range + 16, 4, 0, 8, range);
}

/** Writes the least and the greatest key, and may write 32 bytes after them. */
export function surveyKeys(values: usize, width: i32, validity: usize, count: usize, range: usize): void {
  if (validity == 0 && width == 4 && count >= 4) surveyInts(values, count, range);
  else if (validity == 0 && width == 8) surveyEach(values, 8, 0, count, range);
  else surveyEach(values, width, validity, count, range);
}

/** The address of the row that a hashed table has for a key, or of the empty place where that belongs. @inline */
function findRow(key: i64, keys: usize, width: i32, table: usize, shift: u64, at: usize): usize {
  for (; ; at = (at + 8) & slotMask(shift)) {
    const row = load<u32>(table + at, 4);
    if (row == 0) break;
    if (load<u32>(table + at) == u32(key) && (width < 8 || load<i64>(keys + ((row - 1) << 3)) == key)) break;
  }
  return table + at + 4;
}

/** Enters rows `from` to `to` in a hashed table, and writes each one's first row of the same key. Tells whether a key came again. */
export function insertKeys(keys: usize, width: i32, validity: usize, from: usize, to: usize, table: usize, shift: u32, firsts: usize): bool {
  let repeats = false;
  for (let row = from; row < to; row++) {
    setInt32(firsts, row, i32(row));
    if (!isValid(validity, row)) continue;
    const key = integerAt(keys, width, row);
    const place = findRow(key, keys, width, table, shift, firstSlot(key, shift));
    if (load<u32>(place) != 0) {
      setInt32(firsts, row, load<i32>(place) - 1);
      repeats = true;
      continue;
    }
    store<u32>(place, row + 1);
    store<u32>(place - 4, u32(key));
  }
  return repeats;
}

/** Each key's place from `base`, or `beyond` if it is past `reach`. */
function placesOf(values: usize, width: i32, count: usize, base: i64, reach: u32, beyond: i32, out: usize): void {
  if (width == 4) {
    for (let at: usize = 0; at < count << 2; at += 16) {
      const places = i32x4.sub(v128.load(values + at), i32x4.splat(i32(base)));
      v128.store(out + at, v128.bitselect(places, i32x4.splat(beyond), i32x4.le_u(places, i32x4.splat(reach))));
    }
    return;
  }
  for (let row: usize = 0; row < count; row++) {
    const place = u64(integerAt(values, width, row) - base);
    const inside = -i32(place <= u64(reach));
    setInt32(out, row, (i32(place) & inside) | (beyond & ~inside));
  }
}

/** @inline */
function rankEntry(table: usize, place: u32): usize {
  return table + ((place >> 5) << 3);
}

/** @inline */
function enter(table: usize, place: u32): void {
  const entry = rankEntry(table, place);
  store<u32>(entry, load<u32>(entry) | (1 << place));
}

/** Fills a ranked table, and returns the number of different keys. `places` is scratch memory of 4 bytes a row. */
export function rankKeys(values: usize, width: i32, validity: usize, count: usize, base: i64, reach: u32, table: usize, places: usize): i32 {
  placesOf(values, width, count, base, reach, 0, places);
  let row: usize = 0;
  for (; validity == 0 && row + 4 <= count; row += 4, places += 16) {
    enter(table, load<u32>(places));
    enter(table, load<u32>(places, 4));
    enter(table, load<u32>(places, 8));
    enter(table, load<u32>(places, 12));
  }
  for (; row < count; row++, places += 4) if (isValid(validity, row)) enter(table, load<u32>(places));
  let total = 0;
  for (let entry = table, last = rankEntry(table, reach); entry <= last; entry += 8) {
    store<i32>(entry, total, 4);
    total += popcnt(load<i32>(entry));
  }
  return total;
}

/** Writes each key's rank, or -1. A `table` of 0 stands for one with every key of the range. */
export function findRanks(values: usize, width: i32, count: usize, base: i64, reach: u32, table: usize, out: usize): void {
  placesOf(values, width, count, base, reach, table == 0 ? -1 : reach + 1, out);
  if (table == 0) return;
  for (const end = out + (count << 2); out < end; out += 4) {
    const place = load<u32>(out);
    const entry = rankEntry(table, place);
    // The key's own bit is then the sign, with those of the lesser keys below it.
    const upToKey = load<i32>(entry) << i32(~place);
    store<i32>(out, ((load<i32>(entry, 4) + popcnt(upToKey)) & (upToKey >> 31)) - 1);
  }
}

/** Gives each null an id of its own, from `next` on, and returns the number of all ids. */
export function numberNulls(ids: usize, validity: usize, count: usize, next: i32): i32 {
  for (let row: usize = 0; validity != 0 && row < count; row++) if (!isValid(validity, row)) setInt32(ids, row, next++);
  return next;
}

/** Looks at the slot at `at`. A row that must go on is listed at `next` with its next slot. Returns the list's end. @inline */
function step(key: i64, row: usize, at: usize, table: usize, shift: u64, out: usize, next: usize): usize {
  const found = load<u32>(table + at, 4);
  setInt32(out, row, found - 1);
  store<u32>(next, row);
  store<u32>(next, (at + 8) & slotMask(shift), 4);
  return next + ((u32(found != 0) & u32(load<u32>(table + at) != u32(key))) << 3);
}

/** @inline */
function findEach(values: usize, width: i32, count: usize, table: usize, shift: u64, waiting: usize, out: usize): void {
  // The slots are worked out first, so that nothing holds back the loads, which miss the cache side by side.
  for (let row: usize = 0; row < count; row++) setInt32(out, row, i32(firstSlot(integerAt(values, width, row), shift)));
  let end = waiting;
  for (let row: usize = 0; row < count; row++) {
    end = step(integerAt(values, width, row), row, int32At(out, row), table, shift, out, end);
  }
  while (end > waiting) {
    const last = end;
    end = waiting;
    for (let item = waiting; item < last; item += 8) {
      const row = load<usize>(item);
      end = step(integerAt(values, width, row), row, load<usize>(item, 4), table, shift, out, end);
    }
  }
}

/** How many rows take each step together. `waiting` has 8 bytes for each. */
export const STEP_ROWS: usize = 1024;

/** Writes each key's first row, or -1, from a hashed table of the build rows' `keys`. */
export function findHashed(values: usize, width: i32, count: usize, keys: usize, base: i64, reach: u64, table: usize, shift: u32, waiting: usize, out: usize): void {
  for (let start: usize = 0; start < count; start += STEP_ROWS) {
    const rows = min(STEP_ROWS, count - start);
    if (width == 4) findEach(values + (start << 2), 4, rows, table, shift, waiting, out + (start << 2));
    else findEach(values + start * width, width, rows, table, shift, waiting, out + (start << 2));
  }
  if (width < 8) return;
  // The low halves have been compared. They decide among keys that lie within 2^32 of each other.
  for (let row: usize = 0; row < count; row++) {
    const key = load<i64>(values + (row << 3));
    const found = int32At(out, row);
    if (reach <= 0xffffffff) setInt32(out, row, found | -i32(u64(key - base) > reach));
    else if (found >= 0 && load<i64>(keys + (usize(found) << 3)) != key) {
      setInt32(out, row, load<i32>(findRow(key, keys, 8, table, shift, firstSlot(key, shift))) - 1);
    }
  }
}
