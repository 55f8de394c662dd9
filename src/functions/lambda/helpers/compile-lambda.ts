import type { Apply, Bound } from "../../../expressions/bound.js";
import type { Environment } from "../../../expressions/definition.js";
import type { Closure } from "../../../expressions/evaluate/closures.js";
import { compileRows } from "../../../expressions/evaluate/compile-program.js";
import type { Arena } from "../../../memory/arena.js";
import { INT, isBytes, isNested } from "../../../types/data-type.js";
import { concatVectors } from "../../../vectors/concat.js";
import { asConstant, dictionaryVector, type EncodedVector } from "../../../vectors/encoded-vector.js";
import { flatten } from "../../../vectors/flatten.js";
import { sliceVector } from "../../../vectors/slice.js";
import { takeValidity, takeVector } from "../../../vectors/take.js";
import { BATCH_BYTES, hasOffsets, longestRow, makeVector, type Vector, widthOf } from "../../../vectors/vector.js";
import { ownerRows } from "../../collection/helpers/lists.js";

/** A captured text or list is repeated for each element of its row, so the elements are taken in runs of this size. */
const RUN_BYTES = 2 * BATCH_BYTES;

function spanBytes({ type, offsets, children }: Vector, start: number, end: number): number {
  if (!hasOffsets(type)) {
    return children.reduce((sum, child) => sum + spanBytes(child, start, end), widthOf(type) * (end - start));
  }
  const own = 4 * (end - start) + (isBytes(type) ? offsets[end] - offsets[start] : 0);
  return children.reduce((sum, child) => sum + spanBytes(child, offsets[start], offsets[end]), own);
}

function runEnd(closure: Vector, owners: Int32Array, start: number): number {
  if (closure.children.every(({ type }) => widthOf(type) > 0)) return owners.length;
  let end = start;
  let rowBytes = 0;
  for (let bytes = 0; end < owners.length && bytes < RUN_BYTES; end++) {
    if (end === start || owners[end] !== owners[end - 1]) rowBytes = spanBytes(closure, owners[end], owners[end] + 1);
    bytes += rowBytes;
  }
  return end;
}

/** Text is not copied unless the body needs it flat. */
function spread(captured: Vector, owners: Int32Array, arena: Arena): EncodedVector {
  if (owners[0] === owners.at(-1) && !isNested(captured.type)) {
    return asConstant(takeVector(captured, owners.subarray(0, 1), arena), owners.length);
  }
  if (!isBytes(captured.type)) return takeVector(captured, owners, arena);
  const validity = captured.validity && takeValidity(captured.validity, owners, arena);
  return dictionaryVector(makeVector(INT, owners.length, { values: owners, validity }), captured, longestRow(captured));
}

/** A lambda, ready to run on many values of its variables at once. `closure` is its argument of the call. */
export interface CompiledLambda extends Omit<Closure, "body"> {
  /** `owners` has, in ascending order, the row of the call that each value belongs to. */
  apply(closure: Vector, variables: readonly Vector[], owners: Int32Array, arena: Arena): Vector;
  /** On the members of compact lists, or on `variables` that have a value for each member. */
  onMembers(closure: Vector, list: Vector, arena: Arena, variables?: readonly Vector[]): Vector;
}

export async function compileLambda(node: Bound, environment: Environment): Promise<CompiledLambda> {
  const { body, ...facts } = (node as Apply).options as Closure;
  const program = await compileRows(body, { codegen: false, ...environment });
  const run = (variables: readonly Vector[], captured: readonly EncodedVector[], arena: Arena): Vector => {
    const { columns } = program({ length: variables[0].length, columns: [...variables, ...captured] }, arena);
    return flatten(columns[0], arena);
  };

  const apply: CompiledLambda["apply"] = (closure, variables, owners, arena) => {
    const runOn = (start: number, end: number, memory: Arena): Vector => {
      const rows = owners.subarray(start, end);
      const values = variables.map((each) => sliceVector(each, start, end, memory));
      const captured = closure.children.map((each) =>
        end > start ? spread(each, rows, memory) : takeVector(each, rows, memory),
      );
      return run(values, captured, memory);
    };
    if (runEnd(closure, owners, 0) === owners.length) return runOn(0, owners.length, arena);
    const scratch = arena.sibling();
    const parts: Vector[] = [];
    try {
      for (let start = 0; start < owners.length; start += parts.at(-1)!.length) {
        scratch.reset();
        const part = runOn(start, runEnd(closure, owners, start), scratch);
        parts.push(concatVectors(part.type, [part], arena));
      }
    } finally {
      scratch.release();
    }
    return concatVectors(parts[0].type, parts, arena);
  };

  return {
    ...facts,
    apply,
    onMembers(closure, list, arena, variables = list.children) {
      if (closure.children.length === 0) return run(variables, [], arena);
      return apply(closure, variables, ownerRows(list, arena), arena);
    },
  };
}
