// Finds the matches of a Zstandard block, with a hash table of the places where strings were last seen.
import { copyPadded } from "../../shared/bytes";

/** No match reaches further back. Every decoder is expected to allow this much. */
export const WINDOW_LOG: u32 = 22;
const HASH_BITS: u32 = 17;
const HASHED_BYTES: u32 = 6;
export const TABLE_BYTES: usize = 4 << HASH_BITS;
const SHORTEST_MATCH: usize = 4;
/** The positions that compete for each match. */
const STEP: usize = 4;
const PRIME: u64 = 0x9e3779b185ebca87;

// A sequence: literals, then a match.
export const LITERAL_LENGTH = 0;
export const MATCH_LENGTH = 4;
export const OFFSET = 8;
export const SEQUENCE_BYTES: usize = 16;

/** Set by `findSequences`. */
export let literalsEnd: usize = 0;

/**
 * Enters the string at `at` in the table. Returns the distance to the one that it replaces, or 2^24 or more if that differs.
 * An entry has the low 24 bits of a position, above 8 more bits of its hash, which spare most looks at the text. @inline
 */
function exchange(table: usize, at: usize, origin: usize): usize {
  const hash = u32((load<u64>(at) * (PRIME << u64(64 - 8 * HASHED_BYTES))) >> u64(56 - HASH_BITS));
  const slot = table + ((hash >> 8) << 2);
  const entry = (u32(at - origin) << 8) | (hash & 0xff);
  const distance = rotr<u32>(entry - load<u32>(slot), 8);
  store<u32>(slot, entry);
  return distance;
}

/** How many of the 16 bytes from `at` on repeat those `offset` before. @inline */
function sameBytes(at: usize, offset: usize): usize {
  return ctz(~i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(at - offset))));
}

// A candidate is one number, so that the greatest is the best: its length up to 16, how early it starts, and its offset.
const LENGTH_SHIFT: usize = 26;
const EARLINESS_SHIFT: usize = 24;

/** The match at `skipped` bytes after `at`. Where the table knows none, the last offset is tried. @inline */
function candidate(at: usize, skipped: usize, distance: usize, reach: usize, lastOffset: usize): usize {
  const offset = select<usize>(distance, lastOffset, distance - 1 < reach);
  return (sameBytes(at + skipped, offset) << LENGTH_SHIFT) | ((STEP - 1 - skipped) << EARLINESS_SHIFT) | offset;
}

/**
 * Cuts a block into sequences, and returns their end. `history` bytes of the frame lie before `start`, and `position`
 * is where `start` is in the frame.
 */
export function findSequences(start: usize, end: usize, history: usize, position: usize, table: usize, sequences: usize, literals: usize): usize {
  const origin = start - position;
  const first = start - min<usize>(history, (1 << WINDOW_LOG) - (end - start));
  const limit = end - 16 - STEP;
  let anchor = start;
  let at = start + usize(history == 0);
  let offset: usize = 1;
  while (at < limit) {
    // Trying all four costs less than the branches that would choose among them, which cannot be predicted.
    const reach = at - first;
    const a = exchange(table, at, origin);
    const b = exchange(table, at + 1, origin);
    const c = exchange(table, at + 2, origin);
    const d = exchange(table, at + 3, origin);
    const early = max(candidate(at, 0, a, reach, offset), candidate(at, 1, b, reach, offset));
    const best = max(early, max(candidate(at, 2, c, reach, offset), candidate(at, 3, d, reach, offset)));
    let length = best >> LENGTH_SHIFT;
    if (length < SHORTEST_MATCH) {
      // The steps grow while nothing matches, so data that does not compress is passed over quickly.
      at += STEP + ((at - anchor) >> 6);
      continue;
    }
    at += STEP - 1 - ((best >> EARLINESS_SHIFT) & 3);
    offset = best & ((1 << EARLINESS_SHIFT) - 1);
    for (let same = length; same == 16 && at + length < end; length += same) same = sameBytes(at + length, offset);

    const after = min(at + length, end);
    const before = load<u64>(at - 8) ^ load<u64>(at - 8 - offset);
    at -= min(usize(clz(before) >> 3), min(at - anchor, at - offset - first));
    v128.store(literals, v128.load(anchor));
    if (at - anchor > 16) copyPadded(literals, anchor, at - anchor);
    literals += at - anchor;
    store<u32>(sequences, at - anchor, LITERAL_LENGTH);
    store<u32>(sequences, after - at, MATCH_LENGTH);
    store<u32>(sequences, offset, OFFSET);
    sequences += SEQUENCE_BYTES;
    anchor = after;
    at = after;
    if (at < limit) exchange(table, at - 2, origin);
  }
  copyPadded(literals, anchor, end - anchor);
  literalsEnd = literals + end - anchor;
  return sequences;
}
