// Set partitioning with exact pricers that honour Ryan and Foster's pairs: vehicle routing and graph colouring.
import type { Column, ColumnProblem } from "../../src";
import { range } from "../../src/applications/common/structures/lists";
import { seeded } from "../../test/support/random";

type Pricer = ColumnProblem["price"];

/** A pricer gives this many of its best columns. */
const COLUMNS_PER_CALL = 20;
/** The search for routes settles for what it has after this many steps for each column wanted. */
const PATIENCE = 2000;
const IMPROVES = -1e-7;

function columnOf(cost: number, index: number[]): Column {
  return { cost, coefficients: { index, value: index.map(() => 1) } };
}

/** For each row, the rows that a column with it must have, or may not have. */
function partnersOf(rows: number, pairs: Parameters<Pricer>[2]["apart"]): number[][] {
  const partners = range(rows).map((): number[] => []);
  for (const [r, s] of pairs) {
    partners[r].push(s);
    partners[s].push(r);
  }
  return partners;
}

/** Customers around a depot, each with a load. A route costs its length, and carries about `stops` loads at most.
 * With a `fleet`, a last row limits the number of routes. */
export function routing({ customers = 40, stops = 5, seed = 1, whole = false, fleet = 0 } = {}) {
  const random = seeded(seed);
  const places = [...range(customers).map(() => [random.between(0, 100), random.between(0, 100)]), [50, 50]];
  const round = whole ? Math.round : Number;
  const distance = places.map(([x, y]) => places.map(([u, v]) => round(Math.hypot(x - u, y - v))));
  const loads = range(customers).map(() => random.integer(5, 15));
  const [depot, capacity] = [customers, 10 * stops];

  /** Depth first, pruned by the best way home for a route that may repeat customers. */
  const search = (duals: ArrayLike<number>, together: number[][], apart: number[][], most: number): Column[] => {
    const home: number[][] = [];
    for (let room = 0; room <= capacity; room++) {
      home[room] = range(customers).map((at) => {
        let least = distance[at][depot];
        for (let next = 0; next < customers; next++) {
          if (next !== at && loads[next] <= room)
            least = Math.min(least, distance[at][next] - duals[next] + home[room - loads[next]][next]);
        }
        return least;
      });
    }
    const found = new Map<string, { cost: number; reduced: number; index: number[] }>();
    const route: number[] = [];
    let limit = IMPROVES;
    let steps = 0;
    const best = () => [...found].sort(([, a], [, b]) => a.reduced - b.reduced).slice(0, most);
    const extend = (at: number, room: number, length: number, earned: number): void => {
      if (++steps > PATIENCE * most && found.size > 0) return;
      const cost = length + distance[at][depot];
      if (
        route.length > 0 &&
        cost - earned < limit &&
        route.every((one) => together[one].every((other) => route.includes(other)))
      ) {
        const index = route.toSorted((a, b) => a - b);
        if (cost < (found.get(`${index}`)?.cost ?? Infinity))
          found.set(`${index}`, { cost, reduced: cost - earned, index });
        if (found.size > 2 * most) {
          const kept = best();
          found.clear();
          for (const [key, entry] of kept) found.set(key, entry);
          limit = kept[most - 1][1].reduced;
        }
      }
      for (let next = 0; next < customers; next++) {
        if (loads[next] > room) continue;
        const further = length + distance[at][next];
        if (further - earned - duals[next] + home[room - loads[next]][next] >= limit) continue;
        if (route.includes(next) || apart[next].some((other) => route.includes(other))) continue;
        route.push(next);
        extend(next, room - loads[next], further, earned + duals[next]);
        route.pop();
      }
    };
    extend(depot, capacity, 0, duals[customers] ?? 0);
    return best().map(([, { cost, index }]) => columnOf(cost, fleet > 0 ? [...index, customers] : index));
  };
  const none = partnersOf(customers, []);
  const price: Pricer = (duals, _, { together, apart }) =>
    search(duals, partnersOf(customers, together), partnersOf(customers, apart), COLUMNS_PER_CALL);
  const limits = (count: number) => [...loads.map(() => 1), ...(fleet > 0 ? [count] : [])];
  return {
    problem: { rowMin: limits(-Infinity), rowMax: limits(fleet), integer: true, branching: "pairs", price } as const,
    allColumns: () =>
      search(
        loads.map(() => 1e4),
        none,
        none,
        Infinity,
      ),
  };
}

/** A random graph. A column is a set of nodes that can share a colour, and costs 1. */
export function colouring({ nodes = 50, density = 0.5, seed = 1 } = {}) {
  const random = seeded(seed);
  const edges = range(nodes).flatMap((s) => range(s).flatMap((r) => (random.chance(density) ? [[r, s] as const] : [])));

  /** Branch and bound over the groups of nodes that must stay together. */
  const search = (duals: ArrayLike<number>, { together, apart }: Parameters<Pricer>[2], all: boolean): Column[] => {
    let groupOf = range(nodes);
    for (const [r, s] of together) groupOf = groupOf.map((group, _, old) => (group === old[s] ? old[r] : group));
    const clash = range(nodes).map(() => new Uint8Array(nodes));
    for (const [r, s] of [...edges, ...apart]) clash[groupOf[r]][groupOf[s]] = clash[groupOf[s]][groupOf[r]] = 1;
    const worth = new Float64Array(nodes);
    for (const [node, group] of groupOf.entries()) worth[group] += duals[node];
    const found: Column[] = [];
    let record = 1 - IMPROVES;
    const extend = (chosen: number[], total: number, open: number[]): void => {
      if (total > record) {
        found.push(
          columnOf(
            1,
            range(nodes).filter((node) => chosen.includes(groupOf[node])),
          ),
        );
        if (!all) record = total;
      }
      let rest = open.reduce((sum, group) => sum + worth[group], 0);
      for (const [k, group] of open.entries()) {
        if (total + rest <= record) return;
        rest -= worth[group];
        extend(
          [...chosen, group],
          total + worth[group],
          open.filter((other, place) => place > k && !clash[group][other]),
        );
      }
    };
    extend(
      [],
      0,
      range(nodes)
        .filter((group) => worth[group] > 0 && !clash[group][group])
        .sort((a, b) => worth[b] - worth[a]),
    );
    return found;
  };
  const ones = range(nodes).map(() => 1);
  const price: Pricer = (duals, _, pairs) => search(duals, pairs, false);
  return {
    problem: { rowMin: ones, rowMax: 1, integer: true, branching: "pairs", price } as const,
    allColumns: () =>
      search(
        ones.map(() => 2),
        { together: [], apart: [] },
        true,
      ),
  };
}
