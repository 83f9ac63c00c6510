import type { FlowProblem } from "../../src/applications";
import type { NamedModel } from "../../src/index";

/** Linear multicommodity flow written out, with a variable for each origin on each link. */
export function arcFormulation({ nodes, links, demands }: FlowProblem): NamedModel {
  const origins = [...new Set(demands.map(({ from }) => from))];
  const objective: Record<string, number> = {};
  const constraints: Record<string, { terms: Record<string, number>; equal?: number; max?: number }> = {};
  for (const origin of origins) {
    const balance = Array.from({ length: nodes }, () => ({ terms: {} as Record<string, number>, equal: 0 }));
    for (const { to, amount } of demands.filter(({ from }) => from === origin)) {
      balance[origin].equal += amount;
      balance[to].equal -= amount;
    }
    links.forEach(({ from, to, time, capacity }, link) => {
      const name = `${origin} on ${link}`;
      objective[name] = time;
      balance[from].terms[name] = 1;
      balance[to].terms[name] = -1;
      constraints[`link ${link}`] ??= { terms: {}, max: capacity };
      constraints[`link ${link}`].terms[name] = 1;
    });
    for (const [node, row] of balance.entries()) constraints[`${origin} at ${node}`] = row;
  }
  return { objective, constraints };
}
