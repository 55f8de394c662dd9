// A key as a tag of 16 bytes. Up to 15 bytes lie in the tag itself, with their number in the last byte. A longer key's tag
// is its address, its hash, and its length with the top bit set.

export const TAG_BYTES: usize = 16;
export const HASH = 8;
export const LENGTH = 12;
export const LONG: u32 = 0x80000000;
export const NULL_TAG: u64 = 0x7f00000000000000;
/** The last byte of a tag that stands for no key. */
export const NO_KEY: u8 = 0x7e;

const GOLDEN: u64 = 0x9e3779b97f4a7c15;
const SPREAD: u64 = 0xd6e8feb86659fd93;

/** @inline */
function mix(state: u64, word: u64): u64 {
  const product = (state ^ word) * GOLDEN;
  return product ^ (product >> 32);
}

/** @inline */
export function shortHash(head: u64, tail: u64): u32 {
  return <u32>(((mix(0, head) + tail) * SPREAD) >> 32);
}

// Most keys have at most 64 bytes, which four pieces of 16 cover: one at each end, and one next to each of those. They
// overlap as far as they must, which costs less than a branch on the length.

/** Where the second piece starts. @inline */
function secondPiece(length: usize): usize {
  return min<usize>(length - 16, 16);
}

/** Of at least 16 bytes. @inline */
export function longHash(start: usize, length: usize): u32 {
  const second = start + secondPiece(length);
  const last = start + length - 16;
  const third = last - secondPiece(length);
  let a = mix(<u64>length, load<u64>(start));
  let b = mix(SPREAD, load<u64>(start, 8));
  let c = mix(GOLDEN, load<u64>(second));
  let d = mix(1, load<u64>(second, 8));
  for (let at = start + 32; at < third; at += 32) {
    a = mix(a, load<u64>(at));
    b = mix(b, load<u64>(at, 8));
    c = mix(c, load<u64>(at, 16));
    d = mix(d, load<u64>(at, 24));
  }
  a = mix(a, load<u64>(third)) + rotl<u64>(mix(b, load<u64>(third, 8)), 21);
  c = mix(c, load<u64>(last)) + rotl<u64>(mix(d, load<u64>(last, 8)), 21);
  return shortHash(a, c);
}

/** Of up to 15 bytes. @inline */
export function shortTag(address: usize, length: u32, places: v128): v128 {
  const lengths = i8x16.splat(<i8>length);
  return i8x16.replace_lane(v128.and(v128.load(address), i8x16.gt_s(lengths, places)), 15, <i8>length);
}

/** @inline */
export function isLong(tag: usize): bool {
  return load<i32>(tag, LENGTH) < 0;
}

/** 0 if two tags are the same but for a long key's address. @inline */
export function tagDifference(tag: usize, other: usize): u64 {
  const tail = load<i64>(tag, 8);
  return (tail ^ load<i64>(other, 8)) | ((load<i64>(tag) ^ load<i64>(other)) & ~(tail >> 63));
}

/** @inline */
function pieceDifference(a: usize, b: usize, at: usize): v128 {
  return v128.xor(v128.load(a + at), v128.load(b + at));
}

/** Of two long keys of one length. @inline */
export function sameBytes(tag: usize, other: usize): bool {
  const a = load<usize>(tag);
  const b = load<usize>(other);
  const length = load<u32>(tag, LENGTH) ^ LONG;
  const second = secondPiece(length);
  const third = length - 16 - second;
  const early = v128.or(pieceDifference(a, b, 0), pieceDifference(a, b, second));
  let different = v128.or(early, v128.or(pieceDifference(a, b, third), pieceDifference(a, b, length - 16)));
  for (let at: usize = 32; at < third; at += 32) {
    different = v128.or(different, v128.or(pieceDifference(a, b, at), pieceDifference(a, b, at + 16)));
  }
  return !v128.any_true(different);
}
