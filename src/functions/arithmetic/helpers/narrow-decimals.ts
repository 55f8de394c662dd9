// DECIMAL operations whose type of 38 digits does not hold every result. Most values fit in 64 bits all the same, and
// kernels compute those. The rest are computed one by one, as `bigint`s.
import type { Apply } from "../../../expressions/bound.js";
import type { Implementation } from "../../../expressions/definition.js";
import { decimalKernels } from "../../../kernels/generated/numeric/decimal.js";
import type { Arena } from "../../../memory/arena.js";
import type { DecimalType } from "../../../types/data-type.js";
import { powerOfTen } from "../../../types/decimal.js";
import { type Operand, stepOf, storedRows } from "../../../vectors/operand.js";
import { isValid } from "../../../vectors/validity.js";
import { readDecimal, writeDecimal } from "../../../vectors/value-reader.js";
import { makeVector } from "../../../vectors/vector.js";
import { decimalResult, onCommonScale, scalesOf } from "./arithmetic.js";
import { sideOf } from "./decimal-columns.js";

/** The largest power of ten that fits in 64 bits. */
const NARROW_DIGITS = 18;

type RowOperation = (a: bigint, b: bigint) => bigint;
type KernelInput = [a: number, aStep: number, b: number, bStep: number, count: number, out: number, rows: number];

/** It works on whole vectors, and can fail. `onRow` does the same for one row, for a caller that catches each error. */
export type CheckedColumns = Implementation & { readonly onRow: RowOperation };

function valueAt(operand: Operand, row: number): bigint | undefined {
  const { values, validity } = storedRows(operand);
  const at = row * stepOf(operand);
  return isValid(validity, at) ? readDecimal(values as BigInt64Array, at) : undefined;
}

/** `kernel` gives exact results with `scale` digits after the point, and returns how many rows it has left to `onRow`. */
function narrowFirst(
  call: Apply,
  scale: number,
  onRow: RowOperation,
  kernel: (input: KernelInput, arena: Arena) => number,
): Implementation {
  const type = call.type as DecimalType;
  const dropped = scale - type.scale;
  if (dropped > NARROW_DIGITS) return { row: onRow };
  const columns: CheckedColumns = {
    onRow,
    takesConstants: "all",
    onOperands([a, b], length, arena) {
      const values = arena.array(BigInt64Array, 2 * length);
      let rows = arena.int32(length);
      let undone = kernel([...sideOf(a), ...sideOf(b), length, values.byteOffset, rows.byteOffset], arena);
      if (dropped > 0) {
        const exact = [values.byteOffset, length, powerOfTen(dropped), rows.byteOffset, undone] as const;
        rows = arena.int32(length);
        undone = decimalKernels(arena.heap).roundNarrow(...exact, rows.byteOffset);
      }
      for (const row of rows.subarray(0, undone)) {
        const left = valueAt(a, row);
        const right = valueAt(b, row);
        if (left !== undefined && right !== undefined) writeDecimal(values, row, onRow(left, right));
      }
      return makeVector(type, length, { values });
    },
  };
  return columns;
}

export function checkedProduct(call: Apply): Implementation {
  const [left, right] = scalesOf(call);
  return narrowFirst(
    call,
    left + right,
    (a, b) => decimalResult(a * b, left + right, call.type as DecimalType),
    (input, arena) => decimalKernels(arena.heap).multiplyNarrow(...input),
  );
}

/** A sum, or with a negative `sign` a difference. */
export function checkedSum(call: Apply, sign: 1n | -1n): Implementation {
  const [left, right] = scalesOf(call);
  const scale = Math.max(left, right);
  const onRow = onCommonScale(call, (a, b) => a + sign * b);
  if (Math.abs(left - right) > NARROW_DIGITS) return { row: onRow };
  return narrowFirst(call, scale, onRow, (input, arena) => {
    // The two factors, and room for one product.
    const factors = arena.array(BigInt64Array, 6);
    writeDecimal(factors, 0, powerOfTen(scale - left));
    writeDecimal(factors, 1, sign * powerOfTen(scale - right));
    return decimalKernels(arena.heap).addNarrow(...input, factors.byteOffset);
  });
}
