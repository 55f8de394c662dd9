// npm run bench:tpch -- --data FOLDER [--threads N] [--rounds N] [--memory-limit SIZE] [query's number]...
// Runs TPC-H's queries on Parquet files. Fails if an answer is not DuckDB's, or a query is too slow.
import { existsSync, readFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { DuckDBInstance, version } from "@duckdb/node-api";
import { createSession } from "../dist/bundle/index.js";
import { quoted } from "./datasets.js";
import { timed } from "./gauges.js";
import { compareAnswers } from "./tpch/compare-answers.js";

const TABLES = ["customer", "lineitem", "nation", "orders", "part", "partsupp", "region", "supplier"];
const MAX_SECONDS = 20;
/** Runs of each query in each engine that are not timed. */
const WARM_UPS = 1;

const { values: flags, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: {
    data: { type: "string" },
    threads: { type: "string", default: String(availableParallelism()) },
    rounds: { type: "string", default: "5" },
    "memory-limit": { type: "string" },
  },
});
const fileOf = (table) => join(flags.data, `${table}.parquet`);
if (flags.data === undefined || !TABLES.map(fileOf).every(existsSync)) {
  console.error("Give --data: the FOLDER of `tpchgen-cli parquet --scale-factor 1 --output-dir FOLDER`.");
  process.exit(2);
}

const queries = readFileSync(new URL("tpch/queries.sql", import.meta.url), "utf8")
  .split(";")
  .slice(0, -1)
  .map((sql, at) => ({ number: String(at + 1), sql }));
const unknown = wanted.find((number) => !queries.some((query) => query.number === number));
if (unknown !== undefined) {
  console.error(`There is no query ${unknown}. Give numbers from 1 to ${queries.length}.`);
  process.exit(2);
}

const session = createSession({ workers: Number(flags.threads), memoryLimit: flags["memory-limit"] });
const duckdb = await (await DuckDBInstance.create(":memory:", { threads: flags.threads })).connect();
await duckdb.run("SET enable_external_file_cache = false");
// threadframe remembers the footers of files that have not changed, so DuckDB may too.
await duckdb.run("SET parquet_metadata_cache = true");
if (flags["memory-limit"]) await duckdb.run(`SET memory_limit = ${quoted(flags["memory-limit"])}`);
for (const table of TABLES) {
  session.read.parquet(fileOf(table)).createOrReplaceTempView(table);
  await duckdb.run(`CREATE VIEW ${table} AS SELECT * FROM read_parquet(${quoted(fileOf(table))})`);
}

// The specification divides the fraction in query 11 by the scale, which is 10,000 suppliers. Past scale 1 its
// rows have ties, which need an order to be compared.
const scale = (await session.table("supplier").count()) / 10_000;
const eleventh = queries.find(({ number }) => number === "11");
eleventh.sql = eleventh.sql.replace("0.0001", (0.0001 / scale).toFixed(10).replace(/0+$/, ""));
if (scale > 1) eleventh.sql += ", ps_partkey";

async function onThreadframe(sql) {
  const frame = session.sql(sql);
  const schema = await frame.schema();
  const rows = await frame.collect();
  return { rows: rows.map((row) => schema.map(({ name }) => row[name])), types: schema.map(({ type }) => type) };
}

async function onDuckdb(sql) {
  const result = await duckdb.runAndReadAll(sql);
  return { rows: result.getRows(), types: result.columnTypes().map((type) => String(type).toLowerCase()) };
}

async function measured(work) {
  const before = process.cpuUsage();
  const { result, milliseconds } = await timed(work);
  const { user, system } = process.cpuUsage(before);
  return { answer: result, seconds: milliseconds / 1000, cpu: (user + system) / 1e6 };
}

const median = (runs) => runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];

/** The median run of each engine. They take turns, so that a drift of the machine touches them alike. */
async function measure(sql) {
  const ours = [];
  const theirs = [];
  for (let round = 0; round < WARM_UPS + Number(flags.rounds); round++) {
    ours.push(await measured(() => onThreadframe(sql)));
    theirs.push(await measured(() => onDuckdb(sql)));
    compareAnswers(ours[round].answer, theirs[round].answer);
  }
  return { ours: median(ours.slice(WARM_UPS)), theirs: median(theirs.slice(WARM_UPS)) };
}

function printRow(name, rows, ours, theirs) {
  const milliseconds = (seconds) => (1000 * seconds).toFixed(0);
  const ratio = (theirs.seconds / ours.seconds).toFixed(2);
  const cpu = `${milliseconds(ours.cpu)} / ${milliseconds(theirs.cpu)}`;
  console.log(`| ${[name, rows, milliseconds(ours.seconds), milliseconds(theirs.seconds), ratio, cpu].join(" | ")} |`);
}

function totalOf(runs) {
  const sum = (figure) => runs.reduce((all, run) => all + run[figure], 0);
  return { seconds: sum("seconds"), cpu: sum("cpu") };
}

console.log(`${cpus()[0].model}, ${flags.threads} threads, Node ${process.version}, DuckDB ${version()}.`);
console.log(
  `Median of ${flags.rounds} after ${WARM_UPS} untimed. Where a cell has two figures, the second is DuckDB's.\n`,
);
console.log("| Query | Rows | threadframe, ms | DuckDB, ms | Times DuckDB | CPU, ms |");
console.log("| --- | ---: | ---: | ---: | ---: | ---: |");
const results = [];
const failures = [];
for (const { number, sql } of queries.filter((query) => wanted.length === 0 || wanted.includes(query.number))) {
  try {
    const { ours, theirs } = await measure(sql);
    results.push({ number, ours, theirs, ratio: theirs.seconds / ours.seconds });
    printRow(number, ours.answer.rows.length, ours, theirs);
    if (ours.seconds > MAX_SECONDS) failures.push(`Query ${number} takes more than ${MAX_SECONDS} s`);
  } catch (error) {
    console.log(`| ${number} | failed | - | - | - | - |`);
    failures.push(`Query ${number}: ${error.message}`);
  }
}
await session.close();
printRow("Total", "", totalOf(results.map(({ ours }) => ours)), totalOf(results.map(({ theirs }) => theirs)));
console.log(`\n${results.length} answers are DuckDB's.`);
if (results.length > 0) {
  const mean = Math.exp(results.reduce((sum, { ratio }) => sum + Math.log(ratio), 0) / results.length);
  const [worst] = results.toSorted((a, b) => a.ratio - b.ratio);
  console.log(
    `Geometric mean: ${mean.toFixed(2)} times DuckDB. Worst: query ${worst.number}, ${worst.ratio.toFixed(2)}.`,
  );
}
for (const failure of failures) console.error(failure);
if (failures.length > 0) process.exitCode = 1;
