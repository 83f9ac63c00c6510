import { generateColumns } from "dikin";

// Cut the fewest rolls of width 100. The best pattern at given prices is a knapsack problem.
const sizes = [45, 36, 31, 14];
const result = await generateColumns({
  rowMin: [97, 610, 395, 211],
  price(duals) {
    const best = [{ worth: 0, pattern: sizes.map(() => 0) }];
    for (let room = 1; room <= 100; room++) {
      best[room] = best[room - 1];
      sizes.forEach((size, i) => {
        if (size > room || best[room - size].worth + duals[i] <= best[room].worth) return;
        const { worth, pattern } = best[room - size];
        best[room] = { worth: worth + duals[i], pattern: pattern.map((count, k) => count + Number(k === i)) };
      });
    }
    return best[100].worth > 1 ? [{ cost: 1, coefficients: best[100].pattern }] : [];
  },
});
console.log(result.objective, result.columns); // 452.25 rolls
