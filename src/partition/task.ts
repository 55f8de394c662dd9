// What a task is told to do, and what it answers. All of it is plain data, which is cloned between threads.
import type { Apply } from "../expressions/bound.js";
import type { Program } from "../expressions/evaluate/program.js";
import type { Position } from "../expressions/position.js";
import type { ScanJob, ScanJobResult, ScanSplit } from "../formats/scan/scan.js";
import type { EncodeSpec } from "../formats/write/encode-partition.js";
import type { WriteJob, WriteJobResult, WriteResult, WriteSpec } from "../formats/write/write.js";
import type { Block, BlockList } from "../operators/blocks.js";
import type { Expansion } from "../operators/expand-rows.js";
import type { IterableSpec } from "../operators/iterable-rows.js";
import type { KeySample } from "../operators/key-sample.js";
import type { RangeSpec, ValuesSpec } from "../operators/literal-rows.js";
import type { ShuffleSpec } from "../operators/shuffle.js";
import type {
  AggregateSpec,
  GroupLimitSpec,
  JoinSpec,
  KeyFilter,
  KeyFilterSpec,
  SortSpec,
  WindowSpec,
} from "../operators/wide-specs.js";
import type { ZipSpec } from "../operators/zip-blocks.js";

/** Where a pipeline's batches come from. */
export type Source =
  | ({ readonly kind: "blocks" } & BlockList)
  | ({ readonly kind: "zip" } & ZipSpec)
  | ({ readonly kind: "range" } & RangeSpec)
  | ({ readonly kind: "values" } & ValuesSpec)
  | ({ readonly kind: "iterable" } & IterableSpec)
  | { readonly kind: "split"; readonly split: ScanSplit }
  | { readonly kind: "concat"; readonly pipelines: readonly Pipeline[] }
  | { readonly kind: "join"; readonly left: Pipeline; readonly right: Pipeline; readonly spec: JoinSpec };

/** Batches in, batches out. */
export type Operator =
  /** It filters too, if the program has a filter. */
  | { readonly kind: "project"; readonly program: Program }
  | { readonly kind: "keyFilter"; readonly spec: KeyFilterSpec }
  | { readonly kind: "slice"; readonly start: number; readonly end: number }
  | { readonly kind: "sample"; readonly fraction: number; readonly seed: bigint }
  | { readonly kind: "generate"; readonly call: Apply }
  | { readonly kind: "expand"; readonly expansions: readonly Expansion[] }
  | { readonly kind: "aggregate"; readonly spec: AggregateSpec }
  | { readonly kind: "window"; readonly spec: WindowSpec }
  | { readonly kind: "groupLimit"; readonly spec: GroupLimitSpec }
  | { readonly kind: "sort"; readonly spec: SortSpec };

/** How the rows of one partition are computed. */
export interface Pipeline {
  /** The partition's number where its rows come from, which seeds `rand` and `sample`. */
  readonly partition: number;
  readonly source: Source;
  readonly operators: readonly Operator[];
}

/** Where a task's batches go. */
export type Sink =
  /** To the calling thread, as they come. If it keeps them all, it does not mind waiting for larger ones. */
  | { readonly kind: "stream"; readonly isKeptWhole?: boolean }
  /** To blocks, which are in temporary files past `mostInMemory` or the memory limit, unless they are `persistent`. */
  | {
      readonly kind: "store";
      readonly persistent: boolean;
      readonly mostInMemory?: number;
      readonly keepsPartitions?: true;
      /** It also takes a sample of these columns. */
      readonly sampling?: { readonly columns: readonly Position[]; readonly size: number };
    }
  | { readonly kind: "shuffle"; readonly spec: ShuffleSpec }
  | { readonly kind: "sampleKeys"; readonly size: number }
  | { readonly kind: "keyFilter" }
  | { readonly kind: "write"; readonly spec: WriteSpec }
  /** To the calling thread, as the bytes of a file. */
  | { readonly kind: "encode"; readonly spec: EncodeSpec };

/** Whether what a task gives goes to a reader, who may be slow, and not to a place of its own. */
export function isStreamed(sink: Sink): boolean {
  return sink.kind === "stream" || sink.kind === "encode";
}

/** What one task stored: a list for each bucket of a shuffle, or else one list. */
export type BlockLists = readonly (readonly Block[])[];

export type SinkResult =
  | { readonly kind: "streamed" }
  | { readonly kind: "stored"; readonly blocks: BlockLists; readonly sample?: KeySample }
  /** There is no sample of an empty partition. */
  | { readonly kind: "sampled"; readonly sample: KeySample | undefined }
  | { readonly kind: "keyFilter"; readonly filter: KeyFilter }
  | { readonly kind: "written"; readonly files: WriteResult };

export interface PipelineTask {
  readonly kind: "pipeline";
  readonly pipeline: Pipeline;
  readonly sink: Sink;
}

/** Decodes a split and streams its morsels, whose pages belong to `owner`. */
export interface CutTask {
  readonly kind: "cut";
  readonly split: ScanSplit;
  readonly owner: number;
  /** Small morsels keep a stream from being read far ahead of a slow reader. */
  readonly staysSmall?: boolean;
}

export type Task =
  | PipelineTask
  | CutTask
  | { readonly kind: "scanJob"; readonly job: ScanJob }
  | { readonly kind: "writeJob"; readonly job: WriteJob };

interface TaskResults<T extends Task> {
  pipeline: SinkResult;
  cut: { readonly kind: "streamed" };
  scanJob: ScanJobResult;
  writeJob: T extends { readonly job: infer Job extends WriteJob } ? WriteJobResult<Job> : never;
}

export type TaskResult<T extends Task = Task> = TaskResults<T>[T["kind"]];

/** The pipelines that a pipeline's source reads. */
export function inputPipelines({ source }: Pipeline): readonly Pipeline[] {
  switch (source.kind) {
    case "concat":
      return source.pipelines;
    case "join":
      return [source.left, source.right];
    case "blocks":
    case "zip":
    case "range":
    case "values":
    case "iterable":
    case "split":
      return [];
  }
}
