import type { Apply } from "../../expressions/bound.js";
import { defineFunction, type Implementation, STRICT } from "../../expressions/definition.js";
import { numberKindOf } from "../../types/type-traits.js";
import {
  arithmeticSignature,
  binaryOverflow,
  cannotOverflow,
  limitOf,
  numericOperands,
  sumType,
} from "./helpers/arithmetic.js";
import { dateSumName, implementDateSum, resolveDateDifference } from "./helpers/date-arithmetic.js";
import { decimalSum } from "./helpers/decimal-columns.js";
import { checkedIntegers } from "./helpers/integer-columns.js";
import { checkedSum } from "./helpers/narrow-decimals.js";

function onNumbers(call: Apply): Implementation {
  const { type } = call;
  if (type.kind === "double") return { row: (a: number, b: number) => a - b };
  if (type.kind === "float") return { row: (a: number, b: number) => Math.fround(a - b) };
  if (type.kind === "decimal") {
    return cannotOverflow(call) ? decimalSum(call, -1n) : checkedSum(call, -1n);
  }
  if (numberKindOf(type) === "bigint") {
    return checkedIntegers(call, "subtract", (a: bigint, b: bigint) =>
      BigInt.asIntN(64, a - b) === a - b ? a - b : binaryOverflow(type, a, "-", b),
    );
  }
  const limit = limitOf(type);
  return checkedIntegers(call, "subtract", (a: number, b: number) =>
    a - b >= -limit && a - b < limit ? a - b : binaryOverflow(type, a, "-", b),
  );
}

defineFunction({
  names: ["-"],
  arity: [2, 2],
  properties: { ...STRICT, infallible: cannotOverflow },
  resolve: (args, context) =>
    resolveDateDifference(args, context) ?? arithmeticSignature(numericOperands(args, context), sumType),
  display: dateSumName,
  implement: (call, { timeZone }) => implementDateSum(call, -1, timeZone) ?? onNumbers(call),
  usage: "a - b",
  description:
    "The difference of two numbers, INTERVALs, DATEs or timestamps, or a DATE or timestamp some days or an INTERVAL earlier. An overflow is an error.",
  examples: [
    { sql: "CAST(DATE '2024-03-01' - 1 AS STRING)", result: "2024-02-29" },
    { sql: "TIMESTAMP '2024-03-01 02:00' - DATE '2024-02-29'", result: "P1DT2H" },
  ],
});
