// The kernels for sums, differences and products of integers, against bigints.
import { expect, test } from "vitest";
import { inEveryMode, inline } from "../support/sessions.js";

const OPERATIONS = { "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b };
const CASES = Object.keys(OPERATIONS).flatMap((operator) => [32, 64].map((bits) => [operator, bits]));

function edgesOf(bits) {
  const limit = 2n ** BigInt(bits - 1);
  const root = bits === 32 ? 46_341n : 3_037_000_500n;
  return [0n, 1n, -1n, 2n, root - 1n, root, -root, limit / 2n, -limit / 2n, limit - 1n, 1n - limit, -limit];
}

test.each(CASES)("a %s b in %i bits is exact, or an error in whichever row it overflows", async (operator, bits) => {
  const type = bits === 32 ? "INT" : "BIGINT";
  const frameOf = (pairs, session = inline) =>
    session
      .createDataFrame(
        pairs.map((pair) => pair.map((value) => (bits === 32 && value !== null ? Number(value) : value))),
        `a ${type}, b ${type}`,
      )
      .coalesce(1);
  const exact = OPERATIONS[operator];
  const pairs = edgesOf(bits).flatMap((a) => edgesOf(bits).map((b) => [a, b]));
  const fits = ([a, b]) => BigInt.asIntN(bits, exact(a, b)) === exact(a, b);
  const fitting = pairs.filter(fits);
  const withNulls = [
    ...fitting,
    ...edgesOf(bits).flatMap((edge) => [
      [edge, null],
      [null, edge],
    ]),
  ];
  const rows = await inEveryMode((session) => frameOf(withNulls, session).selectExpr(`string(a ${operator} b) AS x`));
  expect(rows.map(({ x }) => x)).toEqual(
    withNulls.map(([a, b]) => (a === null || b === null ? null : `${exact(a, b)}`)),
  );

  for (const [round, [a, b]] of pairs.filter((pair) => !fits(pair)).entries()) {
    const harmless = (count) => Array.from({ length: count }, () => [0n, 0n]);
    const frame = frameOf([...harmless(round % 11), [a, b], ...harmless(round % 3)]);
    await expect(frame.selectExpr(`a ${operator} b`).collect()).rejects.toThrow(`${a} ${operator} ${b} overflows`);
    const constant = frameOf([[a, b]]).selectExpr(`CAST('${a}' AS ${type}) ${operator} b`);
    await expect(constant.collect()).rejects.toThrow(`${a} ${operator} ${b} overflows`);
    const name = { "+": "try_add", "-": "try_subtract", "*": "try_multiply" }[operator];
    expect(
      await frameOf([[a, b]])
        .selectExpr(`${name}(a, b) AS x`)
        .collect(),
    ).toEqual([{ x: null }]);
  }
});
