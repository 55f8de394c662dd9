// Each kind of table for a join on one integer, against a Map.
import { expect, test } from "vitest";
import { expr } from "../../dist/index.js";
import { inline } from "../support/sessions.js";
import { Dice } from "./key-kinds.js";

const LEAST = -(2n ** 63n);
const KEYS: [name: string, type: string, keyOf: (n: bigint) => bigint][] = [
  ["counting up", "INT", (n) => n - 100n],
  ["counting up to the largest", "INT", (n) => BigInt.asIntN(32, 2n ** 31n - 1500n + n)],
  ["counting up past the largest", "BIGINT", (n) => BigInt.asIntN(64, LEAST - 700n + n)],
  ["dense", "BIGINT", (n) => 5000n - 3n * n],
  ["dense and short", "SMALLINT", (n) => 900n - n],
  ["sparse", "INT", (n) => n * 1_000_003n - 10n ** 9n],
  ["sparse and short", "SMALLINT", (n) => BigInt.asIntN(16, n * 12_347n)],
  ["sparse, with strangers that share a low half", "BIGINT", (n) => (n % 1500n) * 1009n + ((n / 1500n) << 32n)],
  ["far apart, sharing their low half", "BIGINT", (n) => LEAST + (n << 52n) + (n % 3n)],
];

test.each(KEYS)("keys that are %s", async (_, type, keyOf) => {
  const dice = new Dice(type.length);
  const frame = (keys: (bigint | null)[]) =>
    inline.createDataFrame(
      keys.map((key, id) => [id, key === null || type === "BIGINT" ? key : Number(key)]),
      `id INT, k ${type}`,
    );
  const unique = Array.from({ length: 1500 }, (_, n) => keyOf(BigInt(n)));
  const sought = Array.from({ length: 2501 }, (_, row) => (row % 50 === 0 ? null : keyOf(BigInt(dice.below(2000)))));
  for (const held of [unique, [...unique, null, ...unique.slice(0, 99), null]]) {
    const rowsOf = new Map<bigint | null, number[]>();
    held.forEach((key, id) => key !== null && rowsOf.set(key, [...(rowsOf.get(key) ?? []), id]));
    const expected = sought.flatMap((key, id) => (rowsOf.get(key) ?? [null]).map((partner) => `${id} ${partner}`));
    const joined = frame(sought).as("a").join(frame(held).hint("broadcast").as("b"), "k", "left");
    const rows = await joined.selectExpr("a.id AS a", "b.id AS b").collect();
    expect(rows.map(({ a, b }) => `${a} ${b}`).sort()).toEqual(expected.sort());
  }
});

test.each(["inner", "full"])("columns of every shape go with their shuffled keys in a %s join", async (how) => {
  const values = (key) => [
    `nullif(${key} % 5, 0) AS number`,
    `if(${key} % 7 = 0, NULL, repeat('x', ${key} % 40)) AS text`,
    `${key} % 3 = 0 AS flag`,
    `CAST(${key} AS DECIMAL(30, 2)) AS wide`,
    `if(${key} % 4 = 0, NULL, struct(${key} AS a, nullif(string(${key}), '9') AS b)) AS record`,
    `sequence(0, ${key} % 4) AS list`,
  ];
  const held = inline
    .range(1009)
    .selectExpr("id * 389 % 1009 * 3 AS v")
    .selectExpr("nullif(v, 30) AS k", "v", ...values("v"));
  const streamed = inline.range(2000).selectExpr("id AS s");
  const joined = streamed.join(held, expr("s = k AND v % 11 <> 0"), how).filter("v IS NOT NULL").orderBy("v");
  const given = await joined.selectExpr("number", "text", "flag", "wide", "record", "list").collect();
  expect(given).toEqual(await joined.selectExpr(...values("coalesce(s, v)")).collect());
  expect(given).toHaveLength(how === "full" ? 1009 : 605);
});

test("some columns of cached rows are broadcast where they lie, and filter the other side", async () => {
  const names = inline.range(300).selectExpr("repeat('x', id) AS unused", "string(id) AS name", "id * 7 AS k").cache();
  await names.count();
  const joined = inline.range(200_000).join(names.hint("broadcast"), expr("id = k")).select("id", "name");
  const progress = [];
  const rows = await joined.collect({ onProgress: (each) => progress.push(each) });
  expect(rows).toEqual(Array.from({ length: 300 }, (_, at) => ({ id: 7 * at, name: String(at) })));
  expect(progress.at(-1).tasksDone).toBe(progress.at(-1).tasksTotal);
  const [broadcast] = (await joined.explain({ analyze: true })).split("Stage 2");
  expect(broadcast).toContain("Broadcast");
  expect(broadcast).not.toContain("Ran ");
  expect(await names.count()).toBe(300);
});
