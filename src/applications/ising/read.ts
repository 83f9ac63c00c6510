import type { FileContent } from "../../index";
import { Cursor } from "../../io/text/cursor";
import { expectEnd, PLAIN, repeat } from "../common/files/reading";
import type { IsingProblem } from "./solve";

/** Reads a graph as the Biq Mac and Gset libraries write it: nodes and edges, then "i j weight", with nodes from 1. */
export function readIsing(content: FileContent): IsingProblem {
  const file = new Cursor(content, PLAIN);
  const nodes = file.integer("the number of nodes", 1);
  const count = file.integer("the number of edges");
  const edges = repeat(count, (e) => ({
    from: file.integer(`the first node of edge ${e + 1} of ${count}`, 1, nodes) - 1,
    to: file.integer(`the second node of edge ${e + 1} of ${count}`, 1, nodes) - 1,
    weight: file.number(`the weight of edge ${e + 1} of ${count}`),
  }));
  expectEnd(file, `${count} edges`);
  return { nodes, edges };
}
