// The ways of grouping that only batches of some size take, each against plain JavaScript.
import { describe, expect, test } from "vitest";
import * as tf from "../../dist/index.js";
import type { Arena } from "../../dist/memory/arena.js";
import { createSession } from "../../dist/index.js";
import { withScratch } from "../../dist/memory/scratch.js";
import { Workspace } from "../../dist/memory/workspace.js";
import { DistinctRows } from "../../dist/operators/aggregate/distinct-rows.js";
import { KeyTable } from "../../dist/operators/keys/key-table.js";
import { INT, STRING } from "../../dist/types/data-type.js";
import { constantVector, dictionaryVector } from "../../dist/vectors/encoded-vector.js";
import { vectorOf } from "../../dist/vectors/vector-builder.js";
import { inline } from "../support/sessions.js";
import { Dice, natural } from "./key-kinds.js";
import { withSpill } from "./settings.js";

const texts = (values: readonly (string | null)[], arena: Arena) =>
  vectorOf(
    STRING,
    values.map((value) => (value === null ? null : Buffer.from(value))),
    arena,
  );

/** Numbers keys in the order in which they first come. */
function numbering(): (key: unknown) => number {
  const ids = new Map<unknown, number>();
  return (key) => ids.get(key) ?? ids.set(key, ids.size).size - 1;
}

describe("the key table", () => {
  const spell = (key: number): string => `${key}`.padStart(key % 41, "-");
  const short = (key: number): string => (key % 97 === 0 ? spell(key) : `${key}`);

  test.for([
    { name: "few short keys", keys: 300, write: short, nulls: false },
    { name: "keys of all lengths", keys: 9000, write: spell, nulls: false },
    { name: "nulls", keys: 9000, write: spell, nulls: true },
  ])("numbers $name, after their batch is gone", ({ keys, write, nulls }) =>
    withScratch((memory) => {
      const dice = new Dice(keys);
      const table = new KeyTable(new Workspace(memory), 1 << 30);
      const arena = memory.sibling();
      const idOf = numbering();
      const seen = new Set<string | null>();
      const draw = (bound: number) =>
        Array.from({ length: 2500 }, () => (nulls && dice.below(9) === 0 ? null : write(dice.below(bound))));
      for (let round = 1; round <= 5; round++) {
        arena.reset();
        const rows = draw((keys * round) / 5);
        const firsts = rows.flatMap((key, row) => (seen.has(key) || !seen.add(key) ? [] : row));
        const { ids, fresh } = table.insert({ length: rows.length, columns: [texts(rows, arena)] }, arena);
        expect([...ids]).toEqual(rows.map(idOf));
        expect([...fresh]).toEqual(firsts);
      }
      arena.reset();
      const sought = draw(2 * keys);
      const found = table.lookUp({ length: sought.length, columns: [texts(sought, arena)] }, arena);
      expect([...found]).toEqual(sought.map((key) => (seen.has(key) ? idOf(key) : -1)));
    }),
  );

  test.for([3, -3, 1000])("keeps its ids while integers move on by steps of %i", (step) =>
    withScratch((arena) => {
      const dice = new Dice(9);
      const table = new KeyTable(new Workspace(arena.sibling()), 1 << 30);
      const known = new Map<number | null, number>();
      for (let round = 1; round <= 12; round++) {
        const stride = round < 4 ? Math.sign(step) : step;
        const keys = Array.from({ length: 1500 }, () =>
          dice.below(50) === 0 ? null : stride * dice.below(round * 1500),
        );
        const { ids, fresh } = table.insert({ length: keys.length, columns: [vectorOf(INT, keys, arena)] }, arena);
        for (const row of fresh) known.set(keys[row], known.size);
        expect([...ids]).toEqual(keys.map((key) => known.get(key)));
        expect(table.size).toBe(known.size);
      }
    }),
  );

  test("gives one id to a key however its columns are encoded, while dictionaries change and values are added", () =>
    withScratch((memory) => {
      const dice = new Dice(5);
      const rows = new DistinctRows([STRING, INT], new Workspace(memory), 1 << 30);
      const arena = memory.sibling();
      const idOf = numbering();
      const length = 700;
      for (let round = 0; round < 24; round++) {
        const entries = [null, ...Array.from({ length: 6 }, () => `key ${dice.below(4 + round)}`)];
        const shared = texts(entries, arena);
        for (let batch = 0; batch < 2; batch++) {
          const indices = Array.from({ length }, () => 1 + dice.below(5 + batch));
          const names = indices.map((index) => entries[index]);
          const constant = round % 4 === 3 ? dice.below(3) : undefined;
          const numbers = indices.map(() => constant ?? (dice.below(20) === 0 ? null : dice.below(2 + round)));
          const columns = [
            round % 3 === 2 ? texts(names, arena) : dictionaryVector(vectorOf(INT, indices, arena), shared, 8),
            constant === undefined ? vectorOf(INT, numbers, arena) : constantVector(INT, constant, length, arena),
          ];
          expect([...rows.add({ length, columns }, arena)]).toEqual(
            names.map((name, row) => idOf(`${name} ${numbers[row]}`)),
          );
        }
      }
    }));
});

test("counts stay right when nulls and filters begin after some batches", async () => {
  const late = "if(id >= 70000 AND id % 2 = 0, NULL, 1)";
  const rows = await inline
    .sql(
      `SELECT id DIV 40000 AS k, count(*) AS n, count(${late}) AS present, avg(${late}) AS mean,
        count(*) FILTER (WHERE id > 99989) AS last, sum(if(id < 80000, 1, NULL)) AS early
      FROM range(0, 100000, 1, 1) GROUP BY k ORDER BY k`,
    )
    .collect();
  expect(rows).toEqual([
    { k: 0, n: 40_000, present: 40_000, mean: 1, last: 0, early: 40_000 },
    { k: 1, n: 40_000, present: 35_000, mean: 1, last: 0, early: 40_000 },
    { k: 2, n: 20_000, present: 10_000, mean: 1, last: 10, early: null },
  ]);
});

describe("percentiles of numbers that seldom repeat", () => {
  const ROWS = 24_000;
  const tight = tf.createSession({ workers: 0, memoryLimit: 600_000 });
  const scattered = (id: number): number => ((id * 7919) % 10_007) - 5000;
  const at = (sorted: readonly number[], fraction: number): number => {
    const position = (sorted.length - 1) * fraction;
    const lower = sorted[Math.floor(position)];
    return lower + (sorted[Math.ceil(position)] - lower) * (position % 1);
  };

  // Where the first partition repeats its numbers, the last task gets both counts and lists.
  test.for([
    { type: "INT", groups: 7, repeating: 0, session: inline },
    { type: "DOUBLE", groups: 1, repeating: 0, session: inline },
    { type: "BIGINT", groups: 5000, repeating: 0, session: inline },
    { type: "FLOAT", groups: 3, repeating: ROWS / 3, session: inline },
    { type: "DOUBLE", groups: 3, repeating: 0, session: tight },
  ])("of $type in $groups groups, $repeating repeating", async ({ type, groups, repeating, session }) => {
    const value = `CAST(CASE WHEN id % 11 = 0 THEN NULL WHEN id < ${repeating} THEN id % 5 ELSE id * 7919 % 10007 - 5000 END AS ${type})`;
    const { rows, spilledBytes } = await withSpill(
      session.sql(`SELECT ${groups > 1 ? "k," : ""} median(v) AS middle, percentile(v, array(1, 0.25, 0)) AS several,
          percentile_disc(0.25) WITHIN GROUP (ORDER BY v DESC) AS high
        FROM (SELECT id % ${groups} AS k, ${value} AS v FROM range(0, ${ROWS}, 1, 3)) ${groups > 1 ? "GROUP BY k" : ""}`),
    );
    const values = Array.from({ length: groups }, (): number[] => []);
    for (let id = 0; id < ROWS; id++) {
      if (id % 11 !== 0) values[id % groups].push(id < repeating ? id % 5 : scattered(id));
    }
    const expected = values.map((each) => {
      const sorted = each.sort(natural);
      const high = sorted[sorted.length - Math.ceil(sorted.length / 4)];
      return [at(sorted, 0.5), [1, 0.25, 0].map((fraction) => at(sorted, fraction)), high];
    });
    rows.sort((a, b) => natural(a.k, b.k));
    expect(rows.map(({ middle, several, high }) => [middle, several, high])).toEqual(expected);
    expect(spilledBytes > 0).toBe(session === tight);
  });

  test("NaN is the greatest, and -0.0 is 0.0", async () => {
    const values = "(double('NaN')), (-0.0D), (double('-Infinity')), (double('Infinity')), (-1D)";
    const { all } = (await inline
      .sql(`SELECT percentile(v, array(0, .25, .5, .75, 1)) AS all FROM VALUES ${values} AS t(v)`)
      .first())!;
    expect(all).toEqual([-Infinity, -1, 0, Infinity, NaN]);
  });
});

describe("DISTINCT over all rows", () => {
  const long = "concat(repeat('x', if(id % 1500 < 20, 250, 1)), id % 1500, repeat('y', if(id % 1500 < 20, 250, 1)))";
  const table = inline
    .sql("SELECT * FROM range(0, 260000, 1, 3)")
    .selectExpr("id", `if(id % 7 = 0, NULL, ${long}) AS text`, "id % 77 AS n")
    .cache();
  const query = table.selectExpr(
    "count(DISTINCT text) AS texts",
    "first(id) AS first",
    "count(DISTINCT n) AS ns",
    "count(*) AS rows",
  );
  const expected = [{ texts: 1500, first: 0, ns: 77, rows: 260_000 }];

  test("is shared out among tasks if the input is large, unless shuffles are refused", async () => {
    await table.count();
    expect(await query.explain()).toContain("DISTINCT needs equal values in one partition");
    expect(await query.collect()).toEqual(expected);
    expect(await query.collect({ allowShuffle: false })).toEqual(expected);
  });

  test.for(["2GB", "1MB"])("counts long texts in memory where they lie, within %s", async (memoryLimit) => {
    const session = createSession({ workers: 3, memoryLimit });
    const middle = "CASE WHEN id % 3 = 0 THEN 'same middle' ELSE string(id % 1700) END";
    const text = `if(id % 7 = 0, NULL, repeat(concat(id % 1700, repeat('x', 400), ${middle}, repeat('y', 400)), id % 3))`;
    const texts = session.range(9000).selectExpr(`${text} AS text`).cache();
    const different = new Set((await texts.collect()).map((row) => row.text));
    const counted = texts.selectExpr("count(DISTINCT text) AS n");
    expect(await counted.explain()).toContain("share of all the values");
    expect(await counted.collect({ allowShuffle: false })).toEqual([{ n: different.size - 1 }]);
    await session.close();
  });

  test("gives its one row for no rows", async () => {
    expect(
      await table.filter("length(text) = 1").selectExpr("count(DISTINCT text) AS n", "max(id) AS id").collect(),
    ).toEqual([{ n: 0, id: null }]);
  });
});

test.for(["row_number", "rank", "dense_rank"])(
  "the first rows by %s are those of a full sort, for each kind of score",
  async (ranking) => {
    const keys = [
      "h % 50 DESC NULLS FIRST",
      "CAST(h AS FLOAT) / 7 NULLS LAST",
      "concat('same start ', h % 90) DESC",
      "string(h)",
      "CAST(h % 40 AS DECIMAL(20,2)) DESC",
    ];
    const table = "(SELECT id, id % 37 AS k, if(id % 501 = 0, NULL, hash(id)) AS h FROM range(0, 12000, 1, 1))";
    for (const key of keys) {
      const ranked = `SELECT id, ${ranking}() OVER (PARTITION BY k ORDER BY ${key}) AS place FROM ${table}`;
      const kept = (condition: string) => inline.sql(`SELECT * FROM (${ranked}) WHERE ${condition} ORDER BY id`);
      expect(await kept("place <= 3").explain()).toContain("Keep the first 3");
      expect(await kept("place <= 3").collect()).toEqual(await kept("place DIV 4 = 0").collect());
    }
  },
);

test("toArrow joins narrow batches, and keeps their rows in order around those with nulls", async () => {
  const gap = inline.createDataFrame([{ id: null }], "id BIGINT");
  const thinned = (start, end) =>
    inline
      .range(16 * start, 16 * end)
      .filter("id % 16 = 0")
      .selectExpr("id DIV 16 AS id");
  const table = await thinned(0, 200_000).union(gap).union(thinned(200_001, 300_000)).coalesce(1).toArrow();
  expect(table.batches.length).toBeLessThanOrEqual(4);
  const ids = table.getChild("id")!;
  expect([ids.length, ids.nullCount, ids.get(200_000)]).toEqual([300_000, 1, null]);
  expect(ids.toArray().findIndex((id: bigint, row: number) => row !== 200_000 && Number(id) !== row)).toBe(-1);
});
