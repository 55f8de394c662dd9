import { describe, expect, test } from "vitest";
import { col, createSession, type DataFrame, type Row, expr } from "../../dist/index.js";
import { inline } from "../support/sessions.js";
import { type Compare, Dice, KEY_KINDS, type KeyKind, natural, tupleOf } from "./key-kinds.js";
import { rowsOf, SETTINGS, spilling, withSpill } from "./settings.js";

const DIRECTIONS = [
  { sql: "ASC", sign: 1, nullsFirst: true },
  { sql: "DESC", sign: -1, nullsFirst: false },
  { sql: "ASC NULLS LAST", sign: 1, nullsFirst: false },
  { sql: "DESC NULLS FIRST", sign: -1, nullsFirst: true },
];

function directed(compare: Compare, { sign, nullsFirst }: (typeof DIRECTIONS)[number]): Compare {
  return (a, b) => compare(a, b) * (a === null || b === null ? (nullsFirst ? 1 : -1) : sign);
}

async function idsOf(frame: DataFrame<Row>): Promise<number[]> {
  return Array.from((await frame.toArrow()).getChild("id")!.toArray() as Iterable<number>, Number);
}

describe.each(SETTINGS)("$name", ({ frame, session, index }) => {
  /** Ties keep the order of their rows, so there is one right answer. */
  async function check(kinds: readonly KeyKind[], dice: Dice): Promise<void> {
    const rows = Array.from({ length: 150 }, (_, id) => [...kinds.map(({ values }) => dice.orNull(values)), id]);
    const directions = kinds.map(() => dice.pick(DIRECTIONS));
    const compares = kinds.map(({ compare }, at) => directed(compare, directions[at]));
    const expected = rows.toSorted(tupleOf([...compares, natural]));
    frame(rows, `${kinds.map(({ type }, at) => `k${at} ${type}`).join(", ")}, id INT`).createOrReplaceTempView(
      "unsorted",
    );
    const sql = `SELECT * FROM unsorted ORDER BY ${directions.map((each, at) => `k${at} ${each.sql}`).join(", ")}`;
    const limit = 1 + dice.below(60);
    expect((await rowsOf(session.sql(sql))).map(Object.values), sql).toEqual(expected);
    expect((await rowsOf(session.sql(sql).limit(limit))).map(Object.values), sql).toEqual(expected.slice(0, limit));
  }

  test.each(KEY_KINDS)("sorts $type", (kind) => check([kind], new Dice(1000 * index + 77 * kind.type.length)));

  test.for([1, 2, 3, 4, 5, 6])("sorts by three keys, seed %i", (seed) => {
    const dice = new Dice(7919 * seed + 104_729 * index);
    return check([dice.pick(KEY_KINDS), dice.pick(KEY_KINDS), dice.pick(KEY_KINDS)], dice);
  });

  test("sorts no rows", async () => {
    expect(await frame([], "k STRING").orderBy("k").collect()).toEqual([]);
  });
});

describe.each(Object.entries({ "in memory": inline, spilling }))("many rows, %s", (_, session) => {
  const dice = new Dice(5);
  const stems = ["", "user-", "a long stem that all of these share/"];
  const rows = Array.from({ length: 12_000 }, (_, id) => ({
    id,
    text: dice.below(50) === 0 ? null : dice.pick(stems) + dice.below(9000).toString(dice.pick([2, 16, 36])),
    n: dice.below(50) === 0 ? null : dice.below(3000) - 1500,
  }));
  const df = session.createDataFrame(rows, "id INT, text STRING, n INT", { partitions: 6 }).coalesce(2);

  test.for(["text", "n"] as const)("sorts by %s in every direction, whole and under a limit", async (key) => {
    df.createOrReplaceTempView("many");
    for (const direction of DIRECTIONS) {
      const compare = directed(natural, direction);
      const expected = rows.toSorted((a, b) => compare(a[key], b[key])).map(({ id }) => id);
      const sorted = session.sql(`SELECT * FROM many ORDER BY ${key} ${direction.sql}`);
      expect((await idsOf(sorted)).join()).toBe(expected.join());
      for (const limit of [3, 400]) expect(await idsOf(sorted.limit(limit))).toEqual(expected.slice(0, limit));
    }
  });

  test("finds the first rows when each batch is better than the last", async () => {
    expect(await idsOf(session.range(80_000).orderBy(col("id").desc()).limit(3))).toEqual([79_999, 79_998, 79_997]);
  });
});

test("merges more runs than it can hold open", async () => {
  const rows = Array.from({ length: 420 }, (_, id) => ({ id, k: (id * 37) % 11 }));
  const df = spilling.createDataFrame(rows, "id INT, k INT", { partitions: 140 }).coalesce(1);
  expect(await df.orderBy("k").collect()).toEqual(rows.toSorted((a, b) => a.k - b.k));
});

test("spills one huge key, and keeps its rows in order", async () => {
  const session = createSession({ workers: 0, memoryLimit: "2MB" });
  const sorted = session.range(120_000).withColumn("k", expr("if(id = 7, 'z', 'same')")).orderBy("k");
  const { rows, spilledBytes } = await withSpill(sorted.select("id"));
  expect(rows.findIndex(({ id }, at) => id !== (at === 119_999 ? 7 : at < 7 ? at : at + 1))).toBe(-1);
  expect(rows).toHaveLength(120_000);
  expect(spilledBytes).toBeGreaterThan(120_000 * 8);
});

test.for(["STRING", "STRING COLLATE UTF8_LCASE", "ARRAY<STRING>"])(
  "sorts a %s too long to sample whole",
  async (type) => {
    const text = (id: number): string => `${id % 3}${"é".repeat(3000)}${id}`;
    const ids = Array.from({ length: 60 }, (_, at) => 10 + ((at * 7) % 60));
    const rows = ids.map((id) => ({ id, k: type.startsWith("ARRAY") ? [text(id)] : text(id) }));
    const sorted = inline.createDataFrame(rows, `id INT, k ${type}`, { partitions: 3 }).orderBy("k");
    expect(await idsOf(sorted)).toEqual(ids.toSorted((a, b) => (a % 3) - (b % 3) || a - b));
  },
);

test("a sort groups its input once, though it reads it twice", async () => {
  const sorted = inline.sql(
    "SELECT id % 5000 AS k, sum(id) AS total FROM range(300000) GROUP BY k ORDER BY total DESC",
  );
  expect((await sorted.explain()).match(/\(final\)/g)).toHaveLength(1);
  const totalOf = (k) => 60 * k + (5000 * 59 * 60) / 2;
  expect(await sorted.collect()).toEqual(
    Array.from({ length: 5000 }, (_, at) => ({ k: 4999 - at, total: totalOf(4999 - at) })),
  );
});
