// Each query runs on encoded columns in every mode, and must give what it gives on the same rows when they are flat.
import { join } from "node:path";
import { writeFileSync } from "node:fs";
import * as arrow from "apache-arrow";
import { describe, expect, test } from "vitest";
import { reader as arrowReader } from "../../dist/formats/arrow/reader.js";
import { reader as parquetReader } from "../../dist/formats/parquet/reader.js";
import { compileRows } from "../../dist/expressions/evaluate/compile-program.js";
import { toProgram } from "../../dist/expressions/evaluate/program.js";
import { col, length, lit, upper } from "../../dist/index.js";
import { flatBatches } from "../../dist/operators/flat-batches.js";
import { fileAt } from "../../dist/storage/local/local-file.js";
import { INT, STRING } from "../../dist/types/data-type.js";
import { parseSchema } from "../../dist/types/ddl.js";
import { encodeText } from "../../dist/types/value.js";
import { constantVector, dictionaryVector } from "../../dist/vectors/encoded-vector.js";
import { flattenBatch } from "../../dist/vectors/flatten.js";
import { vectorOf } from "../../dist/vectors/vector-builder.js";
import { batchBytes } from "../../dist/vectors/vector.js";
import { resolveColumn } from "../expressions/run-column.js";
import { inTask, readTable, scratchPaths, writeTable } from "../support/columnar-files.js";
import { rowsOf } from "../support/random-table.js";
import { errorOf, everyMode, inline } from "../support/sessions.js";

const newPath = scratchPaths();
const WORDS = ["7", "héllo wörld", "", null, "a%c", "42", " Abc ", "日本語"];
const ROWS = Array.from({ length: 400 }, (_, id) => ({ id, s: WORDS[(id * 5) % 8], t: WORDS[(id >> 3) % 8] }));
const SCHEMA = "id INT, s STRING, t STRING";
const flatRows = (session) => session.createDataFrame(ROWS, SCHEMA);

const QUERIES = [
  "SELECT id, s, s AS again, 'x' AS c, NULL AS n, array(1, 2) AS a FROM v",
  "SELECT id, length(s) * 2 + 1, upper(trim(s)), s IS NULL, coalesce(s, 'none'), size(split(s, ' ')), split(s, 'l') FROM v",
  "SELECT id, nullif(s, '7'), CASE WHEN length(s) > 2 THEN lower(s) END, try_cast(s AS INT), s IN ('7', '42', NULL) FROM v",
  "SELECT id, concat(s, t), concat_ws(s, t, 'z'), s < t, s <=> t, t LIKE s, t ILIKE s, instr(t, s), btrim(t, s) FROM v",
  "SELECT id, substring(t, length(s), 2), right(t, length(s)), lpad(t, 9, s), replace(t, s, '-'), hash(s, id) FROM v",
  "SELECT id, id * 1.5 + try_cast(s AS DECIMAL(5, 1)), try_cast(s AS DECIMAL(5, 1)) * 2.5 < id FROM v",
  "SELECT id, length(s), t FROM v WHERE length(s) > 1 AND id % 3 > 0",
  "SELECT id, upper(s) FROM v WHERE s IS NULL OR t = '7' OR id = 3",
  "SELECT id, CASE WHEN s RLIKE '^[0-9]+$' THEN CAST(s AS INT) END FROM v",
  "SELECT id, CAST(s AS INT) + 1 FROM v WHERE s IN ('7', '42')",
  "SELECT min(id) AS id, s, count(t), count(DISTINCT t), sum(length(t)) FROM v GROUP BY s",
  "SELECT a.id, a.s, b.t FROM v a JOIN (SELECT * FROM v WHERE id < 8) b ON a.s = b.s",
  "SELECT * FROM v ORDER BY s, t, id LIMIT 90 OFFSET 30",
  "SELECT id, s FROM v WHERE id < 200 UNION ALL SELECT id, 'other' FROM v WHERE id >= 200",
  "SELECT id, s, explode(array(t)) FROM v",
];

async function parquetFile(rows) {
  const values = rows.map(({ id, s, t }) => [id, ...[s, t].map((text) => (text === null ? null : encodeText(text)))]);
  return writeTable("parquet", newPath("parquet"), { fields: parseSchema(SCHEMA), rows: values });
}

function arrowFile() {
  const words = (name) =>
    arrow.vectorFromArray(
      ROWS.map((row) => row[name]),
      new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()),
    );
  const id = arrow.makeVector(Int32Array.from(ROWS, (row) => row.id));
  const path = newPath("arrow");
  writeFileSync(path, arrow.tableToIPC(new arrow.Table({ id, s: words("s"), t: words("t") }), "file"));
  return path;
}

/** The encodings of the columns in each batch that a format's reader gives. */
function encodingsIn(reader, format, path) {
  return inTask(async (context) => {
    const host = { timeZone: "UTC", splitBytes: () => Infinity, run: (job) => reader.work(job, context) };
    const source = await reader.open([await fileAt(path)], { format, paths: [path], options: {} }, host);
    const splits = await source.splits({ columns: [0, 1, 2], filters: [] });
    const found = [];
    for await (const { columns } of reader.read(await splits.get(0), context)) {
      found.push(columns.map((column) => column.encoding).join());
    }
    return found;
  });
}

async function answers(session, frame) {
  frame.createOrReplaceTempView("v");
  const results = [];
  for (const query of QUERIES) results.push((await session.sql(query).collect()).sort((a, b) => a.id - b.id));
  return results;
}

const SOURCES = {
  "Parquet dictionaries": async () => {
    const path = await parquetFile(ROWS);
    expect(await encodingsIn(parquetReader, "parquet", path)).toEqual(["flat,dictionary,dictionary"]);
    return (session) => session.read.parquet(path);
  },
  "Arrow dictionaries": async () => {
    const path = arrowFile();
    expect(await encodingsIn(arrowReader, "arrow", path)).toEqual(["flat,dictionary,dictionary"]);
    return (session) => session.read.arrow(path);
  },
};

describe.each(Object.entries(everyMode))("%s", (_, session) => {
  test.each(Object.keys(SOURCES))("%s give what flat columns give", async (name) => {
    const open = await SOURCES[name]();
    expect(await answers(session, open(session))).toEqual(await answers(inline, flatRows(inline)));
    const error = await errorOf(open(session).selectExpr("CAST(s AS INT)").collect());
    expect(error.errorClass).toBe("CAST_INVALID_INPUT");
    const some = (frame) => frame.sample(0.5, 1).limit(101).collect();
    expect(await some(open(session))).toEqual(await some(flatRows(inline).coalesce(1)));
  });

  test("the constants of folders give what flat columns give", async () => {
    // A folder cannot tell an empty text from NULL.
    const rows = (from) => flatRows(from).where("s IS NULL OR s <> ''");
    const path = join(newPath("folder"), "out");
    await rows(inline).write.parquet(path, { partitionBy: ["s"] });
    const read = session.read.parquet(path).select("id", "s", "t");
    expect(await answers(session, read)).toEqual(await answers(inline, rows(inline)));
  });
});

test("a chunk that outgrows its dictionary, or has long runs of nulls, keeps every row", async () => {
  const textOf = (id) => (id < 240_000 ? WORDS[id % 8] : `another text, which is number ${id}`);
  const rows = Array.from({ length: 310_000 }, (_, id) => ({ id, s: textOf(id), t: id < 250_000 ? null : "t" }));
  const path = await parquetFile(rows);
  const encodings = await encodingsIn(parquetReader, "parquet", path);
  expect(encodings[0]).toMatch(/^flat,dictionary/);
  expect(encodings.at(-1)).toMatch(/^flat,flat/);
  const read = await inline.read.parquet(path).collect();
  expect(read).toHaveLength(rows.length);
  expect(read.find(({ id, s, t }, at) => id !== at || s !== rows[at].s || t !== rows[at].t)).toBeUndefined();
});

test("the batches of a dictionary of long entries are of the usual size once they are flat", async () => {
  const long = encodeText("x".repeat(5000));
  const table = { fields: parseSchema("s STRING"), rows: Array.from({ length: 4000 }, () => [long]) };
  const { rows, largestBatch } = await readTable("parquet", await writeTable("parquet", newPath(), table));
  expect(rows).toHaveLength(4000);
  expect(largestBatch).toBeLessThan(6 << 20);
});

test("a large constant is flattened a few rows at a time", () =>
  inTask(async (context) => {
    const constant = constantVector(STRING, new Uint8Array(1 << 20), 100, context.arena());
    let rows = 0;
    for await (const batch of flatBatches([{ length: 100, columns: [constant] }], context)) {
      expect(batchBytes(batch)).toBeLessThan(34 << 20);
      rows += batch.length;
    }
    expect(rows).toBe(100);
  }));

test.each([true, false])("an infallible function is computed on the entries, with codegen %s", (codegen) =>
  inTask(async (context) => {
    const arena = context.arena();
    const bind = (column) => resolveColumn(column, { s: ["string", []], c: ["string", []] }).bound;
    const outputs = [col("s"), upper("s"), length("s").gt(1), length("c"), lit(1), col("s").cast("int")].map(bind);
    const run = await compileRows(toProgram([{ id: 0 }, { id: 1 }], outputs, bind(col("s").isNotNull())), {
      timeZone: "UTC",
      codegen,
    });
    // No row has the entry that the cast would fail on.
    const entries = vectorOf(STRING, ["1", "unused", "22"].map(encodeText), arena);
    const dictionary = dictionaryVector(vectorOf(INT, [0, 2, 2, 0], arena), entries, 6);
    const result = run(
      { length: 4, columns: [dictionary, constantVector(STRING, encodeText("abc"), 4, arena)] },
      arena,
    );

    const encodings = result.columns.slice(1).map((column) => column.encoding);
    expect(encodings).toEqual(["dictionary", "dictionary", "constant", "constant", "flat"]);
    const [, second] = rowsOf(flattenBatch(result, arena));
    expect(second).toEqual([encodeText("22"), encodeText("22"), true, 3, 1, 22]);
  }),
);
