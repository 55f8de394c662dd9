// Row numbers, offsets and spans, as stores, joins and shuffles need them. A span is two 32-bit words: where a value
// starts, and its length or -1 for a null.
import { copyPadded, int32At, isValid, setInt32 } from "../shared/bytes";
import { spanAddress, spanLength } from "../shared/spans";

export function fill(target: usize, byte: u8, count: usize): void {
  memory.fill(target, byte, count);
}

export function sequence(out: usize, start: i32, step: i32, count: i32): void {
  let next = i32x4.add(i32x4.splat(start), i32x4(0, step, 2 * step, 3 * step));
  for (let i = 0; i < count; i += 4) {
    v128.store(out + ((<usize>i) << 2), next);
    next = i32x4.add(next, i32x4.splat(4 * step));
  }
}

/** Copies `count` bits to bit `at` of the target. A source of 0 is all ones. */
export function appendBits(source: usize, count: usize, target: usize, at: usize): void {
  const shift = <u64>(at & 7);
  target += at >> 3;
  let carry = (<u64>load<u8>(target)) & (((<u64>1) << shift) - 1);
  for (let byte: usize = 0; byte << 3 < count + 8; byte += 4) {
    const bits = carry | ((<u64>(source == 0 ? <u32>-1 : load<u32>(source + byte))) << shift);
    store<u32>(target + byte, <u32>bits);
    carry = bits >> 32;
  }
}

export function writeSpans(base: usize, offsets: usize, validity: usize, count: usize, out: usize): void {
  for (let row: usize = 0; row < count; row++) {
    const start = int32At(offsets, row);
    store<usize>(out + (row << 3), base + start);
    store<i32>(out + (row << 3), isValid(validity, row) ? int32At(offsets, row + 1) - start : -1, 4);
  }
}

/** Also writes the offsets that the values have once they are side by side, and returns the last. */
export function takeSpans(spans: usize, indices: usize, count: usize, out: usize, offsets: usize): f64 {
  for (let i: usize = 0; i < count; i++) {
    const row = int32At(indices, i);
    store<u64>(out + (i << 3), select<u64>(load<u64>(spans + ((<usize>max(row, 0)) << 3)), 0, row >= 0));
  }
  let total: i64 = 0;
  setInt32(offsets, 0, 0);
  for (let i: usize = 0; i < count; i++) {
    total += max(spanLength(out, i), 0);
    setInt32(offsets, i + 1, <i32>total);
  }
  return <f64>total;
}

export function copySpans(spans: usize, count: usize, out: usize): u32 {
  let touched: u32 = 0;
  for (let start: usize = 0; start < count; start += 64) {
    const end = min(start + 64, count);
    // WebAssembly has no prefetch, but loads that nothing waits for miss the cache side by side.
    for (let i = start; i < end; i++) {
      touched += <u32>load<u8>(spanAddress(spans, i)) + <u32>load<u8>(spanAddress(spans, i) + spanLength(spans, i) + 1);
    }
    for (let i = start; i < end; i++) {
      const length = <usize>max(spanLength(spans, i), 0);
      copyPadded(out, spanAddress(spans, i), length);
      out += length;
    }
  }
  return touched;
}

/** Writes the spans of the rows at `indices`, and returns their bytes. `validity` is that of those rows alone. */
export function spansOfRows(bytes: usize, offsets: usize, indices: usize, validity: usize, count: usize, out: usize): i32 {
  let total = 0;
  for (let i: usize = 0; i < count; i++) {
    const at = offsets + ((<usize>int32At(indices, i)) << 2);
    const length = isValid(validity, i) ? load<i32>(at, 4) - load<i32>(at) : -1;
    store<usize>(out + (i << 3), bytes + load<i32>(at));
    store<i32>(out + (i << 3), length, 4);
    total += max(length, 0);
  }
  return total;
}

/** Copies the values to `out`, and points their spans there. */
export function moveSpans(spans: usize, count: usize, out: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const length = <usize>max(spanLength(spans, i), 0);
    copyPadded(out, spanAddress(spans, i), length);
    store<usize>(spans + (i << 3), out);
    out += length;
  }
}

/** Lists every position that the spans cover. */
export function expandSpans(spans: usize, count: usize, out: usize): void {
  let found: usize = 0;
  for (let i: usize = 0; i < count; i++) {
    const first = <i32>spanAddress(spans, i);
    for (let item = 0; item < spanLength(spans, i); item++) setInt32(out, found++, first + item);
  }
}

export function longestRow(offsets: usize, count: usize): i32 {
  let lanes = i32x4.splat(0);
  let row: usize = 0;
  for (; row + 4 <= count; row += 4) lanes = i32x4.max_s(lanes, i32x4.sub(v128.load(offsets + (row << 2), 4), v128.load(offsets + (row << 2))));
  lanes = i32x4.max_s(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  let longest = max(i32x4.extract_lane(lanes, 0), i32x4.extract_lane(lanes, 1));
  for (; row < count; row++) longest = max(longest, int32At(offsets, row + 1) - int32At(offsets, row));
  return longest;
}

/** A stable counting sort. `starts` has room for `groupCount + 2`. */
export function groupRows(groups: usize, count: usize, groupCount: usize, starts: usize, out: usize): void {
  memory.fill(starts, 0, (groupCount + 2) << 2);
  for (let row: usize = 0; row < count; row++) {
    const at = <usize>int32At(groups, row) + 2;
    setInt32(starts, at, int32At(starts, at) + 1);
  }
  for (let at: usize = 2; at < groupCount + 2; at++) setInt32(starts, at, int32At(starts, at) + int32At(starts, at - 1));
  for (let row: usize = 0; row < count; row++) {
    const at = <usize>int32At(groups, row) + 1;
    const position = int32At(starts, at);
    setInt32(out, position, <i32>row);
    setInt32(starts, at, position + 1);
  }
}

/** Replaces each integer by its remainder, which is never negative, plus `added`. */
export function remainders(values: usize, count: usize, divisor: i32, added: i32): void {
  if (popcnt(divisor) == 1) {
    const mask = i32x4.splat(divisor - 1);
    for (let at = values; at < values + (count << 2); at += 16) {
      v128.store(at, i32x4.add(v128.and(v128.load(at), mask), i32x4.splat(added)));
    }
    return;
  }
  // Multiplying by the reciprocal gives a quotient that is off by at most one, either way.
  const reciprocals = i32x4.splat(<i32>(((<u64>1) << 32) / <u64>divisor));
  const divisors = i32x4.splat(divisor);
  for (let at = values; at < values + (count << 2); at += 16) {
    const dividends = v128.load(at);
    const low = i64x2.extmul_low_i32x4_s(dividends, reciprocals);
    const quotients = i32x4.shuffle(low, i64x2.extmul_high_i32x4_s(dividends, reciprocals), 1, 3, 5, 7);
    let rests = i32x4.sub(dividends, i32x4.mul(quotients, divisors));
    rests = i32x4.min_u(rests, i32x4.add(rests, divisors));
    rests = i32x4.min_u(rests, i32x4.sub(rests, divisors));
    v128.store(at, i32x4.add(rests, i32x4.splat(added)));
  }
}

/** Goes on from the offset at `out` with the rows at `indices`, and returns the last. */
export function appendOffsets(offsets: usize, indices: usize, count: usize, out: usize): f64 {
  let total = <i64>int32At(out, 0);
  for (let i: usize = 0; i < count; i++) {
    const at = offsets + ((<usize>int32At(indices, i)) << 2);
    total += load<i32>(at, 4) - load<i32>(at);
    store<i32>(out + (i << 2), <i32>total, 4);
  }
  return <f64>total;
}

/** Lists every position that the rows at `indices` cover. */
export function listMembers(offsets: usize, indices: usize, count: usize, out: usize): void {
  let found: usize = 0;
  for (let i: usize = 0; i < count; i++) {
    const row = int32At(indices, i);
    if (row < 0) continue;
    for (let at = int32At(offsets, row), end = int32At(offsets, row + 1); at < end; at++) setInt32(out, found++, at);
  }
}
