import type { Value } from "../../types/value.js";
import { constantVector, type EncodedVector } from "../../vectors/encoded-vector.js";
import type { Operand } from "../../vectors/operand.js";
import { takeVector } from "../../vectors/take.js";
import { intersectValidity, isValid, type Validity } from "../../vectors/validity.js";
import { presentReader, type ValueReader, valueReader } from "../../vectors/value-reader.js";
import { VectorBuilder } from "../../vectors/vector-builder.js";
import { makeVector, type Vector } from "../../vectors/vector.js";
import type { Implementation } from "../definition.js";
import type { Frame } from "./frame.js";
import type { Instruction } from "./instruction.js";

type RowFunction = (...values: Value[]) => Value;

/** A node's value on the rows that `validity` marks, and null on the others. */
function onValidRows(index: number, validity: Uint8Array, frame: Frame): Vector {
  const rows = frame.arena.int32(frame.length);
  const places = frame.arena.int32(frame.length);
  let count = 0;
  for (let row = 0; row < frame.length; row++) {
    places[row] = isValid(validity, row) ? count : -1;
    if (places[row] !== -1) rows[count++] = row;
  }
  const vector = frame.select(rows.subarray(0, count)).vector(index);
  return count === frame.length ? vector : takeVector(vector, places, frame.arena, true);
}

function mapRows(
  row: RowFunction,
  readers: readonly ValueReader[],
  validity: Validity,
  builder: VectorBuilder,
  length: number,
): Vector {
  const [first, second] = readers;
  for (let i = 0; i < length; i++) {
    if (!isValid(validity, i)) builder.appendNull();
    else if (readers.length === 1) builder.append(row(first(i)));
    else if (readers.length === 2) builder.append(row(first(i), second(i)));
    else builder.append(row(...readers.map((read) => read(i))));
  }
  return builder.finish();
}

function takesConstant(implementation: Implementation, position: number): boolean {
  return "takesConstants" in implementation && (implementation.takesConstants === "all" || position > 0);
}

export function evaluateCall(
  { node, args, nullIntolerant }: Instruction,
  given: Exclude<Implementation, { specialForm: string }>,
  frame: Frame,
): EncodedVector {
  const implementation: typeof given =
    "row" in given && given.kernel ? { takesConstants: "all", onOperands: given.kernel } : given;
  const { instructions, length, arena } = frame;
  const operands: Operand[] = [];
  const readers: ValueReader[] = [];
  let validity: Validity = null;

  for (const [position, index] of args.entries()) {
    const { node: arg, infallible } = instructions[index];
    if (arg.kind === "constant" && arg.value === null && nullIntolerant) {
      return constantVector(node.type, null, length, arena);
    }
    if (arg.kind === "constant" && "row" in implementation) {
      readers.push(() => arg.value);
      continue;
    }
    // What may fail is not computed for the rows that an earlier argument has made null.
    const masked: Vector | undefined = validity && !infallible ? onValidRows(index, validity, frame) : undefined;
    const encoded = masked ?? frame.encoded(index);
    if (encoded.encoding === "constant") {
      if (nullIntolerant && !isValid(encoded.value.validity, 0)) return constantVector(node.type, null, length, arena);
      if (takesConstant(implementation, position)) {
        operands.push(encoded);
        continue;
      }
    }
    const vector: Vector = masked ?? frame.vector(index);
    if (nullIntolerant) validity = intersectValidity([validity, vector.validity], length, arena);
    if ("row" in implementation) readers.push(nullIntolerant ? presentReader(vector) : valueReader(vector));
    else operands.push(vector);
  }

  if ("row" in implementation) {
    const builder = new VectorBuilder(node.type, arena, length);
    return mapRows(implementation.row as RowFunction, readers, validity, builder, length);
  }
  // The loop above has put constants only where the implementation takes them.
  const run = "batch" in implementation ? implementation.batch : implementation.onOperands;
  const result = run(operands as [Vector, ...Vector[]], length, arena);
  if (validity === null && result.type === node.type) return result;
  return makeVector(node.type, length, {
    ...result,
    validity: intersectValidity([validity, result.validity], length, arena),
  });
}
