// The families' models with a structure laid over them: blocks, two stages, or rows that only an oracle knows.
import type { Random } from "../support/random";
import { Draft, decimal, product } from "./draft";
import { FAMILIES } from "./families";
import type { Dense } from "./judge";

/** Models with more variables than this are not doubled, since the judge would be slow. */
const MOST_DOUBLED = 8;

/** Appends a model's variables and rows, and gives the rows' places. */
function append(draft: Draft, part: Draft) {
  const columns = part.cost.map((cost, j) =>
    draft.column({ cost, min: part.min[j], max: part.max[j], integer: part.integer[j], planted: part.planted[j] }),
  );
  return part.rows.map((row, i) => {
    const terms = row.map((a, j) => [columns[j], a]);
    draft.row(terms, part.rowMin[i], part.rowMax[i]);
    return draft.rows.length - 1;
  });
}

/** Two models, perhaps identical, that share a budget. Or one whose rows are dealt out, so that variables link. */
export function inBlocks(family: string, random: Random) {
  const first = FAMILIES[family](random);
  if (first.cost.length > MOST_DOUBLED || random.chance(0.4)) {
    const places = first.rows.map((_, i) => (i === 0 ? 0 : random.integer(0, 2)));
    const blocks = [0, 1].map((block) => [...places.keys()].filter((i) => places[i] === block));
    return { draft: first, blocks: blocks.filter((rows) => rows.length > 0) };
  }
  const draft = new Draft();
  const isTwin = random.chance(0.3);
  const blocks = [first, isTwin ? first : FAMILIES[family](random)].map((part) => append(draft, part));
  const weights = first.cost.map(() => (random.chance(0.5) ? decimal(random, 0, 9, 2) : 0));
  const terms = draft.cost.map((_, j) => [j, weights[j % weights.length]]);
  draft.rowAround(terms, random.pick([Infinity, Infinity, 0]), 0);
  return { draft, blocks };
}

/** Two scenarios that differ in a cost, and the program written out with the first stage's variables first. */
export function inStages(family: string, random: Random) {
  const draft = FAMILIES[family](random);
  const columns = [...draft.cost.keys()];
  const byKind = random.chance(0.6) && draft.integer.includes(true) && draft.integer.includes(false);
  const firstStage = columns.filter((j) => (byKind ? draft.integer[j] : j === 0 || (j > 1 && random.chance(0.4))));
  const second = columns.filter((j) => !firstStage.includes(j));
  const variable = random.pick(second);
  const costs = [draft.cost[variable], product(draft.cost[variable], random.pick([1, 1.5, 0.2]))];
  const scenarios = [0.25, 0.75].map((probability, s) => ({ probability, changes: [{ variable, cost: costs[s] }] }));

  const written = new Draft();
  const copy = (j: number, cost: number) =>
    written.column({
      cost,
      min: draft.min[j],
      max: draft.max[j],
      integer: draft.integer[j],
      planted: draft.planted[j],
    });
  const places: number[] = [];
  for (const j of firstStage) places[j] = copy(j, draft.cost[j]);
  for (const [s, { probability }] of scenarios.entries()) {
    for (const j of second) places[j] = copy(j, product(probability, j === variable ? costs[s] : draft.cost[j]));
    for (const [i, row] of draft.rows.entries()) {
      const terms = row.map((a, j) => [places[j], a]);
      written.row(terms, draft.rowMin[i], draft.rowMax[i]);
    }
  }
  return { draft, firstStage, scenarios, written };
}

export function withRowsAt(model: Dense, kept: number[]): Dense {
  const [rowMin, rowMax] = [model.rowMin, model.rowMax].map((limits) => kept.map((i) => limits[i]));
  return { ...model, rows: kept.map((i) => model.rows[i]), rowMin, rowMax };
}
