import type { EncodedBatch } from "../../vectors/encoded-vector.js";
import { allValid } from "../../vectors/validity.js";
import { readDecimal, writeDecimal } from "../../vectors/value-reader.js";
import { allocateValues, makeVector, widthOf } from "../../vectors/vector.js";
import type { Implementation } from "../definition.js";
import type { Frame } from "./frame.js";
import { FusedLoop } from "./fused-loop.js";
import type { Instruction } from "./instruction.js";
import type { Program } from "./program.js";

export type Generated = (frame: Frame) => EncodedBatch;

/** V8 does not optimise very long functions, so the interpreter's short loops are faster on wider nodes. */
const MAX_FUSED_ARGS = 32;
const MAX_LOOP_NODES = 200;
const MAX_CACHED = 256;
const RUNTIME = { allocateValues, allValid, makeVector, readDecimal, writeDecimal };

/** Kernels combine the terms of an AND or an OR faster than a loop, unless the loop also computes some of them. */
function isConnective(implementation: Implementation): boolean {
  return "specialForm" in implementation && ["and", "or"].includes(implementation.specialForm);
}

/** For each node, whether some rows may skip it. A kernel would need the others picked out, and a loop does not. */
function conditionalNodes(instructions: readonly Instruction[]): boolean[] {
  const conditional = instructions.map(() => false);
  for (let index = instructions.length - 1; index >= 0; index--) {
    const { args, eagerArgs, implementation } = instructions[index];
    const branches = implementation !== undefined && "specialForm" in implementation;
    args.forEach((arg, position) => (conditional[arg] ||= conditional[index] || (branches && position >= eagerArgs)));
  }
  return conditional;
}

/** For each node, whether a loop can compute it, and whether it is written into the loop of its one user. */
function planFusion(
  program: Program,
  instructions: readonly Instruction[],
): { fusible: boolean[]; inlined: boolean[] } {
  const uses = instructions.map(() => 0);
  for (const { args } of instructions) for (const arg of args) uses[arg]++;
  for (const root of [...program.outputs, program.filter ?? []].flat()) uses[root] += 2;

  const conditional = conditionalNodes(instructions);
  const fusible: boolean[] = [];
  const inlined: boolean[] = [];
  const skippable: boolean[] = [];
  const sizes: number[] = [];
  const fixed = (index: number): boolean => widthOf(instructions[index].node.type) > 0;
  instructions.forEach(({ args, implementation, infallible, eagerArgs }, index) => {
    fusible[index] =
      implementation !== undefined &&
      !(isConnective(implementation) && !args.some((arg) => inlined[arg])) &&
      ("row" in implementation ? !implementation.kernel || conditional[index] : "specialForm" in implementation) &&
      args.length <= MAX_FUSED_ARGS &&
      fixed(index) &&
      args.every((arg, position) => fixed(arg) && (position < eagerArgs || skippable[arg]));
    sizes[index] = args.reduce((sum, arg) => sum + (inlined[arg] ? sizes[arg] : 0), 1);
    inlined[index] = fusible[index] && uses[index] === 1 && sizes[index] < MAX_LOOP_NODES;
    // A loop may leave a node out for a row only if what has to be computed ahead of the loop is infallible.
    skippable[index] = infallible || (inlined[index] && args.every((arg) => skippable[arg]));
  });
  return { fusible, inlined };
}

function indent(lines: readonly string[]): string {
  let depth = 0;
  const indented = lines.map((line) => {
    if (line === "}") depth--;
    const text = "  ".repeat(depth) + line;
    if (line.endsWith("{")) depth++;
    return text;
  });
  return indented.join("\n");
}

/** One function for the whole program: kernel calls in order, with fused loops between them. */
export function generateSource(program: Program, instructions: readonly Instruction[]): string {
  const { fusible, inlined } = planFusion(program, instructions);
  const functions: string[] = [];
  const main: string[] = [];
  const done = new Set<number>();
  const searched = new Set<number>();

  /** Adds to `steps` what computes a node. The steps of a whole function of one column become a part of their own. */
  const compute = (index: number, steps: string[]): void => {
    const { node, soleColumn } = instructions[index];
    if (node.kind !== "apply" || done.has(index)) return;
    done.add(index);
    if (soleColumn === undefined || steps !== main) return computeCall(index, node.fn, steps);
    const part: string[] = [];
    computeCall(index, node.fn, part);
    functions.push(`function part${index}(frame) {`, ...part, "}");
    main.push(`frame.computeWith(${index}, part${index});`);
  };

  /** Computes the loops in an infallible node, and leaves the rest of it to the interpreter. */
  const computeLoops = (index: number, steps: string[]): void => {
    if (fusible[index]) return compute(index, steps);
    if (searched.has(index)) return;
    searched.add(index);
    const { args } = instructions[index];
    if (args.length <= MAX_FUSED_ARGS) for (const arg of args) computeLoops(arg, steps);
  };

  const computeCall = (index: number, name: string, steps: string[]): void => {
    const { args, eagerArgs } = instructions[index];
    if (fusible[index]) {
      const loop = new FusedLoop(instructions, index, (arg) => inlined[arg]);
      for (const input of loop.inputs) compute(input, steps);
      functions.push(...loop.source());
      steps.push(`loop${index}(frame);`);
      return;
    }
    // An argument that some rows skip is computed ahead only if a loop does that better than the interpreter.
    for (const [at, arg] of args.entries()) {
      if (at < eagerArgs) compute(arg, steps);
      else if (instructions[arg].infallible && args.length <= MAX_FUSED_ARGS) computeLoops(arg, steps);
    }
    steps.push(`frame.encoded(${index}); // ${name}`);
  };

  if (program.filter !== undefined) {
    compute(program.filter, main);
    main.push(`frame = frame.where(${program.filter});`);
  }
  for (const output of program.outputs) compute(output, main);
  const columns = `[${program.outputs.join(", ")}].map((node) => frame.output(node))`;
  return indent([
    ...functions,
    "return function run(frame) {",
    ...main,
    `return { length: frame.length, columns: ${columns} };`,
    "}",
  ]);
}

const compiled = new Map<string, Generated>();
let forbidden = false;

/** The compiled function, or `undefined` where Node forbids code generation from strings. */
export function generate(program: Program, instructions: readonly Instruction[]): Generated | undefined {
  if (forbidden) return undefined;
  const source = generateSource(program, instructions);
  let run = compiled.get(source);
  if (run) return run;
  try {
    run = new Function(...Object.keys(RUNTIME), `"use strict";\n${source}`)(...Object.values(RUNTIME)) as Generated;
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    forbidden = true;
    return undefined;
  }
  if (compiled.size === MAX_CACHED) compiled.delete(compiled.keys().next().value!);
  compiled.set(source, run);
  return run;
}
