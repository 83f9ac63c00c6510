import { solveIsing } from "dikin/applications";

// In a ring of five that all want to differ from their neighbours, the weakest bond has to give way.
const edges = [4, 2, 5, 1, 3].map((weight, from) => ({ from, to: (from + 1) % 5, weight }));
const { status, objective, spins, energy } = await solveIsing({ nodes: 5, edges });
console.log(status, spins, objective, energy); // optimal [ 1, -1, 1, -1, -1 ] 14 -13
