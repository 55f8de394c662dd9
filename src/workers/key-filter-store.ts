import { blockRows } from "../operators/blocks.js";
import type { KeyFilter } from "../operators/wide-specs.js";
import type { KeyFilterUse } from "../partition/physical-plan.js";
import type { Stage } from "../partition/stages.js";
import type { ExchangeOutputs } from "./exchange-outputs.js";
import type { Query } from "./query.js";

/** One task makes a filter while the others wait, and holds all of its keys. */
const MOST_KEYS = 8 << 20;
/** The part of the memory limit that a key stands for: its 8 bytes, twice while they grow, in a quarter of the limit. */
const LIMIT_BYTES_PER_KEY = 64;

type Source = KeyFilterUse["source"];

/** The key filters of one query. Each is made when the first stage needs it, if its keys have proved few enough. */
export class KeyFilterStore {
  readonly #query: Query;
  readonly #exchanges: ExchangeOutputs;
  readonly #filters = new Map<Source, KeyFilter | undefined>();

  constructor(query: Query, exchanges: ExchangeOutputs) {
    this.#query = query;
    this.#exchanges = exchanges;
  }

  /** Makes the filters that a stage applies. Call it once the stage's inputs have run. */
  async prepare({ keyFilters }: Stage): Promise<void> {
    const sources = new Set([...keyFilters.values()].flat().map(({ source }) => source));
    const missing = [...sources].filter((source) => !this.#filters.has(source));
    await Promise.all(missing.map(async (source) => this.#filters.set(source, await this.#build(source))));
  }

  get(source: Source): KeyFilter | undefined {
    return this.#filters.get(source);
  }

  async #build({ exchange, column, targetRows }: Source): Promise<KeyFilter | undefined> {
    const blocks = this.#exchanges.readAll(exchange);
    const affordable = this.#query.settings.memoryLimit / LIMIT_BYTES_PER_KEY;
    if (blockRows(blocks) > Math.min(MOST_KEYS, affordable, targetRows / 2)) return undefined;
    const columns = [this.#exchanges.columnsOf(exchange)?.[column] ?? column];
    const source = { kind: "blocks", blocks, types: [exchange.output[column].type], columns } as const;
    const pipeline = { partition: 0, source, operators: [] };
    const result = await this.#query.run({ kind: "pipeline", pipeline, sink: { kind: "keyFilter" } });
    return result.kind === "keyFilter" ? result.filter : undefined;
  }
}
