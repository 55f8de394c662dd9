import { ThreadframeError } from "../../errors/threadframe-error.js";
import { escapeControls } from "../../errors/wording.js";
import { DOCUMENT, LINES, RECOVERING_DOCUMENT } from "../../kernels/generated/json/json-record.js";
import type { TaskContext } from "../../operators/task-context.js";
import { type FoundKey, JsonKeyTree } from "../../records/json/key-table.js";
import { quotePath } from "../../storage/file-error.js";
import type { ByteRange, SourceFile } from "../../storage/source-file.js";
import { childTypes, type DataType, type Field, STRING, typeName } from "../../types/data-type.js";
import { type Batch, BATCH_ROWS } from "../../vectors/vector.js";
import type { FileReader, ScanHost, Splits } from "../file-reader.js";
import { inferFromSplits } from "../records/inferred-type.js";
import { readRecords } from "../records/read-records.js";
import { RECORD_FIELD, RECORD_OPTION, type RecordOption } from "../records/record-column.js";
import { modeOf, planRecords, type RecordPlan } from "../records/record-plan.js";
import { rememberFields } from "../records/remember-fields.js";
import { recordsPerBatch, scanRange, visitRecords } from "../records/scanned-records.js";
import { detectEncoding } from "../streams/detect-encoding.js";
import { estimateTextBytes, type FileRange, FileRanges } from "../streams/file-ranges.js";
import { lineRuns, type Morsel, type RecordRun } from "../streams/morsels.js";
import { lineBoundaries, recordRange } from "../streams/record-range.js";
import { isSplittable, TextFile } from "../streams/text-file.js";
import { compileSchema } from "./compile-schema.js";
import { isDocument } from "./detect-layout.js";
import { InferredSchema, MAX_KEYS, tooManyKeys } from "./infer-schema.js";
import { GuessChecker, KeyFinder, schemaOfKeys } from "./key-finder.js";
import type { JsonReadOptions } from "./read-options.js";
import { JsonScanner } from "./scanner.js";

interface JsonPlan extends RecordPlan<JsonReadOptions> {
  /** The keys that the fields were guessed from. */
  readonly guess?: readonly FoundKey[];
}

interface Inferred {
  readonly fields: readonly Field[];
  readonly mixedColumns?: readonly string[];
  readonly guess?: readonly FoundKey[];
}

/** A guess is made from the batches of records that start within this much text. */
const GUESS_BYTES = 1_800_000;

interface JsonSplit extends FileRange {
  readonly plan: JsonPlan;
}

interface JsonJob {
  readonly kind: "infer" | "guess";
  readonly morsel?: Morsel;
  readonly split: JsonSplit;
}

/** Each split looks at the start of its file for itself, which costs less than a job to do it once. */
async function openSplit(
  split: JsonSplit,
  file: TextFile,
  morsel?: Morsel,
): Promise<{ range?: ByteRange; layout: number }> {
  if (morsel) return { range: file.enter(morsel), layout: LINES };
  const { options } = split.plan;
  await file.probe(options, { guess: detectEncoding });
  const whole = split.start === 0 ? file.whole : undefined;
  if (options.multiLine ?? (await isDocument(file))) {
    return { range: whole, layout: modeOf(options) === "failfast" ? DOCUMENT : RECOVERING_DOCUMENT };
  }
  const range = isSplittable(file.coding) ? await recordRange(split, file.whole, lineBoundaries(file)) : whole;
  return { range, layout: LINES };
}

async function* cut(split: JsonSplit, context: TaskContext): AsyncGenerator<RecordRun> {
  const file = await TextFile.open(split.file, context);
  try {
    if ((await openSplit(split, file)).layout === LINES) yield* lineRuns(file);
  } finally {
    file.close();
  }
}

async function* read(split: JsonSplit, context: TaskContext, morsel?: Morsel): AsyncGenerator<Batch> {
  const file = await TextFile.open(split.file, context, morsel ? undefined : split);
  const arena = context.arena();
  try {
    const { range, layout } = await openSplit(split, file, morsel);
    if (range === undefined) return;
    const { plan } = split;
    const { keys, readers, width, size } = compileSchema(plan, layout, context.timeZone, arena);
    const checker = plan.guess && new GuessChecker(plan.guess, plan.options, file.path, arena);
    yield* readRecords(
      file,
      range,
      new JsonScanner(keys, layout, width, recordsPerBatch(size), checker),
      readers,
      plan,
    );
    checker?.check();
  } finally {
    arena.release();
    file.close();
  }
}

async function work({ kind, split, morsel }: JsonJob, context: TaskContext): Promise<FoundKey[]> {
  const file = await TextFile.open(split.file, context, kind === "infer" && !morsel ? split : undefined);
  try {
    const { range, layout } = await openSplit(split, file, morsel);
    if (range === undefined) return [];
    const arena = context.arena();
    const scanner = new JsonScanner(new JsonKeyTree(arena, 0, 0), layout, 0, BATCH_ROWS);
    const keys = new KeyFinder(file.path, arena);
    if (kind === "infer") {
      const strict = modeOf(split.plan.options) === "failfast";
      await visitRecords(file, range, scanner, strict, (scanned) => keys.add(scanned));
    } else {
      for await (const { scanned, window } of scanRange(file, range, scanner)) {
        keys.add(scanned);
        if (window.offsetOf(window.at) >= GUESS_BYTES) break;
      }
    }
    return keys.found();
  } finally {
    file.close();
  }
}

function checkType(type: DataType): void {
  if (type.kind === "map" && type.key.kind !== STRING.kind) {
    const message = `The keys of a JSON object are strings, so it cannot be read as ${escapeControls(typeName(type))}.`;
    throw new ThreadframeError("INVALID_JSON_SCHEMA_MAP_TYPE", message);
  }
  childTypes(type).forEach(checkType);
}

function splitsOf(ranges: FileRanges, plan: JsonPlan): Splits<JsonSplit> {
  return ranges.map((range) => ({ ...range, plan }));
}

async function inferFields(ranges: FileRanges, options: JsonReadOptions, host: ScanHost<JsonJob>): Promise<Inferred> {
  const schema = new InferredSchema(options.primitivesAsString ?? false);
  await inferFromSplits(splitsOf(ranges, planRecords([], false, options)), host, (keys: FoundKey[]) => {
    schema.add(keys);
    if (schema.size > MAX_KEYS) throw tooManyKeys(quotePath(ranges.get(0).file.path));
  });
  return { fields: schema.fields(), mixedColumns: schema.mixedColumns() };
}

async function guessFields(
  ranges: FileRanges,
  options: JsonReadOptions,
  host: ScanHost<JsonJob>,
): Promise<{ unchecked: Inferred; checked: Inferred }> {
  const split = { ...ranges.get(0), plan: planRecords([], false, options) };
  const guess = await host.run<FoundKey[]>({ kind: "guess", split });
  const checked = schemaOfKeys([guess], options);
  return { checked, unchecked: { ...checked, guess } };
}

export const reader: FileReader<JsonReadOptions & RecordOption, JsonSplit, JsonJob> = {
  async open(files: readonly SourceFile[], request, host) {
    const { [RECORD_OPTION]: keepsRecords, ...options } = request.options;
    const { schema } = request;
    for (const { type } of schema ?? []) checkType(type);
    const ranges = (): FileRanges => new FileRanges(files, host, !options.multiLine);
    const infer = (): Promise<Inferred> => inferFields(ranges(), options, host);
    const guessing = { host, guess: () => guessFields(ranges(), options, host) };
    const { fields, mixedColumns, guess }: Inferred = schema
      ? { fields: schema }
      : await rememberFields(files, { ...request, options }, infer, guessing);
    const plan = planRecords(keepsRecords ? [...fields, RECORD_FIELD] : fields, schema !== undefined, options);
    return {
      fields: plan.fields,
      mixedColumns,
      estimatedBytes: estimateTextBytes(files),
      splits: ({ columns, earlyFilter }) => splitsOf(ranges(), { ...plan, guess, columns, earlyFilter }),
    };
  },
  cut,
  work,
  read,
};
