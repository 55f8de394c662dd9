import { type Apply, type Bound, declares } from "../bound.js";
import type { Environment, Implementation } from "../definition.js";
import { functionNamed, loadFunctions } from "../registry.js";
import { boundNodes, type Program, type ProgramNode } from "./program.js";

/** A node of a program, with what it takes to run it. */
export interface Instruction {
  readonly node: ProgramNode;
  readonly args: readonly number[];
  readonly implementation: Implementation | undefined;
  readonly nullIntolerant: boolean;
  /** Computing it, with all that it needs, for a row that does not ask for it cannot be noticed. */
  readonly infallible: boolean;
  /**
   * If it is infallible and reads just one column: the node of that column. It can then be computed on the entries of
   * a dictionary, though some of them may belong to no row.
   */
  readonly soleColumn: number | undefined;
  /** How many of the first arguments are computed for every row. */
  readonly eagerArgs: number;
  /** It is the program's filter, where NULL drops a row as FALSE does: so an AND looks at no term after a NULL. */
  readonly filters: boolean;
}

export function implementationOf(
  node: Bound,
  environment: Environment,
): Implementation | Promise<Implementation> | undefined {
  if (node.kind !== "apply") return undefined;
  const definition = functionNamed(node.fn);
  if (definition.kind === undefined || definition.kind === "scalar") return definition.implement(node, environment);
  throw new Error(`${node.fn} is no function of one row, and should have been planned away`);
}

export function toInstructions(
  program: Program,
  nodes: readonly ProgramNode[],
  implementations: readonly (Implementation | undefined)[],
): Instruction[] {
  const instructions: Instruction[] = [];
  // The columns that each node reads, up to two of them.
  const columns: number[][] = [];
  nodes.forEach((node, index) => {
    const flat = program.nodes[index];
    const implementation = implementations[index];
    const written = flat.kind === "apply" ? flat.args : [];
    const args = implementation && "row" in implementation && implementation.lastFirst ? written.toReversed() : written;
    const read = new Set(node.kind === "ref" ? [index] : args.flatMap((arg) => columns[arg]));
    columns[index] = [...read].slice(0, 2);
    const nullIntolerant = declares(node, "nullIntolerant");
    const infallible =
      args.every((arg) => instructions[arg].infallible) &&
      (!implementation || (declares(node, "infallible") && declares(node, "deterministic")));
    // As in Spark, a null-intolerant function does not look at its arguments past a NULL.
    const firstNullable = nullIntolerant ? args.findIndex((arg) => nodes[arg].nullable) : -1;
    let eagerArgs = firstNullable === -1 ? args.length : firstNullable + 1;
    if (implementation && "specialForm" in implementation) eagerArgs = 1;
    instructions.push({
      node,
      args,
      implementation,
      nullIntolerant,
      infallible,
      soleColumn: infallible && columns[index].length === 1 ? columns[index][0] : undefined,
      eagerArgs,
      filters: index === program.filter,
    });
  });
  return instructions;
}

export async function loadInstructions(program: Program, environment: Environment): Promise<Instruction[]> {
  const nodes = boundNodes(program);
  await loadFunctions(nodes.flatMap((node) => (node.kind === "apply" ? [node.fn] : [])));
  const implement = async (node: ProgramNode): Promise<Implementation | undefined> => {
    const implementation = await implementationOf(node, environment);
    if (!environment.replay || node.kind !== "apply") return implementation;
    const isRepeatable: boolean = declares(node, "deterministic");
    return isRepeatable ? implementation : environment.replay.logged(node as Apply, implementation!);
  };
  return toInstructions(program, nodes, await Promise.all(nodes.map(implement)));
}
