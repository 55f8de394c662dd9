import { RUNS, RUNS_BYTES, unicodeKernels } from "../../kernels/generated/text/unicode.js";
import type { Arena } from "../../memory/arena.js";
import { bytesOf, copyBytes } from "../../memory/copy-bytes.js";
import { textKindOf } from "../../vectors/text-kind.js";
import { makeVector, type Vector } from "../../vectors/vector.js";
import { totalBytes } from "./spans.js";
import { TextCursor } from "./text-cursor.js";
import { TextWriter } from "./text-writer.js";
import { isSurrogate, standardText } from "./utf8.js";

export interface CaseMapping {
  readonly to: "upper" | "lower";
  readonly map: (text: string) => string;
  /** The characters whose mapping depends on those around them. */
  readonly contextual?: "Σ" | "any";
}

/** Less text than this does not repay making the table and copying it to the heap. */
const TABLE_WORTH = 16_384;
/** No character's mapping looks past a space. */
const SPACE = 0x20;
const tables = new WeakMap<CaseMapping, Uint16Array>();

/** For each code point up to U+FFFF, the one that it maps to if that has as many bytes in UTF-8, and otherwise 0. */
function tableOf(mapping: CaseMapping): Uint16Array {
  let table = tables.get(mapping);
  if (table !== undefined) return table;
  table = new Uint16Array((RUNS + RUNS_BYTES) / 2);
  tables.set(mapping, table);
  for (let code = 0x80; code <= 0xffff; code++) {
    const character = String.fromCharCode(code);
    const mapped = isSurrogate(code) || character === mapping.contextual ? "" : mapping.map(character);
    const result = mapped.length === 1 ? mapped.charCodeAt(0) : 0;
    if (result >= 0x80 && result < 0x800 === code < 0x800) table[code] = result;
  }
  findUnchangedRuns(table, bytesOf(table).subarray(RUNS));
  return table;
}

/** For each first byte of a pair, the longest run of characters that map to themselves, which the kernel passes over. */
function findUnchangedRuns(table: Uint16Array, runs: Uint8Array): void {
  for (let code = 0x80, length = 0; code < 0x800; code++) {
    const lead = code >> 6;
    if ((code & 0x3f) === 0) length = 0;
    length = table[code] === code ? length + 1 : 0;
    if (length <= runs[32 + lead]) continue;
    runs[lead] = 0x80 | ((code + 1 - length) & 0x3f);
    runs[32 + lead] = length;
  }
}

/** Changes case on the bytes, and through a JavaScript string only in words or rows where that takes more than a look-up. */
export function mapCase(source: Vector, mapping: CaseMapping, arena: Arena): Vector {
  const { type, length, validity } = source;
  const size = totalBytes(source);
  if (size === 0) return source;
  const kernels = unicodeKernels(arena.heap);
  const row = new TextCursor(source, arena);
  const start = source.offsets[0];
  const end = source.offsets[length];
  const bytes = arena.uint8(size);
  const mapped = { address: bytes.byteOffset - start };
  kernels.swapAsciiCase(
    row.address + start,
    size,
    (mapping.to === "upper" ? "a" : "A").charCodeAt(0),
    bytes.byteOffset,
  );

  const textKind = textKindOf(source);
  const looksUp = textKind === "utf8" && size >= TABLE_WORTH && mapping.contextual !== "any";
  const table = looksUp ? arena.uint8(RUNS + RUNS_BYTES) : undefined;
  if (table) copyBytes(bytesOf(tableOf(mapping)), table);
  const mapUntilHard = (from: number): number =>
    table
      ? kernels.mapLetters(row.address, from, end, table.byteOffset, mapped.address)
      : kernels.firstNonAscii(row.address, from, end);

  let hard = textKind === "ascii" ? end : mapUntilHard(start);
  if (hard === end) {
    const offsets = arena.int32(length + 1);
    for (let i = 0; i <= length; i++) offsets[i] = source.offsets[i] - start;
    return makeVector(type, length, { validity, offsets, bytes, textKind });
  }
  const out = new TextWriter(arena, length, size + (size >> 3));
  for (let i = 0; i < length; i++) {
    const present = row.seek(i);
    let done = row.start;
    while (hard < row.end) {
      let from = table ? hard : done;
      let to = table ? hard : row.end;
      while (from > done && row.bytes[from - 1] !== SPACE) from--;
      while (to < row.end && row.bytes[to] !== SPACE) to++;
      out.write(mapped, done, from);
      if (present) out.writeText(mapping.map(standardText(row.bytes, from, to)));
      done = to;
      hard = mapUntilHard(to);
    }
    out.write(mapped, done, row.end);
    out.endRow();
  }
  return makeVector(type, length, { ...out.finish(type), validity, textKind: "utf8" });
}
