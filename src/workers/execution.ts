import { mayNeedResources, withFunctions } from "../expressions/registry.js";
import type { ScanSelection } from "../formats/file-reader.js";
import type { OpenedSource } from "../formats/scan/scan.js";
import { guessRowCount, PRESUMED_BYTES, type SourceStatistics } from "../formats/source-statistics.js";
import type { EncodeSpec } from "../formats/write/encode-partition.js";
import type { PendingWrite } from "../formats/write/write.js";
import { freeOwner, newOwner } from "../memory/shared-heaps.js";
import { blockRows } from "../operators/blocks.js";
import { cutByBytes } from "../partition/cut-evenly.js";
import { rangeEstimate } from "../partition/estimate.js";
import type { StageFigures } from "../partition/explain.js";
import type { Delivery, Exchange, Routing, StoredTable } from "../partition/physical-plan.js";
import { planPhysical } from "../partition/planner/plan-physical.js";
import type { PlanningHost } from "../partition/planner/planning-host.js";
import { repeatedInputs } from "../partition/repeated-inputs.js";
import { type StageInputs, stagePipelines } from "../partition/stage-pipelines.js";
import { cutIntoStages, limitOf, outputOf, type Stage } from "../partition/stages.js";
import type { BlockLists, Sink, SinkResult } from "../partition/task.js";
import { typesOf } from "../partition/to-operator.js";
import { analyse } from "../plan/analyse.js";
import type { BoundPlan } from "../plan/bound-plan.js";
import { optimise } from "../plan/optimise.js";
import { allNodes } from "../syntax/plan-traits.js";
import { type LocalData, type Plan, RANGE_FIELDS, type SourcePlan } from "../syntax/plan.js";
import type { FilesRequest } from "../syntax/read-request.js";
import type { Field } from "../types/data-type.js";
import { unpackBatch } from "../vectors/pack.js";
import { sliceBatch } from "../vectors/slice.js";
import type { Batch } from "../vectors/vector.js";
import { ExchangeOutputs } from "./exchange-outputs.js";
import { KeyFilterStore } from "./key-filter-store.js";
import { isMisestimated, mayStartAgain } from "./misestimates.js";
import { OpenSources } from "./open-sources.js";
import type { EngineSettings, Query } from "./query.js";
import { runStage } from "./run-stage.js";
import type { Cache, CachedRows, KnownSource } from "./stored/cache.js";
import type { LocalCheckpoint } from "./stored/local-checkpoint.js";
import type { LocalTable } from "./stored/local-table.js";
import type { StreamUse } from "./streams/program-inputs.js";
import { RetainedPages } from "./tasks/retained-pages.js";

/** What the tasks of a stage gave, in partition order. */
interface StageOutcome {
  readonly results: readonly SinkResult[];
  /** The owners of the pages that they stored blocks in. */
  readonly owners: readonly number[];
}

/** Takes what the last stage of a write gives. */
interface Receiver {
  readonly onFiles?: PendingWrite["add"];
  readonly onChunk?: (chunk: Uint8Array) => Promise<void>;
}

export interface StoredRows {
  readonly partitions: StoredTable["partitions"];
  readonly owners: readonly number[];
}

export async function exhaust<Result>(batches: AsyncGenerator<Batch, Result>): Promise<Result> {
  for (;;) {
    const next = await batches.next();
    if (next.done) return next.value;
  }
}

function storedBlocks({ results }: StageOutcome): BlockLists[] {
  return results.filter((result) => result.kind === "stored").map(({ blocks }) => blocks);
}

/** The way of one plan through a query: analysis, planning, and all that changes while its stages run. */
export class Execution implements PlanningHost {
  readonly timeZone: string;
  readonly parallelism: number;
  readonly memoryLimit: number;
  readonly requiredRulesOnly?: boolean;
  ignoresStatistics = false;
  allowsShuffle = true;
  /** The stages that have run in the place of those that were first planned. */
  replanned: Stage[] | undefined;
  readonly figures = new Map<Stage, StageFigures>();
  readonly sources: OpenSources;
  readonly #query: Query;
  readonly #cache: Cache;
  readonly #exchanges: ExchangeOutputs;
  readonly #known = new Map<SourcePlan, KnownSource>();
  readonly #storedPlans = new Set<Plan>();
  readonly #keyFilters: KeyFilterStore;
  readonly #streams: StreamUse;
  /** What the stages were planned from, for as long as they may be planned again. */
  #planned: { readonly bound: BoundPlan; readonly delivery: Delivery["kind"] } | undefined;

  constructor(query: Query, cache: Cache, settings: EngineSettings, streams: StreamUse) {
    this.#streams = streams;
    this.timeZone = settings.timeZone;
    this.parallelism = settings.parallelism;
    this.memoryLimit = settings.memoryLimit;
    this.requiredRulesOnly = settings.requiredRulesOnly;
    this.#query = query;
    this.#cache = cache;
    this.sources = new OpenSources(query, settings, streams);
    this.#exchanges = new ExchangeOutputs(query);
    this.#keyFilters = new KeyFilterStore(query, this.#exchanges);
  }

  get mayShuffle(): boolean {
    return this.#query.mayShuffle;
  }

  local(data: LocalData): StoredTable {
    const { pages, stored } = data as LocalTable | LocalCheckpoint;
    for (const each of [pages].flat()) this.#retain(each);
    return stored;
  }

  cached(key: Plan): StoredTable | undefined {
    const rows = this.#cache.entry(key)?.rows;
    if (!rows) return undefined;
    this.#retain(rows.pages);
    this.#storedPlans.add(key);
    return rows.table;
  }

  open(request: FilesRequest): Promise<OpenedSource> {
    return this.sources.open(request);
  }

  async countSplits(request: FilesRequest, selection: ScanSelection): Promise<number> {
    return (await this.sources.splits(request, selection)).count;
  }

  analyse(plan: Plan): Promise<BoundPlan> {
    const nodes = allNodes(plan);
    const isFromProgram = (node: Plan): boolean =>
      node.kind === "iterable" || (node.kind === "files" && node.request.input !== undefined);
    if (!nodes.some(isFromProgram)) return this.#analyse(plan, nodes);
    return import("./streams/program-inputs.js").then(({ ProgramInputs }) => {
      this.sources.inputs = new ProgramInputs(nodes, this.#query, this.#streams);
      if (!nodes.some((node) => this.#cache.entry(node))) this.sources.inputs.noteLimit(plan);
      // A wrong guess would take a second reading.
      this.sources.mayGuess = false;
      return this.#analyse(plan, nodes);
    });
  }

  #analyse(plan: Plan, nodes: readonly Plan[]): Promise<BoundPlan> {
    this.#query.check();
    for (const node of nodes) {
      this.#cache.entry(node)?.rows?.sources.forEach((known, source) => this.#known.set(source, known));
    }
    return analyse(plan, {
      timeZone: this.timeZone,
      fieldsOf: (source) => this.#fieldsOf(source),
      statisticsOf: (source) => this.#statisticsOf(source),
      isCached: (node) => this.#cache.entry(node) !== undefined,
    });
  }

  async stages(bound: BoundPlan, delivery: Delivery["kind"] = "stream"): Promise<Stage[]> {
    const stages = await this.#plan(bound, delivery);
    if (this.allowsShuffle && !this.sources.inputs) this.#planned = { bound, delivery };
    if (this.allowsShuffle || !stages.some((stage) => outputOf(stage) === "shuffle")) return stages;
    // The joins may need no shuffle in their written order.
    this.ignoresStatistics = true;
    return this.#plan(bound, delivery);
  }

  async #plan(bound: BoundPlan, delivery: Delivery["kind"]): Promise<Stage[]> {
    const optimised = await withFunctions(() => optimise(bound, this));
    const stages = cutIntoStages(await planPhysical(optimised, delivery, this));
    if (mayNeedResources()) {
      const { loadResources } = await import("./load-resources.js");
      await loadResources(optimised, this.#storedPlans, this.#query);
    }
    const { sources } = this;
    const repeated = sources.inputs && repeatedInputs(stages, (request) => sources.streamOf(request) !== undefined);
    return repeated?.size ? cutIntoStages(await planPhysical(optimised, delivery, this, repeated)) : stages;
  }

  /** Runs stages that were planned to stream, and gives the last one's rows. */
  stream(stages: readonly Stage[]): AsyncGenerator<Batch> {
    return this.#run(stages, { kind: "stream", isKeptWhole: this.#query.readsWhole });
  }

  /** Runs stages that were planned to write, and hands over the files of the last one's tasks as they are done. */
  async write(stages: readonly Stage[], { spec, add }: PendingWrite): Promise<void> {
    await exhaust(this.#run(stages, { kind: "write", spec }, { onFiles: add }));
  }

  /** Runs stages that were planned to write, and hands over the last one's bytes in order, no faster than they are taken. */
  async encode(stages: readonly Stage[], spec: EncodeSpec, onChunk: Receiver["onChunk"]): Promise<void> {
    await exhaust(this.#run(stages, { kind: "encode", spec }, { onChunk }));
  }

  /** Runs stages that were planned to write, and stores the last one's rows. Their pages no longer belong to the query. */
  async store(stages: readonly Stage[], mostInMemory: number): Promise<StoredRows> {
    // The caller relies on the partitioning of these very stages.
    this.#planned = undefined;
    const outcome = await exhaust(this.#run(stages, { kind: "store", persistent: false, mostInMemory }));
    for (const owner of outcome.owners) this.#query.owners.delete(owner);
    return { partitions: storedBlocks(outcome).map(([blocks]) => blocks), owners: outcome.owners };
  }

  async #fieldsOf(source: SourcePlan): Promise<readonly Field[]> {
    if (source.kind === "local" || source.kind === "iterable") return source.data.fields;
    if (source.kind === "range") return RANGE_FIELDS;
    if (!this.#known.has(source)) {
      const { fields, statistics } = await this.open(source.request);
      this.#known.set(source, { fields, statistics });
    }
    return this.#known.get(source)!.fields;
  }

  #statisticsOf(source: SourcePlan): SourceStatistics {
    switch (source.kind) {
      case "local":
        return { ...(source.data as LocalTable).stored.estimate, isExact: true };
      case "iterable":
        return { ...guessRowCount(PRESUMED_BYTES, source.data.fields), bytes: PRESUMED_BYTES };
      case "range":
        return { ...rangeEstimate(source), isExact: true };
      case "files":
        return this.#known.get(source)!.statistics;
    }
  }

  async *#run(stages: readonly Stage[], lastSink: Sink, receiver?: Receiver): AsyncGenerator<Batch, StageOutcome> {
    const query = this.#query;
    let last!: StageOutcome;
    query.counts.tasksTotal = stages.reduce((sum, { root }) => sum + root.partitions, query.counts.tasksDone);
    const lastReaders = new Map(stages.flatMap((stage) => stage.inputs.map(({ id }) => [id, stage])));
    for (const stage of stages) {
      const { target } = stage;
      if (target.kind !== "exchange") last = yield* this.#runStage(stage, lastSink, receiver);
      else if (target.routing.kind === "cache") await this.#fillCache(stage, target, target.routing);
      else await this.#fillExchange(stage, target);
      for (const input of stage.inputs) if (lastReaders.get(input.id) === stage) this.#exchanges.free(input);
      if (this.#shouldReplan(stage)) return yield* this.#run(await this.#replan(stages), lastSink, receiver);
    }
    await query.finish();
    return last;
  }

  #shouldReplan({ target }: Stage): boolean {
    if (target.kind !== "exchange" || target.routing.kind !== "broadcast" || !this.#planned) return false;
    if (this.#exchanges.columnsOf(target)) return false;
    return isMisestimated(target, this.#exchanges.readAll(target)) && mayStartAgain(this.#planned.bound);
  }

  async #replan(abandoned: readonly Stage[]): Promise<Stage[]> {
    const { bound, delivery } = this.#planned!;
    for (const { target } of abandoned) if (target.kind === "exchange") this.#exchanges.free(target);
    this.#planned = undefined;
    this.ignoresStatistics = true;
    this.replanned = await this.#plan(bound, delivery);
    return this.replanned;
  }

  /** It lists in `owners` those that it hands out. */
  #inputsOf(owners: number[]): StageInputs {
    return {
      blocks: (exchange, partition) => this.#exchanges.read(exchange, partition),
      columns: (exchange) => this.#exchanges.columnsOf(exchange),
      split: async ({ request, selection }, partition) =>
        (await this.sources.splits(request, selection)).get(partition),
      responder: ({ data }) => this.sources.inputs!.responderOf(data),
      keyFilter: (source) => this.#keyFilters.get(source),
      newOwner: () => {
        const owner = newOwner();
        owners.push(owner);
        this.#query.owners.add(owner);
        return owner;
      },
    };
  }

  async *#runStage(stage: Stage, sink: Sink, { onFiles, onChunk }: Receiver = {}): AsyncGenerator<Batch, StageOutcome> {
    const query = this.#query;
    this.sources.inputs?.claim(stage, sink, (request) => this.sources.streamOf(request));
    const limit = limitOf(stage) ?? Infinity;
    const types = typesOf(stage.root);
    const began = performance.now();
    if (stage.keyFilters.size > 0) await this.#keyFilters.prepare(stage);
    const results: SinkResult[] = [];
    const owners: number[] = [];
    let rows = 0;
    let streamed = 0;
    const tableOwners: number[] = [];
    const events = limit > 0 ? runStage(stage, stagePipelines(stage, this.#inputsOf(tableOwners)), sink, query) : [];
    for await (const event of events) {
      if (event instanceof Uint8Array) {
        if (onChunk) {
          await onChunk(event);
          continue;
        }
        const whole = unpackBatch(event, types);
        const batch = sliceBatch(whole, 0, Math.min(whole.length, limit - streamed));
        streamed += batch.length;
        query.counts.rows = streamed;
        yield batch;
        // The first task stops at the limit by itself, so it is waited for and counts as done. A later one is dropped.
        if (streamed === limit && rows > 0) break;
        continue;
      }
      results.push(event.result!);
      if (event.result?.kind === "written") onFiles?.(event.result.files);
      owners.push(event.outputOwner);
      rows += event.rows;
      if (stage.target.kind !== "exchange") query.counts.rows = Math.min(rows, limit);
      query.report();
      if (rows >= limit) break;
    }
    for (const owner of tableOwners) if (query.owners.delete(owner)) freeOwner(owner);
    this.figures.set(stage, {
      tasks: results.length,
      rows: Math.max(streamed, Math.min(rows, limit)),
      milliseconds: performance.now() - began,
    });
    return { results, owners };
  }

  async #fillExchange(stage: Stage, exchange: Exchange): Promise<void> {
    const { root, keyFilters } = stage;
    if (
      exchange.routing.kind === "broadcast" &&
      root.kind === "stored" &&
      !root.table.zipped &&
      keyFilters.size === 0
    ) {
      // Every thread can read those rows already.
      this.#exchanges.setStored(exchange, root.table.partitions, root.columns);
      this.#query.counts.tasksTotal -= root.partitions;
      return;
    }
    const outcome = await exhaust(this.#runStage(stage, this.#exchanges.sinkFor(exchange)));
    const samples = outcome.results.flatMap((result) => ("sample" in result && result.sample) || []);
    this.#exchanges.set(exchange, { blocks: storedBlocks(outcome), samples, owners: outcome.owners });
  }

  /** Computes a cached plan's rows, unless another query does so first: then all queries see the same rows. */
  async #fillCache(
    stage: Stage,
    exchange: Exchange,
    { key, recut }: Extract<Routing, { kind: "cache" }>,
  ): Promise<void> {
    const entry = this.#cache.entry(key) ?? {};
    while (entry.filling) await Promise.race([entry.filling, this.#query.failed]);
    const known = this.cached(key);
    if (known?.partitions.length === exchange.partitions) {
      this.#exchanges.setStored(exchange, known.partitions);
      this.#query.counts.tasksTotal -= stage.root.partitions;
      return;
    }
    let finished!: () => void;
    entry.filling = new Promise((resolve) => {
      finished = resolve;
    });
    try {
      const outcome = await exhaust(this.#runStage(stage, this.#exchanges.sinkFor(exchange)));
      this.#query.check();
      const computed = storedBlocks(outcome).map(([blocks]) => blocks);
      const partitions = recut ? cutByBytes(computed.flat(), exchange.partitions) : computed;
      this.#exchanges.setStored(exchange, partitions);
      this.#cache.fill(key, this.#cachedRows(key, exchange, partitions, outcome.owners));
    } finally {
      entry.filling = undefined;
      finished();
    }
  }

  /** Takes the pages of computed rows away from the query, so that they can outlive it. */
  #cachedRows(
    key: Plan,
    exchange: Exchange,
    partitions: StoredTable["partitions"],
    owners: readonly number[],
  ): CachedRows {
    for (const owner of owners) this.#query.owners.delete(owner);
    const blocks = partitions.flat();
    const estimate = { rows: blockRows(blocks), bytes: blocks.reduce((sum, { size }) => sum + size, 0) };
    const pages = new RetainedPages(owners, estimate.bytes);
    this.#query.atEnd(() => pages.release());
    const { output, partitioning } = exchange;
    const within = new Set<Plan>(allNodes(key));
    return {
      table: { types: typesOf(exchange), attributes: output, partitioning, estimate, partitions },
      pages,
      sources: new Map([...this.#known].filter(([source]) => within.has(source))),
    };
  }

  #retain(pages: RetainedPages): void {
    pages.retain();
    this.#query.atEnd(() => pages.release());
  }
}
