// Message digests of whole columns. Two sets of four rows are under way at a time, and a lane that ends its row takes the next.
import { copyPadded, int32At } from "../shared/bytes";
import { compressMd5, compressSha1, compressSha256 } from "./lib/compress-blocks";

export const MD5: i32 = 0;
export const SHA_1: i32 = 1;
export const SHA_256: i32 = 2;
/** Room for one set's state, the words of a block and the lanes. */
const SET_BYTES: usize = 2560;
export const DIGEST_SCRATCH: usize = 2 * SET_BYTES;

const STATE_WORDS: usize = 8;
const WORDS: usize = 128;
const LANES: usize = WORDS + 80 * 16;
const LANE_BYTES: usize = 256;
// A lane's fields: its row or -1, its next block, the blocks that it has left, and how many of them are its tail.
const ROW: usize = 0;
const BLOCK: usize = 4;
const BLOCKS_LEFT: usize = 8;
const TAIL_BLOCKS: usize = 12;
/** A copy of the row's last bytes, with the padding and the length. */
const TAIL: usize = 16;
const TOUCHED: usize = LANE_BYTES - 4;
/** So much of a row is fetched when it starts, all at once, since no processor sees where eight short rows lead. */
const FETCHED_BYTES: usize = 4096;

/** @inline */
function setAt(scratch: usize, lane: usize): usize {
  return scratch + (lane >> 2) * SET_BYTES;
}

/** @inline */
function laneAt(scratch: usize, lane: usize): usize {
  return setAt(scratch, lane) + LANES + (lane & 3) * LANE_BYTES;
}

/** Whether none of four lanes has a row. @inline */
function isIdle(lanes: usize): bool {
  const early = load<i32>(lanes, ROW) & load<i32>(lanes + LANE_BYTES, ROW);
  return (early & load<i32>(lanes + 2 * LANE_BYTES, ROW) & load<i32>(lanes + 3 * LANE_BYTES, ROW)) < 0;
}

function startRow(lane: usize, row: usize, start: usize, size: usize, bigEndian: bool): void {
  let touched: u32 = 0;
  for (let at: usize = 0; at < min(size, FETCHED_BYTES); at += 64) touched |= load<u8>(start + at);
  store<u32>(lane, touched, TOUCHED);
  const rest = size & 63;
  const tailBlocks: usize = rest < 56 ? 1 : 2;
  const tail = lane + TAIL;
  copyPadded(tail, start + size - rest, rest);
  for (let at = rest; at < tailBlocks << 6; at += 16) v128.store(tail + at, i32x4.splat(0));
  store<u8>(tail + rest, 0x80);
  const bits = u64(size) << 3;
  store<u64>(tail + (tailBlocks << 6) - 8, bigEndian ? bswap<u64>(bits) : bits);
  store<u32>(lane, row, ROW);
  store<u32>(lane, size < 64 ? tail : start, BLOCK);
  store<u32>(lane, (size >> 6) + tailBlocks, BLOCKS_LEFT);
  store<u32>(lane, tailBlocks, TAIL_BLOCKS);
}

/** @inline */
function loadWords(lanes: usize, lane: usize, at: usize, bigEndian: bool): v128 {
  const words = v128.load(load<u32>(lanes + lane * LANE_BYTES, BLOCK) + at);
  return bigEndian ? i8x16.shuffle(words, words, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12) : words;
}

/** Transposes the lanes' next blocks. @inline */
function gatherBlocks(lanes: usize, words: usize, bigEndian: bool): void {
  for (let at: usize = 0; at < 64; at += 16, words += 64) {
    const a = loadWords(lanes, 0, at, bigEndian);
    const b = loadWords(lanes, 1, at, bigEndian);
    const c = loadWords(lanes, 2, at, bigEndian);
    const d = loadWords(lanes, 3, at, bigEndian);
    const lowAB = v128.shuffle<u32>(a, b, 0, 4, 1, 5);
    const lowCD = v128.shuffle<u32>(c, d, 0, 4, 1, 5);
    const highAB = v128.shuffle<u32>(a, b, 2, 6, 3, 7);
    const highCD = v128.shuffle<u32>(c, d, 2, 6, 3, 7);
    v128.store(words, v128.shuffle<u64>(lowAB, lowCD, 0, 2));
    v128.store(words, v128.shuffle<u64>(lowAB, lowCD, 1, 3), 16);
    v128.store(words, v128.shuffle<u64>(highAB, highCD, 0, 2), 32);
    v128.store(words, v128.shuffle<u64>(highAB, highCD, 1, 3), 48);
  }
}

/** Eight lower-case digits, for the word's bytes from the lowest up. @inline */
function writeHex(word: u32, out: usize): void {
  const bytes = i32x4.splat(word);
  const nibbles = i8x16.shuffle(i16x8.shr_u(bytes, 4), bytes, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
  const digits = i8x16(48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 97, 98, 99, 100, 101, 102);
  v128.store64_lane(out, i8x16.swizzle(digits, v128.and(nibbles, i8x16.splat(15))), 0);
}

/** Writes the first `size` words of each row's digest in hexadecimal. `table` has eight words of initial state, then the constants. */
export function digestRows(algorithm: i32, table: usize, size: usize, bytes: usize, offsets: usize, count: usize, scratch: usize, out: usize): void {
  const bigEndian = algorithm != MD5;
  const constants = table + 4 * STATE_WORDS;
  for (let index: usize = 0; index < 8; index++) startRow(laneAt(scratch, index), -1, bytes, 0, bigEndian);
  let started: usize = 0;
  let finished: usize = 0;
  while (true) {
    for (let index: usize = 0; index < 8; index++) {
      const lane = laneAt(scratch, index);
      const left = load<i32>(lane, BLOCKS_LEFT) - 1;
      if (left > 0) {
        store<i32>(lane, left, BLOCKS_LEFT);
        store<u32>(lane, left == load<i32>(lane, TAIL_BLOCKS) ? lane + TAIL : load<u32>(lane, BLOCK) + 64, BLOCK);
        continue;
      }
      const state = setAt(scratch, index) + ((index & 3) << 2);
      const row = load<i32>(lane, ROW);
      if (row >= 0) {
        for (let at: usize = 0; at < size; at++) {
          const word = load<u32>(state + (at << 4));
          writeHex(bigEndian ? bswap<u32>(word) : word, out + ((usize(row) * size + at) << 3));
        }
        finished++;
        store<i32>(lane, -1, ROW);
      }
      if (started == count) continue;
      const start = int32At(offsets, started);
      startRow(lane, started, bytes + start, int32At(offsets, started + 1) - start, bigEndian);
      for (let at: usize = 0; at < STATE_WORDS; at++) store<i32>(state + (at << 4), int32At(table, at));
      started++;
    }
    if (finished == count) return;
    for (let set = scratch; set < scratch + DIGEST_SCRATCH; set += SET_BYTES) {
      if (algorithm != MD5 && isIdle(set + LANES)) continue;
      gatherBlocks(set + LANES, set + WORDS, bigEndian);
      if (algorithm == SHA_1) compressSha1(set, set + WORDS, constants);
      else if (algorithm == SHA_256) compressSha256(set, set + WORDS, constants);
    }
    if (algorithm == MD5) compressMd5(scratch, scratch + WORDS, SET_BYTES, constants);
  }
}

/** `tables` has eight tables of 256 words. Each is for a byte that has one more byte after it. */
export function crc32Rows(tables: usize, bytes: usize, offsets: usize, count: usize, out: usize): void {
  for (let row: usize = 0; row < count; row++) {
    let at = bytes + int32At(offsets, row);
    const end = bytes + int32At(offsets, row + 1);
    let crc: u32 = 0xffffffff;
    for (; end - at >= 8; at += 8) crc = crcOfWord(tables + 4096, load<u32>(at) ^ crc) ^ crcOfWord(tables, load<u32>(at, 4));
    for (; at < end; at++) crc = (crc >> 8) ^ int32At(tables, (crc ^ load<u8>(at)) & 255);
    store<u64>(out + (row << 3), u64(~crc));
  }
}

/** @inline */
function crcOfWord(tables: usize, word: u32): u32 {
  const low = int32At(tables + 3072, word & 255) ^ int32At(tables + 2048, (word >> 8) & 255);
  return low ^ int32At(tables + 1024, (word >> 16) & 255) ^ int32At(tables, word >> 24);
}
