import { minimize } from "dikin";

const corners = [
  [0, 0],
  [4, 0],
  [1, 3],
];
const { x, objective, bound } = await minimize({
  dimension: 2,
  evaluate([u, v]) {
    const away = corners.map(([a, b]) => ({
      value: (u - a) ** 2 + (v - b) ** 2,
      subgradient: [2 * (u - a), 2 * (v - b)],
    }));
    return away.reduce((worst, each) => (each.value > worst.value ? each : worst));
  },
});
console.log(x, objective, bound); // about [2, 1], 5, 5
