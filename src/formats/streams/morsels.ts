// A compressed file can only be decoded from its start. So one task decodes it and cuts the text into morsels, and each
// morsel is parsed by a task of its own.
import type { ByteRange } from "../../storage/source-file.js";
import { isSequential, type TextCoding, type TextFile } from "./text-file.js";
import { TextWindow } from "./text-window.js";

const LF = 0x0a;
const CR = 0x0d;

interface Probed {
  /** What the cutting has found out, so that no morsel's task has to decode the start of the file again. */
  readonly coding: TextCoding;
}

/** Whole records of a file's text, in a shared heap. */
export interface TextMorsel extends Probed {
  readonly heap: number;
  readonly address: number;
  readonly length: number;
  /** Where it starts in the text. */
  readonly offset: number;
  /** The number of its first line, if the file is a stream. */
  readonly line?: number;
}

/** The lines of some independent frames, which their task decodes for itself. */
export interface FramesMorsel extends Probed {
  readonly frames: ByteRange;
}

export type Morsel = TextMorsel | FramesMorsel;

/** Whole records. Their bytes are valid until the next are asked for. */
export type RecordRun = TextRun | FramesMorsel;

interface TextRun extends Pick<TextMorsel, "coding" | "offset" | "line"> {
  readonly bytes: Uint8Array;
  /** No more text is coming for now, so its morsel should not wait to be filled. */
  readonly isStalled?: boolean;
}

/** All the text of a file. `pass` moves a window past its whole records. */
export async function* recordRuns(file: TextFile, pass: (window: TextWindow) => void): AsyncGenerator<RecordRun> {
  for await (const window of TextWindow.over(file, file.whole)) {
    const start = window.at;
    pass(window);
    const { isStalled } = window;
    if (window.at === start && !isStalled) continue;
    const bytes = window.bytes.subarray(start, window.at);
    yield { bytes, coding: file.coding, offset: window.offsetOf(start), line: window.liveLineAt(start), isStalled };
  }
}

function passLines(window: TextWindow): void {
  const text = window.bytes.subarray(window.at, window.end);
  const feed = text.lastIndexOf(LF);
  // A CR at the very end may be half of a line end.
  const last = feed === -1 ? text.subarray(0, -1).lastIndexOf(CR) : feed;
  window.at = window.final ? window.end : window.at + last + 1;
}

export async function* lineRuns(file: TextFile): AsyncGenerator<RecordRun> {
  if (!isSequential(file.coding)) return;
  let hasFrames = false;
  // The headers of a remote file would take a request each.
  if (file.coding.encoding.name === "utf-8" && !file.handle.isRemote) {
    for await (const frames of (await import("../compression/frames.js")).frameRanges(file)) {
      hasFrames = true;
      yield { frames, coding: file.coding };
    }
  }
  if (!hasFrames) yield* recordRuns(file, passLines);
}
