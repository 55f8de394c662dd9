// From the ids that a join's probe rows have found, with -1 for none, to lists of rows.
import { int32At, isValid, setInt32 } from "../shared/bytes";

export function missNulls(ids: usize, validity: usize, count: usize): void {
  for (let row: usize = 0; row < count; row++) setInt32(ids, row, int32At(ids, row) | (i32(isValid(validity, row)) - 1));
}

/** Lists the rows that have found an id, or else those that have not. Returns their number. */
export function selectFound(ids: usize, count: usize, found: bool, out: usize): i32 {
  let next = out;
  for (let row: usize = 0; row < count; row++) {
    setInt32(next, 0, i32(row));
    next += (u32(int32At(ids, row) < 0) ^ u32(found)) << 2;
  }
  return i32((next - out) >> 2);
}

export function allFound(ids: usize, count: usize): bool {
  let signs = i32x4.splat(0);
  let row: usize = 0;
  for (; row + 4 <= count; row += 4) signs = v128.or(signs, v128.load(ids + (row << 2)));
  for (; row < count; row++) signs = v128.or(signs, v128.load32_splat(ids + (row << 2)));
  return i32x4.bitmask(signs) == 0;
}

/** Whether the integers count up from `first`. */
export function isSequence(values: usize, count: usize, first: i32): bool {
  let row: usize = 0;
  for (let expected = i32x4(first, first + 1, first + 2, first + 3); row + 4 <= count; row += 4) {
    if (v128.any_true(v128.xor(v128.load(values + (row << 2)), expected))) return false;
    expected = i32x4.add(expected, i32x4.splat(4));
  }
  for (; row < count; row++) if (int32At(values, row) != first + i32(row)) return false;
  return true;
}
