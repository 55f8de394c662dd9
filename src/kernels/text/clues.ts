// Finds the stretches of text that can hold a pattern's match. Every match has one of a few clues, and lies between two
// breaks: bytes that no match has, for which `breaks` is 1. A clue is two bytes, each in a range, at a given distance.
import { copyPadded, int32At, setInt32 } from "../shared/bytes";
import { BLOCK, STREAMS, topBits } from "../shared/ranks";

/** A clue is for each of its two bytes a mask, a shift and a bound, each repeated 16 times, and then the distance. */
export const CLUE_BYTES: usize = 112;
export const DISTANCE: usize = 96;

/** The mask folds case, and the shift moves the range to the lowest signed bytes. @inline */
function inRange(at: usize, mask: v128, shift: v128, bound: v128): v128 {
  return i8x16.gt_s(bound, i8x16.add(v128.or(v128.load(at), mask), shift));
}

/** Gives `marks` a bit for each byte at which the clue starts, and keeps those in `kept`. It goes on to a multiple of 256 bytes. */
export function markClue(start: usize, size: usize, clue: usize, kept: u64, marks: usize): void {
  const firstMask = v128.load(clue);
  const firstShift = v128.load(clue, 16);
  const firstBound = v128.load(clue, 32);
  const secondMask = v128.load(clue, 48);
  const secondShift = v128.load(clue, 64);
  const secondBound = v128.load(clue, 80);
  const distance = load<usize>(clue, DISTANCE);
  const part = ((size + BLOCK * STREAMS - 1) / STREAMS) & ~(BLOCK - 1);
  for (let first: usize = 0; first < part; first += BLOCK) {
    for (let block = first; block < STREAMS * part; block += part) {
      const at = start + block;
      const far = at + distance;
      const a = v128.and(inRange(at, firstMask, firstShift, firstBound), inRange(far, secondMask, secondShift, secondBound));
      const b = v128.and(inRange(at + 16, firstMask, firstShift, firstBound), inRange(far + 16, secondMask, secondShift, secondBound));
      const c = v128.and(inRange(at + 32, firstMask, firstShift, firstBound), inRange(far + 32, secondMask, secondShift, secondBound));
      const d = v128.and(inRange(at + 48, firstMask, firstShift, firstBound), inRange(far + 48, secondMask, secondShift, secondBound));
      store<u64>(marks + (block >> 3), (load<u64>(marks + (block >> 3)) & kept) | topBits(a, b, c, d));
    }
  }
}

/** The text is marked in windows that stay in the core's cache from one clue to the next. */
export const WINDOW: usize = 262144;

/**
 * Writes each stretch's row and start, and the stretches as a vector of at most `room` bytes and `most` rows. With a
 * `margin` of 1 they include their breaks. Returns their number, or -1 if they do not fit.
 */
export function findStretches(
  bytes: usize,
  offsets: usize,
  count: usize,
  clues: usize,
  clueCount: usize,
  breaks: usize,
  margin: usize,
  marks: usize,
  most: usize,
  room: usize,
  rows: usize,
  starts: usize,
  outOffsets: usize,
  out: usize,
): i32 {
  const last = <usize>int32At(offsets, count);
  let found: usize = 0;
  let total: usize = 0;
  let row: usize = 0;
  let covered: usize = 0;
  setInt32(outOffsets, 0, 0);
  for (let window = <usize>int32At(offsets, 0); window < last; window += WINDOW) {
    const size = min(WINDOW, last - window);
    for (let clue: usize = 0; clue < clueCount; clue++) markClue(bytes + window, size, clues + clue * CLUE_BYTES, clue == 0 ? 0 : -1, marks);
    for (let word: usize = 0; word << 6 < size; word++) {
      if ((word & 3) == 0 && !v128.any_true(v128.or(v128.load(marks + (word << 3)), v128.load(marks + (word << 3), 16)))) {
        word += 3;
        continue;
      }
      for (let bits = load<u64>(marks + (word << 3)); bits != 0; bits &= bits - 1) {
        const at = window + (word << 6) + <usize>ctz(bits);
        // A clue's range may take in a break.
        if (at < covered || at >= last || load<u8>(breaks + load<u8>(bytes + at)) != 0) continue;
        while (<usize>int32At(offsets + 4, row) <= at) row++;
        const rowStart = <usize>int32At(offsets, row);
        const rowEnd = <usize>int32At(offsets + 4, row);
        let start = at;
        while (start > rowStart && load<u8>(breaks + load<u8>(bytes + start - 1)) == 0) start--;
        covered = at;
        while (covered < rowEnd && load<u8>(breaks + load<u8>(bytes + covered)) == 0) covered++;
        if (start > rowStart) start -= margin;
        const length = min(covered + margin, rowEnd) - start;
        if (found == most || total + length > room) return -1;
        copyPadded(out + total, bytes + start, length);
        total += length;
        setInt32(rows, found, <i32>row);
        setInt32(starts, found, <i32>start);
        setInt32(outOffsets, ++found, <i32>total);
      }
    }
  }
  return <i32>found;
}
