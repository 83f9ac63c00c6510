import { InputError } from "dikin";
import { solveQP } from "dikin/quadprog";
import { solveQP as theirs } from "quadprog";
import { expect, test } from "vitest";
import { forQuadprog, market } from "../../bench/generators/portfolio";
import { dot, list } from "../quadratic/models";
import { seeded } from "../support/random";

const fromOne = <T>(values: T[]): T[] =>
  Object.assign([], Object.fromEntries(values.map((value, k) => [k + 1, value])));
const square = (rows: number[][]) => fromOne(rows.map(fromOne));
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 6));

function compare(...given: Parameters<typeof solveQP>): string {
  const before = structuredClone(given);
  const ours = solveQP(...given);
  expect(given).toEqual(before);
  const peer = theirs(...before);
  expect([ours.message, Object.keys(ours)]).toEqual([peer.message, Object.keys(peer)]);
  if (peer.message) return peer.message;
  // The sign that the package gives an equation's multiplier depends on its path.
  peer.Lagrangian = peer.Lagrangian.map(Math.abs);
  for (const key of ["solution", "Lagrangian", "value", "unconstrained_solution"] as const) {
    expect(ours[key].slice(1)).toEqual(near(peer[key].slice(1)));
  }
  expect(ours.iact.toSorted()).toEqual(peer.iact.toSorted());
  return "";
}

test("seeded problems get the same answers as from quadprog", () => {
  const messages = list(300, (seed) => {
    const random = seeded(seed);
    const [n, m] = [random.integer(1, 7), random.integer(1, 9)];
    const factorized = random.chance(0.3);
    const b = list(n, () => list(n + 2, random.normal));
    const D = b.map((left, i) =>
      b.map((right, j) => (factorized ? (j > i ? right[i] / 2 : Number(i === j)) : dot(left, right))),
    );
    const A = list(n, () => list(m, random.normal));
    const meq = random.integer(0, Math.min(n - 1, m));
    return compare(square(D), fromOne(list(n, random.normal)), square(A), fromOne(list(m, random.normal)), meq, [
      0,
      Number(factorized),
    ]);
  });
  expect(new Set(messages)).toEqual(new Set(["", "constraints are inconsistent, no solution!"]));
});

test("a portfolio whose bounds are written as constraints", () => {
  expect(compare(...forQuadprog(market(80)))).toBe("");
});

test("wrong input gets the package's messages, or an error where the package would compute with NaN", () => {
  const [D, d, A, b] = [
    square([
      [1, 0],
      [0, 1],
    ]),
    fromOne([1, 1]),
    square([[1], [1]]),
    fromOne([1]),
  ];
  const messages = [
    compare(
      square([
        [1, 0, 0],
        [0, 1, 0],
      ]),
      d,
      A,
      b,
    ),
    compare(D, b, A, b),
    compare(D, d, square([[1]]), b),
    compare(D, d, A, d),
    compare(D, d, A, b, 2),
    compare(
      square([
        [1, 2],
        [2, 1],
      ]),
      d,
      A,
      b,
    ),
  ];
  expect(new Set(messages.filter(Boolean)).size).toBe(6);
  expect(() => solveQP(D, fromOne([1, Number.NaN]), A, b)).toThrow(/dvec\[2\]/);
  expect(() => solveQP(D, d, [], b)).toThrow(InputError);
});
