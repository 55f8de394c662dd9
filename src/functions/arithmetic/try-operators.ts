import { ThreadframeError } from "../../errors/threadframe-error.js";
import { bindCall } from "../../expressions/binding/bind-call.js";
import type { Bound } from "../../expressions/bound.js";
import { explicitCast } from "../../expressions/cast/explicit-cast.js";
import { defineFunction, type Implementation, type ResolveContext, STRICT } from "../../expressions/definition.js";
import { implementationOf } from "../../expressions/evaluate/instruction.js";
import { isNumeric } from "../../types/data-type.js";
import type { Value } from "../../types/value.js";
import { numericOperands } from "./helpers/arithmetic.js";
import type { CheckedColumns } from "./helpers/narrow-decimals.js";

type Row = (a: Value, b: Value) => Value;

/** Text that is no number gives NULL too. */
function tryReadingText(args: readonly Bound[], context: ResolveContext): readonly Bound[] {
  if (!args.some(({ type }) => type.kind === "string") || !args.some(({ type }) => isNumeric(type))) return args;
  const [{ type }] = numericOperands(args, context);
  return args.map((arg) =>
    arg.type.kind === "string" ? explicitCast(arg, () => "text", type, true, context.timeZone) : arg,
  );
}

function orNull(row: Row, dividesByFirst: boolean): Row {
  return (a, b) => {
    // The usual failure is spared the cost of an error.
    if (dividesByFirst && (a === 0 || a === 0n)) return null;
    try {
      return row(a, b);
    } catch (error) {
      if (error instanceof ThreadframeError) return null;
      throw error;
    }
  };
}

function defineTry(name: string, operator: string, example: string): void {
  defineFunction<{ fn: string; options: unknown }>({
    names: [name],
    arity: [2, 2],
    properties: { ...STRICT, infallible: true },
    resolve(given, context) {
      const { type, args, fn, options } = bindCall(operator, tryReadingText(given, context), context.timeZone);
      return { type, args, nullable: true, options: { fn, options } };
    },
    implement(call, environment) {
      const strict = implementationOf({ ...call, ...call.options }, environment) as Implementation | CheckedColumns;
      if ("onRow" in strict) return { row: orNull(strict.onRow as Row, false) };
      // Otherwise the operators work on whole vectors only where they cannot fail.
      if (!("row" in strict)) return strict;
      return { row: orNull(strict.row as Row, strict.lastFirst === true), lastFirst: strict.lastFirst };
    },
    usage: `${name}(a, b)`,
    description: `\`a ${operator} b\`, or NULL where that is an error.`,
    examples: [{ sql: `${name}(${example})`, result: null }],
  });
}

defineTry("try_add", "+", "2147483647, 1");
defineTry("try_subtract", "-", "-2147483648, 1");
defineTry("try_multiply", "*", "65536, 65536");
defineTry("try_divide", "/", "1, 0");
defineTry("try_mod", "%", "1, 0");
