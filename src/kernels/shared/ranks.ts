// A bit for each byte, with a running count, so that the bits set between two positions take two look-ups.
// For each block of 64 bytes there is an entry: the block's bits, then the number of bits set up to the block's end.

export const BLOCK: usize = 64;
/** WebAssembly has no prefetch, but the processor fetches ahead for each place that is read: four beat one by a third. */
export const STREAMS: usize = 4;
export const RANK_ENTRY: usize = 16;
const RUNNING_COUNT = 8;

/** The top bits of 64 bytes. @inline */
export function topBits(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = (<u32>i8x16.bitmask(a)) | ((<u32>i8x16.bitmask(b)) << 16);
  const high = (<u32>i8x16.bitmask(c)) | ((<u32>i8x16.bitmask(d)) << 16);
  return (<u64>low) | ((<u64>high) << 32);
}

/** Fills an entry, and returns the new running count. @inline */
export function storeRank(entry: usize, bits: u64, before: u32): u32 {
  const total = before + <u32>popcnt(bits);
  store<u64>(entry, bits);
  store<u32>(entry, total, RUNNING_COUNT);
  return total;
}

/** The same for an entry that has its bits already. @inline */
export function countRank(entry: usize, before: u32): u32 {
  const total = before + <u32>popcnt(load<u64>(entry));
  store<u32>(entry, total, RUNNING_COUNT);
  return total;
}

/** @inline */
export function rankEntry(ranks: usize, position: usize): usize {
  return ranks + ((position >> 6) << 4);
}

/** The bits from `position` to the end of its block. @inline */
export function bitsFrom(entry: usize, position: usize): u64 {
  return load<u64>(entry) >> (<u64>position);
}

/** The number of bits set before the position that gave `bits`. @inline */
export function rankOf(entry: usize, bits: u64): u32 {
  return load<u32>(entry, RUNNING_COUNT) - <u32>popcnt(bits);
}
