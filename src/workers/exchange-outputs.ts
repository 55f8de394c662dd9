import { unlink } from "node:fs";
import { positionsIn } from "../expressions/position.js";
import { freeOwner } from "../memory/shared-heaps.js";
import type { Block } from "../operators/blocks.js";
import { chooseBounds, type KeySample } from "../operators/key-sample.js";
import { blocksIn } from "../partition/buckets.js";
import type { Exchange, StoredTable } from "../partition/physical-plan.js";
import type { BlockLists, Sink } from "../partition/task.js";
import type { Query } from "./query.js";

/** What the tasks of a stage left for its exchange, in partition order. */
export interface ExchangeOutput {
  readonly blocks: readonly BlockLists[];
  readonly samples: readonly KeySample[];
  /** The owners of the blocks' pages. */
  readonly owners: readonly number[];
  /** Set if the blocks are a stored table's own: the positions in them of the exchange's columns. */
  readonly columns?: readonly number[];
}

/** The rows between the stages of one query: how they are written to an exchange, read from it, and freed. */
export class ExchangeOutputs {
  readonly #query: Query;
  readonly #outputs = new Map<number, ExchangeOutput>();

  constructor(query: Query) {
    this.#query = query;
  }

  /** What the exchange's stage does with its rows. Call it once that stage's inputs have run. */
  sinkFor({ routing, children, output }: Exchange): Sink {
    switch (routing.kind) {
      case "merge":
      case "broadcast":
        return { kind: "store", persistent: false };
      case "reuse":
        return { kind: "store", persistent: false, keepsPartitions: true };
      case "cache":
        return { kind: "store", persistent: true, keepsPartitions: true };
      case "keySample": {
        const { size, keptKeys } = routing;
        if (!keptKeys) return { kind: "sampleKeys", size };
        const positionOf = positionsIn(output);
        const sampling = { columns: keptKeys.map(({ id }) => positionOf(id)), size };
        return { kind: "store", persistent: false, keepsPartitions: true, sampling };
      }
      case "roundRobin":
        return { kind: "shuffle", spec: { kind: "even", partitions: routing.buckets.count } };
      case "hash": {
        const { count, partitions, hasCoarse } = routing.buckets;
        const positionOf = positionsIn(output);
        const columns = routing.keys.map(({ id }) => positionOf(id));
        return {
          kind: "shuffle",
          spec: {
            kind: "hash",
            partitions: count,
            columns,
            coarse: hasCoarse ? partitions : 0,
            isAnyHash: routing.isAnyHash,
          },
        };
      }
      case "range": {
        const partitions = routing.buckets.count;
        const positionOf = positionsIn(output);
        const columns = routing.keys.map(({ column }) => positionOf(column.id));
        // Samples and bounds are batches of the keys alone.
        const types = routing.keys.map(({ column }) => column.type);
        const keys = routing.keys.map((key, column) => ({ ...key, column }));
        const bounds = chooseBounds(this.#outputOf(children[1]!).samples, types, keys, partitions);
        return { kind: "shuffle", spec: { kind: "range", partitions, columns, keys, types, bounds } };
      }
    }
  }

  set({ id }: Exchange, output: ExchangeOutput): void {
    this.#outputs.set(id, output);
  }

  /** Gives the exchange rows that outlive the query, where they are. */
  setStored(exchange: Exchange, partitions: StoredTable["partitions"], columns?: readonly number[]): void {
    this.set(exchange, { blocks: partitions.map((blocks) => [blocks]), samples: [], owners: [], columns });
  }

  columnsOf(exchange: Exchange): ExchangeOutput["columns"] {
    return this.#outputOf(exchange).columns;
  }

  /** The rows of one of the exchange's partitions. */
  read(exchange: Exchange, partition: number): readonly Block[] {
    const { routing } = exchange;
    const { blocks } = this.#outputOf(exchange);
    switch (routing.kind) {
      case "merge":
      case "broadcast":
        return blocks.flatMap(([list]) => list);
      case "roundRobin":
      case "hash":
      case "range":
        return blocksIn(partition, routing.buckets, blocks);
      case "reuse":
      case "cache":
      case "keySample":
        return blocks[partition][0];
    }
  }

  /** The rows of all the exchange's partitions. */
  readAll(exchange: Exchange): readonly Block[] {
    return this.#outputOf(exchange).blocks.flat(2);
  }

  /** Called after the last stage that reads the exchange. Stored rows outlive the query. */
  free(exchange: Exchange): void {
    if (exchange.routing.kind === "cache" || !this.#outputs.has(exchange.id) || this.columnsOf(exchange)) return;
    const { blocks, owners } = this.#outputOf(exchange);
    this.#outputs.delete(exchange.id);
    for (const owner of owners) if (this.#query.owners.delete(owner)) freeOwner(owner);

    const files = new Set<string>();
    let kilobytes = 0;
    for (const { place, size } of blocks.flat(2)) {
      if (typeof place === "string") files.add(place);
      else kilobytes += Math.ceil(size / 1024);
    }
    // A file that cannot be removed here goes with the query's folder.
    for (const file of files) unlink(file, () => {});
    Atomics.sub(this.#query.settings.storedKilobytes, 0, kilobytes);
  }

  #outputOf({ id }: Exchange): ExchangeOutput {
    return this.#outputs.get(id)!;
  }
}
