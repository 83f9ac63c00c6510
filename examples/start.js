// Plans a quarter for factories that share a supply of steel and power. Each factory is a block of the model, and
// only the weekly supplies tie the blocks together. dikin prices those supplies until the factories' own plans fit.
import { solveDecomposed, verify } from "dikin";

const FACTORIES = 30;
const PRODUCTS = 5;
const WEEKS = 12;

let seed = 1;
function between(low, high) {
  seed = (seed * 48271) % 2147483647;
  return low + ((high - low) * seed) / 2147483647;
}

const objective = {};
const constraints = {};
const variables = {};
const weeks = Array.from({ length: WEEKS }, (_, k) => k + 1);

for (const week of weeks) {
  constraints[`steel in week ${week}`] = { terms: {}, max: FACTORIES * between(60, 140) };
  constraints[`power in week ${week}`] = { terms: {}, max: FACTORIES * between(80, 120) };
}
const supplies = Object.keys(constraints);

/** Adds a factory to the model, and returns the names of its rows. */
function addFactory(factory) {
  const rows = {};
  for (const week of weeks) rows[`hours ${factory} ${week}`] = { terms: {}, max: between(70, 110) };
  for (let product = 1; product <= PRODUCTS; product++) {
    const [hours, steel, power] = [between(1, 3), between(1, 4), between(1, 4)];
    for (const week of weeks) {
      const [make, sell, keep] = ["make", "sell", "keep"].map((verb) => `${verb} ${factory} ${product} ${week}`);
      objective[sell] = between(20, 40);
      objective[keep] = -1;
      variables[sell] = { max: between(5, 25) };
      const kept = week > 1 ? { [`keep ${factory} ${product} ${week - 1}`]: 1 } : {};
      rows[`stock ${factory} ${product} ${week}`] = { terms: { ...kept, [make]: 1, [sell]: -1, [keep]: -1 }, equal: 0 };
      rows[`hours ${factory} ${week}`].terms[make] = hours;
      constraints[`steel in week ${week}`].terms[make] = steel;
      constraints[`power in week ${week}`].terms[make] = power;
    }
  }
  Object.assign(constraints, rows);
  return Object.keys(rows);
}

const blocks = Array.from({ length: FACTORIES }, (_, k) => addFactory(k + 1));
const model = { sense: "max", objective, constraints, variables };

const money = (value) => (Number.isFinite(value) ? value.toFixed(2) : "-");
const printRow = (...cells) => console.log(cells.map((cell) => String(cell).padStart(14)).join(""));

console.log(`Planning ${PRODUCTS} products in ${FACTORIES} factories for ${WEEKS} weeks:`);
console.log(
  `${Object.keys(constraints).length} rows in ${blocks.length} blocks, tied by ${supplies.length} supplies.\n`,
);
printRow("oracle calls", "Newton steps", "profit", "bound", "gap", "seconds");

const result = await solveDecomposed(
  { model, blocks },
  {
    onProgress({ oracleCalls, newtonSteps, objective, bound, gap, seconds }) {
      const distance = Number.isFinite(gap) ? gap.toExponential(1) : "-";
      printRow(oracleCalls, newtonSteps, money(objective), money(bound), distance, seconds.toFixed(2));
    },
  },
);

const check = verify(model, result);
const dearest = supplies.sort((a, b) => result.duals[b] - result.duals[a]).slice(0, 3);
console.log(`
status    ${result.status}
profit    ${money(result.objective)}, and no plan earns more than ${money(result.bound)}
verified  ${check.ok ? "yes, against the whole model" : `no: ${check.problems.join("; ")}`}
work      ${result.oracleCalls} oracle calls and ${result.newtonSteps} Newton steps in ${result.seconds.toFixed(2)} s

One more unit of a supply would earn most here:`);
for (const supply of dearest) console.log(`  ${supply.padEnd(18)}${money(result.duals[supply])}`);
process.exitCode = result.status === "optimal" && check.ok ? 0 : 1;
