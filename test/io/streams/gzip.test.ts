// Our gzip decoder, against zlib.
import { constants, crc32, deflateRawSync, gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { gunzip } from "../../../dist/formats/streams/gzip.js";
import { Arena } from "../../../dist/memory/arena.js";
import { threadHeap } from "../../../dist/memory/scratch.js";
import { newOwner } from "../../../dist/memory/shared-heaps.js";
import { randomBytes } from "../../support/random-bytes.js";
import { seededRandom } from "../../support/read-files.js";

const STRATEGIES = ["Z_DEFAULT_STRATEGY", "Z_FILTERED", "Z_HUFFMAN_ONLY", "Z_RLE", "Z_FIXED"];

/** The stream gives at most `step` bytes at a time. */
async function decoded(stored, step = Infinity) {
  const arena = new Arena(threadHeap(), newOwner());
  let at = 0;
  const read = (target) => {
    const count = stored.copy(target, 0, at, Math.min(stored.length, at + step));
    at += count;
    return count;
  };
  const chunks = [];
  try {
    for await (const chunk of gunzip({ read }, arena)) chunks.push(Buffer.from(chunk));
  } finally {
    arena.release();
  }
  return Buffer.concat(chunks);
}

function compressed(bytes, random) {
  return gzipSync(bytes, { level: random(10), memLevel: 1 + random(9), strategy: constants[STRATEGIES[random(5)]] });
}

test("every kind of block is decoded, however the input is cut", async () => {
  const random = seededRandom(1);
  for (let round = 0; round < 300; round++) {
    const members = Array.from({ length: 1 + random(2) }, () => randomBytes(random(2 ** (3 + random(17))), random));
    const stored = Buffer.concat(members.map((bytes) => compressed(bytes, random)));
    const step = 1 + random(2 ** random(18)) + (stored.length >> 9);
    expect((await decoded(stored, step)).equals(Buffer.concat(members)), `round ${round}`).toBe(true);
  }
});

test("a changed or cut file gives what zlib gives, or fails as zlib does", async () => {
  const random = seededRandom(2);
  for (let round = 0; round < 1500; round++) {
    let stored = compressed(randomBytes(random(2 ** (3 + random(10))), random), random);
    if (round % 4 === 0) stored = stored.subarray(0, 1 + random(stored.length - 1));
    else stored[random(stored.length)] ^= 1 << random(8);
    const expected = await Promise.resolve(stored)
      .then(gunzipSync)
      .catch(() => "FAILED_READ_FILE.CORRUPT");
    expect(await decoded(stored, 1 + random(500)).catch((error) => error.errorClass), `round ${round}`).toEqual(
      expected,
    );
  }
});

test("a header may have extra bytes, a name, a comment and a checksum", async () => {
  const text = Buffer.from("a line\n");
  const fields = [[0x1f, 0x8b, 8, 0x1e, 0, 0, 0, 0, 0, 3], [3, 0, 1, 0, 2], "n".repeat(200_000), [0], "note\0"];
  const header = Buffer.concat(fields.map((field) => Buffer.from(field)));
  const stated = Buffer.alloc(10);
  stated.writeUInt16LE(crc32(header) & 0xffff);
  stated.writeUInt32LE(crc32(text), 2);
  stated.writeUInt32LE(text.length, 6);
  const stored = Buffer.concat([header, stated.subarray(0, 2), deflateRawSync(text), stated.subarray(2)]);
  expect(gunzipSync(stored)).toEqual(text);
  expect(await decoded(stored)).toEqual(text);
  stored[20]++;
  await expect(decoded(stored)).rejects.toThrow("incorrect header check");
});

test("zeros may follow the last member, and nothing else", async () => {
  const member = gzipSync("a");
  expect(String(await decoded(Buffer.concat([member, Buffer.alloc(300_000)])))).toBe("a");
  for (const rest of [Buffer.from("x"), Buffer.concat([Buffer.alloc(200_000), member])]) {
    await expect(decoded(Buffer.concat([member, rest]))).rejects.toThrow("other bytes follow a member");
  }
});
