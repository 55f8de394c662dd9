// The compression functions of MD5, SHA-1 and SHA-256, on four messages at once: each vector has a word of each.
// `state` and `words` are arrays of such vectors, and `constants` has a 32-bit number for each round.

/** @inline */
function wordAt(words: usize, index: usize): v128 {
  return v128.load(words + (index << 4));
}

/** @inline */
function constantAt(constants: usize, round: usize): v128 {
  return v128.load32_splat(constants + (round << 2));
}

/** @inline */
function add(a: v128, b: v128): v128 {
  return i32x4.add(a, b);
}

/** @inline */
function xor3(a: v128, b: v128, c: v128): v128 {
  return v128.xor(v128.xor(a, b), c);
}

/** The bits of `a` where `mask` is set, and those of `b` elsewhere. @inline */
function choose(mask: v128, a: v128, b: v128): v128 {
  return v128.xor(b, v128.and(mask, v128.xor(a, b)));
}

/** @inline */
function majority(a: v128, b: v128, c: v128): v128 {
  return choose(v128.xor(b, c), a, b);
}

/** @inline */
function rotateLeft(value: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(value, bits), i32x4.shr_u(value, 32 - bits));
}

/** @inline */
function rotateRight(value: v128, bits: i32): v128 {
  return rotateLeft(value, 32 - bits);
}

/** @inline */
function addToState(state: usize, index: usize, value: v128): void {
  v128.store(state + (index << 4), add(wordAt(state, index), value));
}

/** One round of MD5's `stage`, which is from 0 to 3. @inline */
function md5Round(stage: i32, a: v128, b: v128, c: v128, d: v128, words: usize, constants: usize, round: usize, bits: i32): v128 {
  let mixed = choose(b, c, d);
  let index = round;
  if (stage == 1) {
    mixed = choose(d, b, c);
    index = 5 * round + 1;
  } else if (stage == 2) {
    mixed = xor3(c, d, b);
    index = 3 * round + 5;
  } else if (stage == 3) {
    mixed = v128.xor(c, v128.or(b, v128.not(d)));
    index = 7 * round;
  }
  return add(b, rotateLeft(add(add(a, add(wordAt(words, index & 15), constantAt(constants, round))), mixed), bits));
}

/** The sixteen rounds of a stage, whose four rotations are the bytes of `rotations`. The state is read at `from` and left at `to`. @inline */
function md5Stage(stage: i32, rotations: u32, from: usize, to: usize, words: usize, apart: usize, constants: usize): void {
  let a = wordAt(from, 0);
  let b = wordAt(from, 1);
  let c = wordAt(from, 2);
  let d = wordAt(from, 3);
  let e = wordAt(from + apart, 0);
  let f = wordAt(from + apart, 1);
  let g = wordAt(from + apart, 2);
  let h = wordAt(from + apart, 3);
  for (let round: usize = 16 * stage; round < usize(16 * stage + 16); round += 4) {
    a = md5Round(stage, a, b, c, d, words, constants, round, rotations >> 24);
    e = md5Round(stage, e, f, g, h, words + apart, constants, round, rotations >> 24);
    d = md5Round(stage, d, a, b, c, words, constants, round + 1, (rotations >> 16) & 0xff);
    h = md5Round(stage, h, e, f, g, words + apart, constants, round + 1, (rotations >> 16) & 0xff);
    c = md5Round(stage, c, d, a, b, words, constants, round + 2, (rotations >> 8) & 0xff);
    g = md5Round(stage, g, h, e, f, words + apart, constants, round + 2, (rotations >> 8) & 0xff);
    b = md5Round(stage, b, c, d, a, words, constants, round + 3, rotations & 0xff);
    f = md5Round(stage, f, g, h, e, words + apart, constants, round + 3, rotations & 0xff);
  }
  storeFour(to, a, b, c, d);
  storeFour(to + apart, e, f, g, h);
}

/** @inline */
function storeFour(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(to, a);
  v128.store(to, b, 16);
  v128.store(to, c, 32);
  v128.store(to, d, 48);
}

/**
 * Each round waits for the one before, so this takes a second set of messages, whose state and words lie `apart` bytes
 * further on. It works in the four words after the state.
 */
export function compressMd5(state: usize, words: usize, apart: usize, constants: usize): void {
  const working = state + 64;
  md5Stage(0, 0x070c1116, state, working, words, apart, constants);
  md5Stage(1, 0x05090e14, working, working, words, apart, constants);
  md5Stage(2, 0x040b1017, working, working, words, apart, constants);
  md5Stage(3, 0x060a0f15, working, working, words, apart, constants);
  for (let index: usize = 0; index < 4; index++) {
    addToState(state, index, wordAt(working, index));
    addToState(state + apart, index, wordAt(working + apart, index));
  }
}

export function compressSha1(state: usize, words: usize, constants: usize): void {
  for (let at: usize = 16; at < 80; at++) {
    const mixed = v128.xor(xor3(wordAt(words, at - 16), wordAt(words, at - 14), wordAt(words, at - 8)), wordAt(words, at - 3));
    v128.store(words + (at << 4), rotateLeft(mixed, 1));
  }
  let a = wordAt(state, 0);
  let b = wordAt(state, 1);
  let c = wordAt(state, 2);
  let d = wordAt(state, 3);
  let e = wordAt(state, 4);
  for (let round: usize = 0; round < 80; round++) {
    let mixed: v128;
    if (round < 20) mixed = choose(b, c, d);
    else if (round >= 40 && round < 60) mixed = majority(b, c, d);
    else mixed = xor3(b, c, d);
    const next = add(add(add(e, add(wordAt(words, round), constantAt(constants, round))), mixed), rotateLeft(a, 5));
    e = d;
    d = c;
    c = rotateLeft(b, 30);
    b = a;
    a = next;
  }
  addToState(state, 0, a);
  addToState(state, 1, b);
  addToState(state, 2, c);
  addToState(state, 3, d);
  addToState(state, 4, e);
}

export function compressSha256(state: usize, words: usize, constants: usize): void {
  for (let at: usize = 16; at < 64; at++) {
    const early = wordAt(words, at - 15);
    const late = wordAt(words, at - 2);
    const fromEarly = xor3(rotateRight(early, 7), rotateRight(early, 18), i32x4.shr_u(early, 3));
    const fromLate = xor3(rotateRight(late, 17), rotateRight(late, 19), i32x4.shr_u(late, 10));
    v128.store(words + (at << 4), add(add(wordAt(words, at - 16), wordAt(words, at - 7)), add(fromEarly, fromLate)));
  }
  let a = wordAt(state, 0);
  let b = wordAt(state, 1);
  let c = wordAt(state, 2);
  let d = wordAt(state, 3);
  let e = wordAt(state, 4);
  let f = wordAt(state, 5);
  let g = wordAt(state, 6);
  let h = wordAt(state, 7);
  for (let round: usize = 0; round < 64; round++) {
    const fromE = add(xor3(rotateRight(e, 6), rotateRight(e, 11), rotateRight(e, 25)), choose(e, f, g));
    const fromA = add(xor3(rotateRight(a, 2), rotateRight(a, 13), rotateRight(a, 22)), majority(a, b, c));
    const sum = add(add(h, add(wordAt(words, round), constantAt(constants, round))), fromE);
    h = g;
    g = f;
    f = e;
    e = add(d, sum);
    d = c;
    c = b;
    b = a;
    a = add(sum, fromA);
  }
  addToState(state, 0, a);
  addToState(state, 1, b);
  addToState(state, 2, c);
  addToState(state, 3, d);
  addToState(state, 4, e);
  addToState(state, 5, f);
  addToState(state, 6, g);
  addToState(state, 7, h);
}
