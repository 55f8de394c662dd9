import { compress, decompress } from "../../support/libzstd.js";
import { expect, test } from "vitest";
import { zstdBound, ZstdEncoder, ZstdStream } from "../../../dist/formats/streams/zstd-encoder.js";
import { withScratch } from "../../../dist/memory/scratch.js";
import { randomBytes } from "../../support/random-bytes.js";
import { read, seededRandom } from "../../support/read-files.js";

function frameOf(bytes) {
  return withScratch((arena) => {
    const source = arena.uint8(bytes.length);
    source.set(bytes);
    return Buffer.from(new ZstdEncoder(arena).frame(source, arena.uint8(zstdBound(bytes.length))));
  });
}

function prose(words, random) {
  const vocabulary = Array.from({ length: 5000 }, () => random(36 ** (2 + random(5))).toString(36));
  return Buffer.from(Array.from({ length: words }, () => vocabulary[random(1 + random(5000))]).join(" "));
}

test("libzstd decodes our frames, whatever they hold", () => {
  const random = seededRandom(1);
  for (let round = 0; round < 600; round++) {
    const bytes = randomBytes(round < 40 ? round : random(2 ** (6 + random(14))), random);
    expect(bytes.equals(decompress(frameOf(bytes))), `round ${round}`).toBe(true);
  }
});

test("text takes no more room than at libzstd's default level", () => {
  const text = prose(200_000, seededRandom(2));
  expect(frameOf(text).length).toBeLessThan(1.03 * compress(text, 3).length);
});

test("a stream longer than its buffer is one frame that we and libzstd decode", async () => {
  const random = seededRandom(3);
  const pieces = Array.from({ length: 5 }, () => prose(30_000, random));
  const given = Array.from({ length: 150 }, () => pieces[random(5)].subarray(random(1000)));
  const written = [];
  withScratch((arena) => {
    const stream = new ZstdStream({ write: (bytes) => written.push(Buffer.from(bytes)) }, arena);
    for (const piece of given) stream.write(piece);
    stream.finish();
  });
  const text = Buffer.concat(given);
  const frame = Buffer.concat(written);
  expect(text.length).toBeGreaterThan(16 << 20);
  expect(frame.length).toBeLessThan(text.length / 10);
  expect(text.equals(decompress(frame, { defaultHeapSize: text.length }))).toBe(true);
  expect((await read("text", frame))[0].value === text.toString()).toBe(true);
});

test("a window of 2 GiB is read, and a larger one refused", async () => {
  const frame = (log) => Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0, (log - 10) << 3, 0x11, 0, 0, 0x68, 0x69]);
  expect(await read("text", frame(31))).toEqual([{ value: "hi" }]);
  expect(await read("text", frame(32))).toContain("a window of over 2 GiB");
});
