// Sums, differences and products of integers of 4 or 8 bytes. A side's step is its width, or 0 to repeat its one value.
// Each kernel tells whether a result may have overflowed, also in the slot of a null.

/** @inline */
function lanes(values: usize, step: usize, at: usize, repeated: v128): v128 {
  return step == 0 ? repeated : v128.load(values + at);
}

/** @inline */
function sumEach<T>(a: usize, aStep: usize, b: usize, bStep: usize, count: usize, out: usize, subtracts: bool): bool {
  const onlyA = v128.splat<T>(load<T>(a));
  const onlyB = v128.splat<T>(load<T>(b));
  const size = count * sizeof<T>();
  let overflows = v128.splat<T>(0);
  let last = overflows;
  for (let at: usize = 0; at < size; at += 16) {
    const left = lanes(a, aStep, at, onlyA);
    const right = lanes(b, bStep, at, onlyB);
    const result = subtracts ? v128.sub<T>(left, right) : v128.add<T>(left, right);
    v128.store(out + at, result);
    overflows = v128.or(overflows, last);
    last = v128.and(v128.xor(left, result), v128.xor(right, subtracts ? left : result));
  }
  // The last step may have gone past the rows.
  const lanesInUse = ((count - 1) & (16 / sizeof<T>() - 1)) + 1;
  return (v128.bitmask<T>(overflows) | (v128.bitmask<T>(last) & ((1 << i32(lanesInUse)) - 1))) != 0;
}

export function add(a: usize, aStep: usize, b: usize, bStep: usize, width: i32, count: usize, out: usize): bool {
  return width == 4 ? sumEach<i32>(a, aStep, b, bStep, count, out, false) : sumEach<i64>(a, aStep, b, bStep, count, out, false);
}

export function subtract(a: usize, aStep: usize, b: usize, bStep: usize, width: i32, count: usize, out: usize): bool {
  return width == 4 ? sumEach<i32>(a, aStep, b, bStep, count, out, true) : sumEach<i64>(a, aStep, b, bStep, count, out, true);
}

/** A little below 2^63, by more than a product of doubles can be off. */
const SURELY_FITTING: f64 = 9.2e18;

export function multiply(a: usize, aStep: usize, b: usize, bStep: usize, width: i32, count: usize, out: usize): bool {
  let overflows: i64 = 0;
  for (const end = out + count * width; out < end; a += aStep, b += bStep, out += width) {
    if (width == 4) {
      const product = i64(load<i32>(a)) * i64(load<i32>(b));
      store<i32>(out, i32(product));
      overflows |= product ^ i64(i32(product));
    } else {
      store<i64>(out, load<i64>(a) * load<i64>(b));
      overflows |= i64(abs(f64(load<i64>(a)) * f64(load<i64>(b))) > SURELY_FITTING);
    }
  }
  return overflows != 0;
}
