import type { ArrayModel } from "../../src/model/model";
import { MatrixBuilder } from "../../src/model/sparse";
import { seeded } from "../../test/support/random";

/** Capacity against the load of an average arc if all took their fewest hops. At this level many arcs are full. */
const HEADROOM = 1.5;
/** The cost of a unit that is not delivered, for each node of a side: dearer than any sensible route. */
const PENALTY = 100;

/**
 * Multicommodity flow on a square torus, in arc form. Each commodity goes from one node to another, with costs of its
 * own, and may be left undelivered at a penalty. The arcs' capacities are the first rows, and couple the commodities.
 */
export function torusFlow({ side, commodities, seed = 1 }: { side: number; commodities: number; seed?: number }) {
  const random = seeded(seed);
  const nodes = side * side;
  const at = (row: number, column: number): number => ((row + side) % side) * side + ((column + side) % side);
  const arcs = Array.from({ length: nodes }, (_, tail) => {
    const [row, column] = [Math.floor(tail / side), tail % side];
    const heads = [at(row + 1, column), at(row - 1, column), at(row, column + 1), at(row, column - 1)];
    return heads.map((head) => ({ tail, head, cost: random.between(1, 10) }));
  }).flat();

  const rows = arcs.length + commodities * nodes;
  const rowMin = new Float64Array(rows).fill(-Infinity, 0, arcs.length);
  const rowMax = new Float64Array(rows);
  const matrix = new MatrixBuilder();
  const cost: number[] = [];
  const blocks: number[][] = [];
  let load = 0;
  for (let first = arcs.length; first < rows; first += nodes) {
    const addArc = (tail: number, head: number, price: number): void => {
      matrix.add(first + tail, 1);
      matrix.add(first + head, -1);
      matrix.endColumn();
      cost.push(price);
    };
    arcs.forEach((arc, row) => {
      matrix.add(row, 1);
      addArc(arc.tail, arc.head, arc.cost * random.between(0.8, 1.2));
    });
    const source = random.integer(0, nodes - 1);
    const sink = (source + random.integer(1, nodes - 1)) % nodes;
    const demand = random.integer(5, 25);
    addArc(source, sink, PENALTY * side);
    rowMin[first + source] = rowMax[first + source] = demand;
    rowMin[first + sink] = rowMax[first + sink] = -demand;
    load += (demand * side) / 2 / arcs.length;
    blocks.push(Array.from({ length: nodes }, (_, node) => first + node));
  }
  for (let row = 0; row < arcs.length; row++) rowMax[row] = Math.ceil(HEADROOM * load * random.between(0.7, 1.3));
  const model = { name: "torus", cost, matrix: matrix.build(rows), rowMin, rowMax } satisfies ArrayModel;
  return { model, blocks };
}
