import { compileProgram } from "../../expressions/evaluate/compile-program.js";
import type { Program } from "../../expressions/evaluate/program.js";
import type { Replay } from "../../expressions/evaluate/replay.js";
import { toPosition } from "../../expressions/position.js";
import type { Arena } from "../../memory/arena.js";
import type { EncodedBatch, EncodedVector } from "../../vectors/encoded-vector.js";
import type { Vector } from "../../vectors/vector.js";
import type { TaskContext } from "../task-context.js";
import type { JoinSide, JoinSpec } from "../wide-specs.js";
import { withReplay } from "../with-replay.js";

interface Residual {
  /** The columns that `evaluate` takes: only those that the condition reads. */
  readonly inputs: readonly { readonly isBuild: boolean; readonly column: number }[];
  evaluate(batch: EncodedBatch, arena: Arena): readonly Vector[];
  /** If the condition calls an inline udf, `evaluate` must run within this. */
  readonly replay: Replay | undefined;
}

/** A join in terms of the side that is held and the side that is streamed past it. */
export interface JoinRoles {
  readonly build: JoinSide;
  readonly probe: JoinSide;
  readonly nullSafe: readonly boolean[];
  /** Whether the side's rows that find no partner are in the result. */
  readonly keepsBuild: boolean;
  readonly keepsProbe: boolean;
  /** A semi or an anti join: the result is probe rows, each at most once. */
  readonly filters: boolean;
  readonly residual: Residual | undefined;
  /** The build side's columns that are in the result or in the residual. */
  readonly readColumns: ReadonlySet<number>;
  /** The two sides' columns in the result's order. */
  arrange(this: void, probe: readonly EncodedVector[], build: readonly EncodedVector[]): EncodedVector[];
}

async function compileResidual(program: Program, { left, build }: JoinSpec, context: TaskContext): Promise<Residual> {
  const read = [...new Set(program.nodes.flatMap((node) => (node.kind === "ref" ? [node.position] : [])))];
  const nodes = program.nodes.map((node) =>
    node.kind === "ref" ? { ...node, position: toPosition(read.indexOf(node.position)) } : node,
  );
  const inputs = read.map((position) => {
    const isLeft = position < left.types.length;
    return { isBuild: isLeft === (build === "left"), column: isLeft ? position : position - left.types.length };
  });
  const own = await withReplay(program, context);
  return { inputs, evaluate: await compileProgram({ ...program, nodes }, own), replay: own.replay };
}

export async function joinRoles(spec: JoinSpec, context: TaskContext): Promise<JoinRoles> {
  const { how, left, right, nullSafe } = spec;
  const buildsLeft = spec.build === "left";
  const keepsLeft = how === "left" || how === "full" || how === "anti";
  const keepsRight = how === "right" || how === "full";
  const build = buildsLeft ? left : right;
  const residual = spec.residual && (await compileResidual(spec.residual, spec, context));
  const compared = (residual?.inputs ?? []).filter(({ isBuild }) => isBuild).map(({ column }) => column);
  return {
    build,
    probe: buildsLeft ? right : left,
    nullSafe,
    keepsBuild: buildsLeft ? keepsLeft : keepsRight,
    keepsProbe: buildsLeft ? keepsRight : keepsLeft,
    filters: how === "semi" || how === "anti",
    residual,
    readColumns: new Set([...build.output, ...compared]),
    arrange: (streamed, held) => (buildsLeft ? [...held, ...streamed] : [...streamed, ...held]),
  };
}
