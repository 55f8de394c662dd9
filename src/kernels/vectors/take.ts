// Picks rows from a vector's buffers. In each `take`, an index of -1 stands for a null.
import { copyPadded, int32At, isValid, setInt32 } from "../shared/bytes";

/** @inline */
function takeOne<T>(values: usize, index: i32, out: usize): void {
  store<T>(out, load<T>(values + <usize>index * sizeof<T>()));
}

/** @inline */
function takeEach<T>(values: usize, indices: usize, end: usize, out: usize): void {
  for (; indices < end; indices += 4, out += sizeof<T>()) {
    const row = load<i32>(indices);
    takeOne<T>(values, row & ~(row >> 31), out);
  }
}

/** @inline */
function take<T>(values: usize, indices: usize, count: usize, out: usize): void {
  const end = indices + (count << 2);
  for (; indices + 16 <= end; indices += 16, out += 4 * sizeof<T>()) {
    if (i32x4.bitmask(v128.load(indices)) == 0) {
      takeOne<T>(values, load<i32>(indices), out);
      takeOne<T>(values, load<i32>(indices, 4), out + sizeof<T>());
      takeOne<T>(values, load<i32>(indices, 8), out + 2 * sizeof<T>());
      takeOne<T>(values, load<i32>(indices, 12), out + 3 * sizeof<T>());
    } else takeEach<T>(values, indices, indices + 16, out);
  }
  takeEach<T>(values, indices, end, out);
}

export function takeFixed(values: usize, width: i32, indices: usize, count: usize, out: usize): void {
  if (width == 4) take<u32>(values, indices, count, out);
  else if (width == 8) take<u64>(values, indices, count, out);
  else if (width == 1) take<u8>(values, indices, count, out);
  else if (width == 2) take<u16>(values, indices, count, out);
  else take<v128>(values, indices, count, out);
}

/** @inline */
function scatterEach<T>(values: usize, places: usize, count: usize, out: usize): void {
  for (const end = places + (count << 2); places < end; places += 4, values += sizeof<T>()) {
    store<T>(out + load<usize>(places) * sizeof<T>(), load<T>(values));
  }
}

/** The opposite of `takeFixed`: each value goes to the row that `places` names. */
export function scatterFixed(values: usize, width: i32, places: usize, count: usize, out: usize): void {
  if (width == 4) scatterEach<u32>(values, places, count, out);
  else if (width == 8) scatterEach<u64>(values, places, count, out);
  else if (width == 1) scatterEach<u8>(values, places, count, out);
  else if (width == 2) scatterEach<u16>(values, places, count, out);
  else scatterEach<v128>(values, places, count, out);
}

/** The same for a bitmap. `out` is all zeros. */
export function scatterValidity(validity: usize, places: usize, count: usize, out: usize): void {
  for (let row: usize = 0; row < count; row++) {
    const place = int32At(places, row);
    store<u8>(out + (place >> 3), u32(load<u8>(out + (place >> 3))) | (u32(isValid(validity, row)) << (place & 7)));
  }
}

/** Returns the number of nulls. */
export function takeValidity(validity: usize, indices: usize, count: usize, out: usize): i32 {
  let valid = 0;
  for (let start: usize = 0; start < count; start += 8) {
    let bits: u32 = 0;
    for (let i = start, end = min(start + 8, count); i < end; i++) {
      const row = int32At(indices, i);
      bits |= (<u32>(row >= 0 && isValid(validity, row))) << (<u32>(i & 7));
    }
    store<u8>(out + (start >> 3), bits);
    valid += popcnt(bits);
  }
  return <i32>count - valid;
}

/** Returns the last offset, also when it does not fit in 32 bits. */
export function takeOffsets(offsets: usize, indices: usize, count: usize, out: usize): f64 {
  let total: i64 = 0;
  setInt32(out, 0, 0);
  for (let i: usize = 0; i < count; i++) {
    const row = int32At(indices, i);
    if (row >= 0) total += int32At(offsets, row + 1) - int32At(offsets, row);
    setInt32(out, i + 1, <i32>total);
  }
  return <f64>total;
}

export function takeBytes(bytes: usize, offsets: usize, indices: usize, count: usize, out: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const row = int32At(indices, i);
    if (row < 0) continue;
    const start = int32At(offsets, row);
    const length = <usize>(int32At(offsets, row + 1) - start);
    copyPadded(out, bytes + start, length);
    out += length;
  }
}

/**
 * Copies an entry to `out + used`, and returns where it ends. It always copies `reach` bytes, since a branch on each
 * row's length would be mispredicted. @inline
 */
function copyEntry(bytes: usize, offsets: usize, entry: i32, out: usize, used: usize, reach: usize): usize {
  const start = int32At(offsets, entry);
  const length = <usize>(load<i32>(offsets + (entry << 2), 4) - start);
  const from = bytes + start;
  const to = out + used;
  v128.store(to, v128.load(from));
  if (reach > 16) v128.store(to, v128.load(from, 16), 16);
  if (reach > 32) {
    v128.store(to, v128.load(from, 32), 32);
    v128.store(to, v128.load(from, 48), 48);
    if (length > 64) copyPadded(to + 64, from + 64, length - 64);
  }
  return used + length;
}

/** @inline */
function copyEntries(bytes: usize, offsets: usize, indices: usize, count: usize, outOffsets: usize, out: usize, reach: usize): void {
  const end = indices + (count << 2);
  let used: usize = 0;
  store<usize>(outOffsets, 0);
  for (; indices + 16 <= end; indices += 16) {
    used = copyEntry(bytes, offsets, load<i32>(indices), out, used, reach);
    store<usize>(outOffsets, used, 4);
    used = copyEntry(bytes, offsets, load<i32>(indices, 4), out, used, reach);
    store<usize>(outOffsets, used, 8);
    used = copyEntry(bytes, offsets, load<i32>(indices, 8), out, used, reach);
    store<usize>(outOffsets, used, 12);
    used = copyEntry(bytes, offsets, load<i32>(indices, 12), out, used, reach);
    store<usize>(outOffsets, used, 16);
    outOffsets += 16;
  }
  for (; indices < end; indices += 4) {
    used = copyEntry(bytes, offsets, load<i32>(indices), out, used, reach);
    outOffsets += 4;
    store<usize>(outOffsets, used);
  }
}

/** `takeOffsets` and `takeBytes` in one pass. `out` has room for `count` rows of `longest` bytes, and no index is -1. */
export function takeEntries(bytes: usize, offsets: usize, longest: usize, indices: usize, count: usize, outOffsets: usize, out: usize): void {
  if (longest <= 16) copyEntries(bytes, offsets, indices, count, outOffsets, out, 16);
  else if (longest <= 32) copyEntries(bytes, offsets, indices, count, outOffsets, out, 32);
  else copyEntries(bytes, offsets, indices, count, outOffsets, out, 64);
}

/** Writes the rows that are true and not null, and returns their number. */
export function selectTrue(values: usize, validity: usize, count: usize, out: usize): i32 {
  let found = 0;
  for (let start: usize = 0; start < count; start += 32) {
    const low = i8x16.bitmask(i8x16.eq(v128.load(values + start), i8x16.splat(0)));
    let bits = ~<u32>(low | (i8x16.bitmask(i8x16.eq(v128.load(values + start, 16), i8x16.splat(0))) << 16));
    if (validity != 0) bits &= load<u32>(validity + (start >> 3));
    if (count - start < 32) bits &= (1 << (<u32>(count - start))) - 1;
    if (bits == 0) continue;
    // Writing in fours spares most of the mispredicted ends of a loop. What lies past the last row is overwritten.
    let next = out + (found << 2);
    found += popcnt(bits);
    do {
      store<i32>(next, <i32>start + ctz(bits));
      bits &= bits - 1;
      store<i32>(next, <i32>start + ctz(bits), 4);
      bits &= bits - 1;
      store<i32>(next, <i32>start + ctz(bits), 8);
      bits &= bits - 1;
      store<i32>(next, <i32>start + ctz(bits), 12);
      bits &= bits - 1;
      next += 16;
    } while (bits != 0);
  }
  return found;
}
