import type { Apply } from "../../expressions/bound.js";
import { defineFunction, type Implementation, STRICT } from "../../expressions/definition.js";
import type { DecimalType } from "../../types/data-type.js";
import {
  adjustedDecimal,
  arithmeticSignature,
  binaryOverflow,
  cannotOverflow,
  limitOf,
  numericOperands,
} from "./helpers/arithmetic.js";
import { infix } from "./helpers/binary-operands.js";
import { decimalProduct } from "./helpers/decimal-columns.js";
import { checkedIntegers } from "./helpers/integer-columns.js";
import { checkedProduct } from "./helpers/narrow-decimals.js";
import { resolveScaledInterval, scaledInterval } from "./helpers/scaled-interval.js";

function productType(a: DecimalType, b: DecimalType): DecimalType {
  return adjustedDecimal(a.precision + b.precision + 1, a.scale + b.scale);
}

function implement(call: Apply): Implementation {
  const { type } = call;
  if (type.kind === "interval") return scaledInterval(call, "*");
  if (type.kind === "double") return { row: (a: number, b: number) => a * b };
  if (type.kind === "float") return { row: (a: number, b: number) => Math.fround(a * b) };
  if (type.kind === "decimal") return cannotOverflow(call) ? decimalProduct(call) : checkedProduct(call);
  if (type.kind === "bigint") {
    return checkedIntegers(call, "multiply", (a: bigint, b: bigint) => {
      const product = a * b;
      return BigInt.asIntN(64, product) === product ? product : binaryOverflow(type, a, "*", b);
    });
  }
  const limit = limitOf(type);
  return checkedIntegers(call, "multiply", (a: number, b: number) =>
    a * b >= -limit && a * b < limit ? Math.imul(a, b) : binaryOverflow(type, a, "*", b),
  );
}

defineFunction<{ readonly isIntervalLast: true } | undefined>({
  names: ["*"],
  arity: [2, 2],
  properties: { ...STRICT, infallible: cannotOverflow },
  resolve(args, context) {
    if (args[0].type.kind === "interval") return resolveScaledInterval(args, context);
    if (args[1].type.kind !== "interval") return arithmeticSignature(numericOperands(args, context), productType);
    return { ...resolveScaledInterval(args.toReversed(), context), options: { isIntervalLast: true } };
  },
  display: (args, name, { options }) => infix(options?.isIntervalLast ? args.toReversed() : args, name),
  implement,
  usage: "a * b",
  description: "The product of two numbers, or of an INTERVAL and a number. An overflow is an error.",
  examples: [{ sql: "1.10 * 2.5", result: "2.750" }],
});
