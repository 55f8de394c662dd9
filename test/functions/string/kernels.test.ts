// The string kernels against plain references, on columns long enough for all their paths.
import { constants, isUtf8 } from "node:buffer";
import { expect, test } from "vitest";
import { javaText } from "../../../dist/expressions/text/utf8.js";
import { bytesTable, type Random, randomRows, scatter, seeded, sparkCharacters } from "../../support/byte-rows.js";
import { inline } from "../../support/sessions.js";

const ROUNDS = Number(process.env.THREADFRAME_TEST_ROUNDS ?? 16);
const hex = (bytes: Uint8Array | string): string => Buffer.from(bytes).toString("hex").toUpperCase();
const latin = (bytes: Buffer | string): string => Buffer.from(bytes).toString("latin1");
const unlatin = (text: string): string => hex(Buffer.from(text, "latin1"));

/** SQL on `x`, and its value for a row's bytes. `undefined` leaves a row unchecked. */
type Check = readonly [sql: string, reference: (bytes: Buffer) => unknown];

const ofText = (reference: (text: string) => unknown) => (bytes: Buffer) =>
  isUtf8(bytes) ? reference(bytes.toString()) : undefined;

function checks(random: Random): Check[] {
  const needle = random.pick(["a", " ", "ab", "aa", "é", "中", "a -", "😀a"]);
  const [from, count] = [1 + random(random.pick([3, 40])), random(random.pick([3, 40]))];
  const cut = (bytes: Buffer, start: number, end?: number): string =>
    hex(Buffer.concat(sparkCharacters(bytes).slice(start, end)));
  const filler = (text: string): string =>
    [...needle.repeat(from)].slice(0, Math.max(0, from - [...text].length)).join("");
  return [
    [`hex(substring(x, ${from}, ${count}))`, (bytes) => cut(bytes, from - 1, from - 1 + count)],
    [`hex(right(x, ${from}))`, (bytes) => cut(bytes, -from)],
    ["hex(trim(x))", (bytes) => unlatin(latin(bytes).replace(/^ +| +$/g, ""))],
    ["length(rtrim(x))", (bytes) => sparkCharacters(Buffer.from(latin(bytes).replace(/ +$/, ""), "latin1")).length],
    ["length(trim(x))", ofText((text) => [...text.replace(/^ +| +$/g, "")].length)],
    ["length(ltrim(x))", ofText((text) => [...text.replace(/^ +/, "")].length)],
    ["btrim(x, 'aé😀')", ofText((text) => text.replace(/^[aé😀]+|[aé😀]+$/gu, ""))],
    [`hex(concat(x, '${needle}', x))`, (bytes) => hex(bytes) + hex(needle) + hex(bytes)],
    [`contains(x, '${needle}')`, (bytes) => bytes.includes(needle)],
    [`x LIKE '%${needle}%'`, (bytes) => bytes.includes(needle)],
    [`startswith(x, '${needle}')`, (bytes) => latin(bytes).startsWith(latin(needle))],
    [`x LIKE '%${needle}'`, (bytes) => latin(bytes).endsWith(latin(needle))],
    [`instr(x, '${needle}')`, ofText((text) => (text.includes(needle) ? [...text.split(needle)[0]].length + 1 : 0))],
    [`split(x, '${needle}')`, ofText((text) => text.split(needle))],
    [`hex(replace(x, '${needle}', '<>'))`, (bytes) => unlatin(latin(bytes).replaceAll(latin(needle), "<>"))],
    ["regexp_replace(x, '[ab]+', '#')", ofText((text) => text.replace(/[ab]+/g, "#"))],
    [
      String.raw`regexp_replace(x, '(a)(b)?', r'$21\$1$0')`,
      ofText((text) => text.replace(/a(b?)/g, (all, b) => `${b}1$1${all}`)),
    ],
    [String.raw`regexp_replace(x, r'\s+', r'\$é')`, ofText((text) => text.replace(/ +/g, "$é"))],
    ["length(regexp_replace(x, 'a', 'é'))", ofText((text) => [...text].length)],
    ["x RLIKE '^[^b]+b.?中|😀$'", ofText((text) => /^[^b]+b.?中|😀$/u.test(text))],
    ["regexp_count(x, '[^a ]{2}')", ofText((text) => text.match(/[^a ]{2}/gu)?.length ?? 0)],
    ["regexp_extract(x, '(b[^ ]*)')", ofText((text) => /b[^ ]*/.exec(text)?.[0] ?? "")],
    ["regexp_extract(x, 'b([^ ]*)')", ofText((text) => /b([^ ]*)/.exec(text)?.[1] ?? "")],
    ["split(x, '[ é]+')", ofText((text) => text.split(/[ é]+/))],
    ["hex(reverse(x))", (bytes) => hex(Buffer.concat(sparkCharacters(bytes).toReversed()))],
    ["hex(reverse(CAST(x AS BINARY)))", (bytes) => hex(bytes.toReversed())],
    ["hex(repeat(x, 3))", (bytes) => hex(bytes).repeat(3)],
    [
      `hex(concat_ws('${needle}', NULL, x, nullif(x, x), '', x))`,
      (bytes) => [hex(bytes), "", hex(bytes)].join(hex(needle)),
    ],
    [`lpad(x, ${from}, '${needle}')`, ofText((text) => filler(text) + [...text].slice(0, from).join(""))],
    [`rpad(x, ${from}, '${needle}')`, ofText((text) => [...text].slice(0, from).join("") + filler(text))],
    [`length(lpad(x, ${from}, '${needle}'))`, ofText(() => from)],
    ["upper(x)", (bytes) => bytes.toString().toUpperCase()],
    ["hex(make_valid_utf8(x))", (bytes) => hex(bytes.toString())],
    ["is_valid_utf8(x)", (bytes) => isUtf8(bytes)],
  ];
}

test("the kernels agree with plain references over any bytes, slice, null pattern and partition count", async () => {
  for (let seed = 0; seed < ROUNDS; seed++) {
    const random = seeded(seed);
    const { frame, values } = scatter(inline, randomRows(random.pick([300, 2000, 9000]), random), "string", random);
    const all = checks(random);
    const rows = await frame.selectExpr(...all.map(([sql], index) => `${sql} AS c${index}`)).collect();
    all.forEach(([sql, reference], index) => {
      const expected = values.map((bytes) => bytes && reference(bytes));
      const actual = rows.map((row, at) => (expected[at] === undefined ? undefined : row[`c${index}`]));
      // Of a NULL, concat_ws joins the other parts.
      if (sql.includes("concat_ws")) values.forEach((bytes, at) => bytes ?? (expected[at] = ""));
      expect(JSON.stringify(actual), `seed ${seed}: ${sql}`).toBe(JSON.stringify(expected));
    });
  }
});

test("runs of spaces of any length are trimmed, and none of a neighbour's", async () => {
  const texts = Array.from(
    { length: 120 },
    (_, row) => " ".repeat(row % 40) + (row % 3 === 0 ? "" : "é a") + " ".repeat(row % 37),
  );
  const frame = inline.createDataFrame(texts.map((x) => ({ x })));
  const rows = await frame.selectExpr("trim(x) AS text", "length(trim(x)) AS n").collect();
  expect(rows).toEqual(texts.map((text) => ({ text: text.trim(), n: text.trim().length })));
});

test("a value too long for a JavaScript string is refused by its size", () => {
  const size = constants.MAX_STRING_LENGTH + 1;
  expect(() => javaText(Buffer.allocUnsafe(size), 0, size)).toThrow(`[VALUE_TOO_LARGE] A value has ${size} bytes`);
});

test("invalid bytes are decoded as Java decodes them", () => {
  const decoded = ["EDA080", "61EDA062", "EDBFBF80EDA0", "ED9FBFFF", "E2EDA080"].map((digits) => {
    const bytes = Buffer.from(digits, "hex");
    return javaText(bytes, 0, bytes.length).replaceAll("\ufffd", "?");
  });
  expect(decoded).toEqual(["?", "a?b", "???", "\ud7ff?", "??"]);
});

test("every character changes case as in Unicode's full mappings", async () => {
  const texts: string[] = ["ΟΔΟΣ ΣΟ", "ος"];
  const awkward = ["Σ", "ΑΣ", "Σ.Α", "İ", "ß", "ŉ", "𐐀", " ", " ", "Ж", "ж", "x", "'"];
  for (let seed = 1; seed < 500; seed++) {
    texts.push(Array.from({ length: seed % 23 }, (_, at) => awkward[((seed * (at + 3)) ** 2 % 101) % 13]).join(""));
  }
  for (let code = 0x20; code < 0x20100; code += 4) {
    if (code < 0xd800 || code > 0xdfff) texts.push(String.fromCodePoint(code, code + 1, code + 2, code + 3));
  }
  const frame = inline.fromArrow(
    bytesTable(
      texts.map((text) => Buffer.from(text)),
      "string",
    ),
    { partitions: 1 },
  );
  const rows = await frame
    .selectExpr("upper(x) AS upper", "lower(x) AS lower", "regexp_replace(x, '^$', '') AS same")
    .collect();
  const isRight = (text: string, row: number): boolean =>
    rows[row].upper === text.toUpperCase() && rows[row].lower === text.toLowerCase() && rows[row].same === text;
  expect(texts.filter((text, row) => !isRight(text, row))).toEqual([]);
});
