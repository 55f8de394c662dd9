// Whatever we write, we read back the same.
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createSession } from "../../dist/index.js";
import { scratchFolder } from "../support/scratch-folder.js";

const session = createSession({ workers: 0, timeZone: "Europe/Berlin" });
const SETTINGS = {
  seed: Number(process.env.THREADFRAME_TEST_SEED ?? 14),
  numRuns: 5 * Number(process.env.THREADFRAME_TEST_ROUNDS ?? 12),
};

const PIECES = [
  ..." ,;|\t\n\r\"'\\#=%/.:é😀\u00a0\ufeff\x1a",
  "  ",
  "a",
  "1",
  "NA",
  "null",
  "sep=",
  "._COPYING_",
  "_$folder$",
  "__HIVE_DEFAULT_PARTITION__",
];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }).map((pieces) => pieces.join(""));
/** Half hours around the one at which Berlin's clocks went back. */
const autumn = fc.integer({ min: -3, max: 3 }).map((step) => new Date(Date.UTC(2024, 9, 27, 1) + step * 1_800_000));
const VALUES = { STRING: text, INT: fc.integer({ min: -2, max: 2 }), TIMESTAMP: autumn, BOOLEAN: fc.boolean() };

const orNull = (values) => fc.option(values, { freq: 3 });
const table = (types) =>
  fc.record({
    schema: fc.constant(types.map((type, at) => `c${at} ${type}`).join(", ")),
    rows: fc.array(fc.tuple(...types.map((type) => orNull(VALUES[type]))), { minLength: 1, maxLength: 5 }),
  });
const anyType = fc.constantFrom("STRING", "STRING", "STRING", "INT", "TIMESTAMP", "BOOLEAN");
const anyTable = fc.array(anyType, { minLength: 1, maxLength: 3 }).chain(table);

let files = 0;
async function writeAndRead(root, format, name, { schema, rows }, options = {}) {
  const path = join(root, `${files++}${name}`);
  await session.createDataFrame(rows, schema).write[format](path, options);
  const frame = format === "text" ? session.read.text(path) : session.read[format](path, { schema });
  return { rows: (await frame.collect()).map(Object.values), path };
}

describe.each([
  ["csv", ".csv"],
  ["csv", ".tsv.gz"],
  ["csv", ""],
  ["json", ".jsonl"],
  ["parquet", ".parquet"],
  ["arrow", ""],
])("%s to a path that ends in %j", (format, name) => {
  test("gives the rows back", async () => {
    const root = scratchFolder();
    const property = fc.asyncProperty(anyTable, async (given) => {
      const { rows, path } = await writeAndRead(root, format, name, given);
      expect(rows).toEqual(given.rows);
      expect(await session.read[format](path).count(), "with no schema").toBe(rows.length);
    });
    await fc.assert(property, SETTINGS);
  });
});

test("text gives its lines back", async () => {
  const root = scratchFolder();
  const lines = fc.array(
    text.filter((line) => !/[\r\n]/.test(line)),
    { minLength: 1, maxLength: 4 },
  );
  const property = fc.asyncProperty(lines, async (given) => {
    const rows = given.map((line) => [line]);
    expect((await writeAndRead(root, "text", ".txt", { schema: "value STRING", rows })).rows).toEqual(rows);
  });
  await fc.assert(property, SETTINGS);
});

test.each(["csv", "json", "parquet", "arrow"])("%s gives the values of partition columns back", async (format) => {
  const root = scratchFolder();
  const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();
  const property = fc.asyncProperty(
    anyType.chain((type) => table(["INT", type])),
    async (given) => {
      const { rows } = await writeAndRead(root, format, "", given, { partitionBy: "c1" });
      // As in Spark, whose readers refuse a folder with no value, the empty string shares the folder of NULL.
      expect(sorted(rows)).toEqual(sorted(given.rows.map(([value, key]) => [value, key === "" ? null : key])));
    },
  );
  await fc.assert(property, { ...SETTINGS, numRuns: SETTINGS.numRuns / 2 });
});

test("both instants of the repeated hour are inferred as timestamps from their folders", async () => {
  const path = join(scratchFolder(), "out");
  const rows = [0, 1].map((hour) => ({ id: hour, at: new Date(Date.UTC(2024, 9, 27, hour)) }));
  await session.createDataFrame(rows).write.parquet(path, { partitionBy: "at" });
  expect(await session.read.parquet(path).orderBy("id").collect()).toEqual(rows);
});
