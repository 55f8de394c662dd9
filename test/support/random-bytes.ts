/** Literals from an alphabet of some size and skew, between repeats of some length and distance. */
export function randomBytes(size, random) {
  const bytes = Buffer.alloc(size);
  const alphabet = 1 + random(2 ** random(9));
  const skew = 1 + random(4);
  const literals = 2 ** random(18);
  const lengths = 2 ** random(18);
  const distances = 2 ** random(20);
  for (let at = 0; at < size;) {
    for (let left = random(literals + 1); left > 0 && at < size; left--) {
      let byte = alphabet;
      for (let step = 0; step < skew; step++) byte = random(byte + 1);
      bytes[at++] = byte;
    }
    const distance = 1 + random(Math.min(at, distances));
    for (let left = 4 + random(lengths); left > 0 && at < size; left--, at++) bytes[at] = bytes[at - distance] ?? 0;
  }
  return bytes;
}
