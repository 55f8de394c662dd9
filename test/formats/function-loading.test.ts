// Each case has a process of its own: in a shared one, a family that another test loaded would hide a missing load.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { deserialize } from "node:v8";
import { afterAll, expect, test } from "vitest";
import { catalogEntry } from "../../dist/expressions/catalog.js";
import { FAMILIES } from "../../dist/expressions/generated/families.js";
import { allFunctions } from "../../dist/expressions/registry.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "threadframe-loading-"));
afterAll(() => rmSync(scratch, { recursive: true }));

symlinkSync(join(ROOT, "node_modules"), join(scratch, "node_modules"), "junction");
writeFileSync(join(scratch, "package.json"), '{ "type": "module" }');
writeFileSync(join(scratch, "words.jsonl"), '{"w":"a"}\n{"w":"café"}\n{"w":"much too long"}\n');
writeFileSync(join(scratch, "twice.js"), "export default (n) => 2 * n;");
mkdirSync(join(scratch, "parts/n=7"), { recursive: true });
writeFileSync(join(scratch, "parts/n=7/a.jsonl"), '{"w":"a"}\n');

/** A copy of the package from which all other families are missing, so that neither thread can load them. */
function packageWith(families: string[]) {
  const folder = mkdtempSync(join(scratch, "package-"));
  cpSync(join(ROOT, "dist/bundle"), folder, { recursive: true });
  const chunks = readdirSync(folder).filter((name) => /^[a-z-]+-functions-\w+\.js$/.test(name));
  expect(chunks).toHaveLength(FAMILIES.length);
  for (const chunk of chunks) if (!families.includes(chunk.split("-functions-")[0])) rmSync(join(folder, chunk));
  return folder;
}

/** The value of an expression over `session` and `tf`, in a new process with one worker. */
async function evaluate(code: string, folder = join(ROOT, "dist/bundle")) {
  const program = `
    import { serialize } from "node:v8";
    import * as tf from ${JSON.stringify(pathToFileURL(join(folder, "index.js")))};
    const session = tf.createSession({ workers: 1 });
    process.stdout.write(serialize(await (${code})));`;
  const options = { cwd: scratch, encoding: "buffer" } as const;
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", program], options);
  return deserialize(stdout);
}

const MAIN_JOB = `session.read.json("words.jsonl").filter("length(w) BETWEEN 2 AND 5").collect()`;

test("a query loads only the families that it uses", async () => {
  expect(await evaluate(MAIN_JOB, packageWith(["length", "predicate"]))).toEqual([{ w: "café" }]);
  await expect(evaluate(MAIN_JOB, packageWith(["predicate"]))).rejects.toThrow("length-functions");
});

test("building a query, refusing a wrong call, and a query with no function load none", async () => {
  const code = `(async () => {
    tf.upper(tf.split("w", " ").getItem(0)).rlike("a");
    session.sql("SELECT sum(abs(id)) FROM range(3) LIMIT 1 + 1");
    const refusals = [() => tf.length("a", "b"), () => session.sql("SELECT 1 LIMIT lenght('a')")].map((build) => {
      try { build(); } catch (error) { return error.errorClass; }
    });
    return [refusals, await session.sql("SELECT id FROM range(3) LIMIT 1").collect()];
  })()`;
  expect(await evaluate(code, packageWith([]))).toEqual([
    ["WRONG_NUM_ARGS.WITHOUT_SUGGESTION", "UNRESOLVED_ROUTINE"],
    [{ id: 0 }],
  ]);
});

const definitions = await allFunctions();

test.each(FAMILIES.map(({ name }) => name))("the examples of the family %s run in a new process", async (family) => {
  const own = definitions.filter(({ names }) => catalogEntry(names[0]).family.name === family);
  const examples = own.flatMap((definition) => definition.examples);
  const queries = examples.map(({ sql }) => (sql.startsWith("SELECT") ? sql : `SELECT ${sql}`));
  const code = `Promise.all(${JSON.stringify(queries)}.map(async (sql) => Object.values(await session.sql(sql).first())[0]))`;
  const plain = (value: unknown) => (value instanceof Uint8Array ? [...value] : value);
  expect((await evaluate(code)).map(plain)).toEqual(examples.map(({ result }) => plain(result)));
});

const sql = (text: string) => `session.sql(${JSON.stringify(text)}).collect()`;

test.each([
  ["an implicit cast", sql("SELECT length(id) AS n FROM range(10, 11)"), [{ n: 2 }]],
  ["the keys of USING", sql("SELECT id FROM range(1) a FULL JOIN range(1) b USING (id)"), [{ id: 0 }]],
  ["a call that a definition makes", sql("SELECT decode(id, 0, 'a', 'b') AS s FROM range(1)"), [{ s: "a" }]],
  ["folding whose errors are caught", sql("SELECT id FROM range(9) WHERE id IN (length('ab'), -1)"), [{ id: 2 }]],
  ["a sum of lengths", sql("SELECT sum(length(w)) AS n FROM 'words.jsonl'"), [{ n: 18 }]],
  ["a generator", sql("SELECT explode(split(w, 'f')) AS s FROM 'words.jsonl' LIMIT 1"), [{ s: "a" }]],
  ["computed counts", sql("SELECT id FROM range(2 * 3) LIMIT length('a') OFFSET int('4')"), [{ id: 4 }]],
  ["the values of folders", `session.read.json("parts").collect()`, [{ w: "a", n: 7 }]],
  [
    "merged filters",
    `session.createDataFrame([{ a: true, b: true }]).filter("a").filter("b").collect()`,
    [{ a: true, b: true }],
  ],
  ["dropDuplicates", `session.createDataFrame([{ k: 1, v: 2 }]).dropDuplicates(["k"]).collect()`, [{ k: 1, v: 2 }]],
  [
    "missing fields of a union",
    `session.createDataFrame([{ s: { a: 1 } }]).unionByName(session.createDataFrame([{ s: { b: 2 } }]), true).collect()`,
    [{ s: { a: 1, b: null } }, { s: { a: null, b: 2 } }],
  ],
  [
    "a udf",
    `session.range(2, 3).select(tf.udf({ module: "twice.js", returns: "INT" })("id").as("n")).collect()`,
    [{ n: 4 }],
  ],
  [
    "zod's checks",
    `import("zod").then(({ z }) => session.read.json("words.jsonl", {
      schema: z.object({ w: z.string().min(2).regex(/^c/) }), mode: "dropMalformed" }).collect())`,
    [{ w: "café" }],
  ],
  ["a profile", `session.read.json("words.jsonl").profile().then(({ rows }) => rows)`, 3],
])("what the engine itself calls is loaded: %s", async (_, code, expected) => {
  expect(await evaluate(code)).toEqual(expected);
});
