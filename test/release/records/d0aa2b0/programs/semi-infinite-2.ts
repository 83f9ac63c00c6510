import { approximate } from "dikin/applications";

const { objective, coefficients } = await approximate({
  target: Math.exp,
  over: [0, Math.LN2],
  degree: 5,
  weight: (x) => Math.exp(-x), // relative error
});
console.log(objective, coefficients); // the coefficients of 1, x, x², …
