import { defineFunction } from "../../expressions/definition.js";
import { BIGINT } from "../../types/data-type.js";
import { AGGREGATE } from "./helpers/aggregate-function.js";
import { Counts } from "./helpers/counts.js";

defineFunction({
  kind: "aggregate",
  names: ["count"],
  arity: [1, Infinity],
  properties: { ...AGGREGATE, orderless: true },
  resolve: () => ({ type: BIGINT, nullable: false }),
  implement: ({ args }) => ({
    args: args.filter((arg) => arg.kind !== "constant" || arg.value === null),
    stateTypes: [BIGINT],
    readsOnlyNulls: true,
    create: (workspace) => new Counts(workspace),
  }),
  usage: "count(* | [DISTINCT] expr, ...)",
  description: "The number of rows, or of those in which no argument is NULL.",
  examples: [
    { sql: "SELECT count(*) FROM VALUES ('a'), ('a'), (NULL) AS t(s)", result: 3 },
    { sql: "SELECT count(s) FROM VALUES ('a'), ('a'), (NULL) AS t(s)", result: 2 },
    { sql: "SELECT count(DISTINCT s) FROM VALUES ('a'), ('a'), (NULL) AS t(s)", result: 1 },
  ],
});
