import type { Method } from "dikin";

export type Generated = "shipping" | "planning" | "fit" | "warehouses" | "split";

export interface Example {
  readonly title: string;
  /** The model, or for a generated one a comment that describes it. */
  readonly text: string;
  readonly generated?: Generated;
  readonly method?: Method;
}

export const EXAMPLES: readonly Example[] = [
  {
    title: "A workshop's week",
    method: "interior",
    text: `\\ What should a workshop make this week?
\\ A dual is the worth of one more unit.

Maximize
 profit: 120 tables + 160 dressers
       + 45 chairs + 70 shelves

Subject To
 wood:  30 tables + 20 dressers
      + 8 chairs + 14 shelves <= 1500
 labour: 5 tables + 10 dressers
       + 3 chairs + 3 shelves <= 440
 sets: chairs - 4 tables >= 0

Bounds
 shelves <= 35
End
`,
  },
  {
    title: "Nurses' shifts (integer)",
    text: `\\ Each nurse works five days in a row,
\\ from the day that names the variable.

Minimize
 nurses: mon + tue + wed + thu + fri + sat + sun

Subject To
 monday:    thu + fri + sat + sun + mon >= 19
 tuesday:   fri + sat + sun + mon + tue >= 14
 wednesday: sat + sun + mon + tue + wed >= 16
 thursday:  sun + mon + tue + wed + thu >= 21
 friday:    mon + tue + wed + thu + fri >= 15
 saturday:  tue + wed + thu + fri + sat >= 18
 sunday:    wed + thu + fri + sat + sun >= 9

General
 mon tue wed thu fri sat sun
End
`,
  },
  {
    title: "A diet that cannot be met",
    text: `\\ No menu meets all of these, and the
\\ answer names the ones that conflict.

Minimize
 price: 0.4 oats + 0.9 beans + 1.1 milk

Subject To
 protein: 13 oats + 21 beans
        + 3 milk >= 90
 calcium: 50 oats + 80 beans
        + 120 milk >= 700
 fibre:   10 oats + 15 beans >= 30
 energy:  380 oats + 340 beans
        + 60 milk <= 1300
End
`,
  },
  {
    title: "A portfolio (quadratic)",
    method: "interior",
    text: `\\ The mix with the least variance
\\ that is expected to return 6%.

Minimize
 variance: [ 0.005 bonds ^ 2 + 0.08 shares ^ 2
   + 0.045 property ^ 2 + 0.06 gold ^ 2
   + 0.008 bonds * shares
   + 0.06 shares * property
   - 0.012 shares * gold ] / 2

Subject To
 all: bonds + shares + property + gold = 1
 return: 0.03 bonds + 0.08 shares
   + 0.06 property + 0.02 gold >= 0.06
End
`,
  },
  {
    title: "Shipping, 30,000 routes",
    generated: "shipping",
    method: "interior",
    text: "\\ 100 depots supply 300 shops\n\\ over the least total distance.",
  },
  {
    title: "Production over 200 weeks",
    generated: "planning",
    method: "interior",
    text: "\\ 40 products share three machines. Each week,\n\\ each can be made, bought in or kept in stock.",
  },
  {
    title: "A dense curve fit",
    generated: "fit",
    method: "interior",
    text: "\\ The series of 150 cosines whose largest\n\\ error on 600 noisy samples is least.",
  },
  {
    title: "Warehouses (integer)",
    generated: "warehouses",
    text: "\\ Which of 30 warehouses should open\n\\ to serve 100 shops?",
  },
  {
    title: "Market split (press Stop)",
    generated: "split",
    text: "\\ Split 60 shops between two suppliers so that\n\\ each sells half of seven products. Nobody can\n\\ wait for the proof: stop when it is good enough.",
  },
];
