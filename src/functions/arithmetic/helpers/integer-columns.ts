import type { Apply } from "../../../expressions/bound.js";
import type { Implementation } from "../../../expressions/definition.js";
import { integerArithmeticKernels } from "../../../kernels/generated/numeric/integer-arithmetic.js";
import { type Operand, stepOf, storedRows } from "../../../vectors/operand.js";
import { isValid } from "../../../vectors/validity.js";
import { allocateValues, makeVector, widthOf } from "../../../vectors/vector.js";
import { sideOf } from "./decimal-columns.js";

function valueAt<Integer>(operand: Operand, row: number): Integer | undefined {
  const { values, validity } = storedRows(operand);
  const at = row * stepOf(operand);
  return isValid(validity, at) ? (values[at] as Integer) : undefined;
}

/** An operation on integers. A kernel computes an INT or a BIGINT, and `onRow` is then only asked for its error. */
export function checkedIntegers<Integer extends number | bigint>(
  { type, args }: Apply,
  operation: "add" | "subtract" | "multiply",
  onRow: (a: Integer, b: Integer) => Integer,
): Implementation {
  const width = widthOf(type);
  if (width < 4 || args.every(({ kind }) => kind === "constant")) return { row: onRow };
  return {
    row: onRow,
    kernel([a, b], length, arena) {
      const values = allocateValues(type, length, arena);
      const compute = integerArithmeticKernels(arena.heap)[operation];
      const mayOverflow = compute(...sideOf(a), ...sideOf(b), width, length, values.byteOffset);
      for (let row = 0; mayOverflow && row < length; row++) {
        const left = valueAt<Integer>(a, row);
        const right = valueAt<Integer>(b, row);
        if (left !== undefined && right !== undefined) onRow(left, right);
      }
      return makeVector(type, length, { values });
    },
  };
}
