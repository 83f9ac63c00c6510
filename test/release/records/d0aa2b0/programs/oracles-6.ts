import { minimize, OracleError } from "dikin";

let calls = 0;
function evaluate([x]: Float64Array) {
  if (++calls === 5) throw new Error("the simulator crashed");
  return { value: (x - 3) ** 2, subgradient: [2 * (x - 3)] };
}

try {
  await minimize({ dimension: 1, evaluate });
} catch (error) {
  if (!(error instanceof OracleError)) throw error;
  const { x, cuts } = error.result;
  console.log(await minimize({ dimension: 1, evaluate, start: x, cuts }));
}
