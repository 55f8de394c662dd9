import { invalidArgument } from "../../errors/threadframe-error.js";
import { lineKernels } from "../../kernels/generated/text/line.js";
import type { Arena } from "../../memory/arena.js";
import type { TaskContext } from "../../operators/task-context.js";
import type { ByteRange } from "../../storage/source-file.js";
import { type Field, STRING } from "../../types/data-type.js";
import { VectorBuilder } from "../../vectors/vector-builder.js";
import { type Batch, BATCH_ROWS, makeVector, type Vector } from "../../vectors/vector.js";
import type { FileReader } from "../file-reader.js";
import { evidentEncoding } from "../streams/detect-encoding.js";
import { estimateTextBytes, type FileRange, FileRanges } from "../streams/file-ranges.js";
import { lineRuns, type Morsel, type RecordRun } from "../streams/morsels.js";
import { lineBoundaries, recordRange } from "../streams/record-range.js";
import { isSplittable, TextFile } from "../streams/text-file.js";
import { TextWindow } from "../streams/text-window.js";
import type { TextReadOptions } from "./read-options.js";

interface TextSplit extends FileRange {
  readonly options: TextReadOptions;
  /** The one field, as often as it is selected. */
  readonly fields: readonly Field[];
}

/** Takes the next whole lines out of the window. */
type LineTaker = (window: TextWindow, arena: Arena) => Vector;

const takeLines: LineTaker = (window, arena) => {
  const { at, end } = window;
  const offsets = arena.int32(Math.min(BATCH_ROWS, end - at) + 1);
  const bytes = arena.uint8(end - at);
  const consumed = arena.int32(1);
  const length = lineKernels(arena.heap).takeLines(
    window.bytes.byteOffset + at,
    end - at,
    window.final,
    BATCH_ROWS,
    offsets.byteOffset,
    bytes.byteOffset,
    consumed.byteOffset,
  );
  window.at += consumed[0];
  return makeVector(STRING, length, {
    offsets: offsets.subarray(0, length + 1),
    bytes: bytes.subarray(0, offsets[length]),
  });
};

function takeSeparated(separator: Buffer): LineTaker {
  return (window, arena) => {
    const text = window.bytes.subarray(0, window.end);
    const lines = new VectorBuilder(STRING, arena, 1024, window.end - window.at);
    while (window.at < window.end && lines.length < BATCH_ROWS) {
      const found = text.indexOf(separator, window.at);
      if (found === -1 && !window.final) break;
      lines.append(text.subarray(window.at, found === -1 ? window.end : found));
      window.at = found === -1 ? window.end : found + separator.length;
    }
    return lines.finish();
  };
}

function takeWhole(): LineTaker {
  let taken = false;
  return (window, arena) => {
    const length = window.final && !taken ? 1 : 0;
    taken = window.final;
    const offsets = arena.int32(length + 1).fill(window.end);
    offsets[0] = 0;
    return makeVector(STRING, length, { offsets, bytes: window.bytes.subarray(0, window.end) });
  };
}

/** Whether a separator can be found from any point of a file: in `aaa`, which two make `aa` depends on the start. */
function isSelfSynchronising(separator: string): boolean {
  for (let at = 1; at < separator.length; at++) if (separator.startsWith(separator.slice(at))) return false;
  return true;
}

function isWhole(options: TextReadOptions): boolean {
  return options.wholetext ?? options.wholeText ?? false;
}

async function linesOf(split: TextSplit, file: TextFile): Promise<ByteRange | undefined> {
  const { lineSep } = split.options;
  const separator = lineSep === undefined ? undefined : Buffer.from(lineSep);
  const sameBytes = file.coding.encoding.name === "utf-8" || separator?.length === lineSep?.length;
  if (isSplittable(file.coding) && sameBytes && !isWhole(split.options)) {
    return recordRange(split, file.whole, lineBoundaries(file, separator));
  }
  return split.start === 0 ? file.whole : undefined;
}

function probe(file: TextFile, options: TextReadOptions): Promise<void> {
  const guess = options.lineSep?.includes("\0") ? undefined : evidentEncoding;
  return file.probe(options, { guess, anyText: true });
}

async function* cut({ file: source, options }: TextSplit, context: TaskContext): AsyncGenerator<RecordRun> {
  if (isWhole(options) || options.lineSep !== undefined) return;
  const file = await TextFile.open(source, context);
  try {
    await probe(file, options);
    yield* lineRuns(file);
  } finally {
    file.close();
  }
}

async function* read(split: TextSplit, context: TaskContext, morsel?: Morsel): AsyncGenerator<Batch> {
  const { options, fields } = split;
  const file = await TextFile.open(split.file, context, morsel ? undefined : split);
  const arena = context.arena();
  try {
    if (!morsel) await probe(file, options);
    const range = morsel ? file.enter(morsel) : await linesOf(split, file);
    if (range === undefined) return;
    let take = options.lineSep === undefined ? takeLines : takeSeparated(Buffer.from(options.lineSep));
    if (isWhole(options)) take = takeWhole();
    for await (const window of TextWindow.over(file, range)) {
      for (let full = true; full;) {
        arena.reset();
        const lines = take(window, arena);
        const { length } = lines;
        if (length > 0) yield { length, columns: fields.map(({ type }) => makeVector(type, length, lines)) };
        full = length === BATCH_ROWS;
      }
    }
  } finally {
    arena.release();
    file.close();
  }
}

export const reader: FileReader<TextReadOptions, TextSplit> = {
  async open(files, request, host) {
    const { options } = request;
    const { schema = [{ name: "value", type: STRING, nullable: true }] } = request;
    if (schema.length !== 1 || schema[0].type.kind !== "string") {
      throw invalidArgument("A text file has one STRING column, and its schema must say so.");
    }
    return {
      fields: schema,
      estimatedBytes: estimateTextBytes(files),
      splits({ columns }) {
        const ranges = new FileRanges(files, host, !isWhole(options) && isSelfSynchronising(options.lineSep ?? ""));
        const fields = columns.map(() => schema[0]);
        return ranges.map((range) => ({ ...range, options, fields }));
      },
    };
  },
  read,
  cut,
};
