import { solveDecomposed, verify } from "dikin";

const model = {
  sense: "max",
  objective: { chairsNorth: 9, desksNorth: 20, chairsSouth: 11, desksSouth: 17 },
  constraints: {
    timber: { terms: { chairsNorth: 2, desksNorth: 6, chairsSouth: 2, desksSouth: 6 }, max: 300 },
    hoursNorth: { terms: { chairsNorth: 3, desksNorth: 4 }, max: 160 },
    hoursSouth: { terms: { chairsSouth: 4, desksSouth: 3 }, max: 140 },
  },
} as const;

const result = await solveDecomposed({ model, blocks: [["hoursNorth"], ["hoursSouth"]] });
console.log(result.status, result.objective, result.values.desksNorth, result.duals.timber);
console.log(verify(model, result).ok);
