// The extensions of a kept model, as its rows and columns come and go.

import { InputError } from "../../input/errors";
import { describe } from "../../input/values";
import type { Extensions } from "../../model/extensions";
import { type CheckedModel, columnLabel, rowLabel } from "../../model/program";
import { padded } from "../../structures/arrays";
import type { Addition } from "./changes";

/** `count` is the number of rows with the new ones. */
export function withNewRows(old: Extensions, rows: readonly Addition[], count: number): Extensions {
  const first = count - rows.length;
  const isSoft = old.soft ?? rows.some(({ soft }) => soft !== undefined);
  const soft = isSoft ? padded(old.soft ?? new Float64Array(0), count, Infinity) : undefined;
  soft?.set(
    rows.map((row) => row.soft ?? Infinity),
    first,
  );
  const switched = rows.flatMap(({ when }, k) => (when ? { row: first + k, ...when } : []));
  return { ...old, soft, indicators: switched.length > 0 ? [...(old.indicators ?? []), ...switched] : old.indicators };
}

export function withNewColumns(old: Extensions, columns: readonly Addition[], count: number): Extensions {
  const isSemi = old.semicontinuous ?? columns.some((column) => column.semicontinuous);
  const semicontinuous = isSemi ? new Uint8Array(count) : undefined;
  semicontinuous?.set(old.semicontinuous ?? []);
  semicontinuous?.set(
    columns.map((column) => Number(column.semicontinuous)),
    count - columns.length,
  );
  const objectives = old.objectives?.map((objective) => ({ ...objective, cost: padded(objective.cost, count) }));
  return { ...old, semicontinuous, objectives };
}

/** `places` has each row's new index, or −1 if it goes. */
export function withoutRows(old: Extensions, places: Int32Array): Extensions {
  return {
    ...old,
    soft: old.soft?.filter((_, i) => places[i] >= 0),
    indicators: old.indicators?.flatMap((each) => (places[each.row] < 0 ? [] : { ...each, row: places[each.row] })),
  };
}

/** The same for columns. One that a set or an indicator needs is refused, as that would change its meaning. */
export function withoutColumns(model: CheckedModel, places: Int32Array): Extensions {
  const { soft, semicontinuous, sos, indicators, objectives } = model.extensions ?? {};
  const stays = (_: number, j: number): boolean => places[j] >= 0;
  const moved = (j: number, role: string): number => {
    if (places[j] < 0) throw new InputError(`The ${columnLabel(model, j)} cannot be removed while it ${role}`);
    return places[j];
  };
  return {
    soft,
    semicontinuous: semicontinuous?.filter(stays),
    sos: sos?.map((set) => ({
      ...set,
      columns: set.columns.map((j) => moved(j, `is in the set ${describe(set.name)}`)),
    })),
    indicators: indicators?.map((each) => ({
      ...each,
      column: moved(each.column, `switches ${rowLabel(model, each.row)}`),
    })),
    objectives: objectives?.map((objective) => ({ ...objective, cost: objective.cost.filter(stays) })),
  };
}
