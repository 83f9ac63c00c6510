import { describe, expect, test } from "vitest";
import { cuttingStock, maxOfQuadratics, separateBall } from "../../bench/generators/oracles";
import {
  createColumnGenerator,
  createMinimizer,
  createPointFinder,
  createRowGenerator,
  type Dialogue,
  findPoint,
  generateColumns,
  generateRows,
  InputError,
  minimize,
  OracleError,
  type OracleOptions,
  type Summary,
} from "../../src";

const evaluate = maxOfQuadratics(5, 3);
const separate = separateBall([0.5, -0.3, 0.2, 0.1, -0.7], 1e-4);
const { demand, price } = cuttingStock(8, 100);
const model = { objective: { a: 1, b: 1, c: 1, d: 1, e: 1 }, variables: { b: { min: -1 }, e: { min: -1 } } };

type Wrap = <Reply>(oracle: (x: Float64Array) => Reply) => (x: Float64Array) => Reply | Promise<Reply>;

function byHand<Reply, Result>(dialogue: Dialogue<Reply, Result>, oracle: (x: Float64Array) => Reply) {
  for (let x = dialogue.ask(); x; x = dialogue.ask()) dialogue.tell(oracle(x));
  return dialogue.result();
}

const FACES: { name: string; run(wrap: Wrap, options?: OracleOptions): Promise<Summary>; told(): Summary }[] = [
  {
    name: "minimize",
    run: (wrap, options) => minimize({ dimension: 5, evaluate: wrap(evaluate) }, options),
    told: () => byHand(createMinimizer({ dimension: 5 }), evaluate),
  },
  {
    name: "findPoint",
    run: (wrap, options) => findPoint({ dimension: 5, separate: wrap(separate) }, options),
    told: () => byHand(createPointFinder({ dimension: 5 }), separate),
  },
  {
    name: "generateRows",
    run: (wrap, options) => generateRows({ model, separate: wrap(separate) }, options),
    told: () => byHand(createRowGenerator({ model }), separate),
  },
  {
    name: "generateColumns",
    run: (wrap, options) => generateColumns({ rowMin: demand, price: wrap(price) }, options),
    told: () => byHand(createColumnGenerator({ rowMin: demand }), price),
  },
];

const plainly: Wrap = (oracle) => oracle;
const untimed = (result: Summary) => ({ ...result, seconds: 0 });

/** Runs the action before the third call. */
function atThirdCall(action: () => void): Wrap {
  let calls = 0;
  return (oracle) => (x) => {
    if (++calls === 3) action();
    return oracle(x);
  };
}

async function failureOf(run: Promise<unknown>) {
  const error = await run.catch((thrown) => thrown);
  if (!(error instanceof OracleError)) throw new Error(`Expected an OracleError, but got ${error}`);
  return error;
}

describe.for(FACES)("$name", ({ run, told }) => {
  test("gives one result whether its oracle is plain, async, overwrites its point, or is the caller", async () => {
    const result = await run(plainly);
    expect(["optimal", "feasible"]).toContain(result.status);
    expect(structuredClone(result)).toEqual(result);
    const careless: Wrap = (oracle) => async (x) => {
      const reply = oracle(x);
      x.fill(Number.NaN);
      return reply;
    };
    expect(untimed(await run(careless))).toEqual(untimed(result));
    expect(untimed(told())).toEqual(untimed(result));
  });

  test("stops at each limit", async () => {
    expect(await run(plainly, { maxCalls: 4 })).toMatchObject({ status: "iteration-limit", oracleCalls: 4 });
    expect(await run(plainly, { timeLimit: 0 })).toMatchObject({ status: "time-limit", oracleCalls: 0 });
    expect((await run(plainly, { onProgress: ({ oracleCalls }) => oracleCalls < 3 })).status).toBe("aborted");
    const controller = new AbortController();
    const aborting = atThirdCall(() => controller.abort());
    expect(await run(aborting, { signal: controller.signal })).toMatchObject({ status: "aborted", oracleCalls: 3 });
  });

  test("keeps the work done when its oracle throws", async () => {
    const cause = new Error("the disk is full");
    const error = await failureOf(
      run(
        atThirdCall(() => {
          throw cause;
        }),
      ),
    );
    expect(error).toMatchObject({ message: "Oracle call 3: it threw: the disk is full", call: 3, cause });
    const { objective, bound } = await run(plainly, { maxCalls: 2 });
    expect(error.result).toMatchObject({ status: "aborted", objective, bound });
  });

  test("refuses an unknown option", async () => {
    await expect(run(plainly, { maxCall: 1 } as OracleOptions)).rejects.toThrow('Did you mean "maxCalls"?');
  });
});

test("a timer can abort a run whose oracle never yields", async () => {
  const controller = new AbortController();
  setTimeout(() => controller.abort());
  const slow = (x: Float64Array) => {
    for (const until = performance.now() + 10; performance.now() < until; );
    return evaluate(x);
  };
  expect((await minimize({ dimension: 5, evaluate: slow }, { signal: controller.signal })).status).toBe("aborted");
});

describe("an oracle that misbehaves", () => {
  test.for([
    [{ value: Number.NaN, subgradient: [1, 1] }, "evaluate().value must be a finite number, but is NaN"],
    [{ value: 1, subgradient: [1] }, "evaluate().subgradient must be an array of length 2"],
    [{ value: 1, subgradient: [1, Infinity] }, "evaluate().subgradient[1] must be a finite number"],
    [{ value: 1, subgradient: { index: [2], value: [1] } }, "index[0] must be a whole number from 0 to 1, but is 2"],
    [{ value: 1, gradient: [1, 1] }, 'Did you mean "subgradient"?'],
    [undefined, "evaluate() must be a plain object, but is undefined"],
    [{ cuts: [] }, "neither a value nor a cut"],
  ] as const)("evaluates to %j", async ([reply, message]) => {
    const error = await failureOf(minimize({ dimension: 2, evaluate: () => reply as never }));
    expect(error.message).toContain("Oracle call 1: ");
    expect(error.message).toContain(message);
  });

  test.for([
    [[{ coefficients: [0, 0], max: -1 }], "separate()[0] is a zero cut"],
    [[{ coefficients: [1, 0] }], 'separate()[0] needs "min" or "max"'],
    [[{ coefficients: [1, 0], max: Number.NaN }], "separate()[0].max must be"],
    [{ coefficients: [1, 0], max: -1 }, "separate() must be an array"],
  ] as const)("separates with %j", async ([reply, message]) => {
    expect((await failureOf(findPoint({ dimension: 2, separate: () => reply as never }))).message).toContain(message);
  });

  test.for([
    ["a concave function", ([x]: Float64Array) => ({ value: -x * x, subgradient: [-2 * x] })],
    ["a subgradient of the wrong sign", ([x]: Float64Array) => ({ value: x * x, subgradient: [-2 * x] })],
    ["a subgradient that is too short", ([x]: Float64Array) => ({ value: x * x, subgradient: [x / 2] })],
  ] as const)("has %s", async ([, evaluate]) => {
    const error = await failureOf(minimize({ dimension: 1, start: [1], evaluate }));
    expect(error.message).toMatch(/^Oracle call \d: .* not convex/);
    expect(error.result.objective).toBeLessThanOrEqual(1);
  });

  test("changes its number of terms", async () => {
    let calls = 0;
    const run = minimize({ dimension: 5, evaluate: (x) => Array.from({ length: ++calls }, () => evaluate(x)) });
    expect((await failureOf(run)).message).toBe("Oracle call 2: evaluate() gave 2 terms, but must give 1");
  });

  test("gives a bound above a feasible cost", async () => {
    const run = generateColumns({
      rowMin: [2],
      price: () => ({ columns: [{ cost: 1, coefficients: [1] }], bound: 3 }),
    });
    expect((await failureOf(run)).message).toContain("the bound 3 is above the cost 2");
  });
});

test("a dialogue survives a malformed reply, and can be left at any time", () => {
  const dialogue = createMinimizer({ dimension: 5 });
  const x = dialogue.ask() ?? new Float64Array(0);
  expect(() => dialogue.tell({ value: 1, subgradient: [] })).toThrow(InputError);
  expect(dialogue.ask()).toEqual(x);
  dialogue.tell(evaluate(x));
  expect(dialogue.result()).toMatchObject({ status: "aborted", objective: evaluate(x).value, oracleCalls: 1 });
  expect(dialogue.ask()).toBeUndefined();
  expect(() => dialogue.tell(evaluate(x))).toThrow("The run has ended");
});

test("a dialogue whose onProgress has thrown is over, and says why", () => {
  const onProgress = () => {
    throw new Error("the screen is gone");
  };
  const dialogue = createMinimizer({ dimension: 5 }, { onProgress });
  expect(() => byHand(dialogue, evaluate)).toThrow("the screen is gone");
  expect(dialogue.ask()).toBeUndefined();
  expect(() => dialogue.result()).toThrow("the screen is gone");
});

test("a cut holds at any scale, though its limit is beyond what a model calls infinite", async () => {
  const cuts = () => [{ coefficients: [1e25], max: 1e25 }];
  expect((await findPoint({ dimension: 1, min: 0, max: 10, separate: cuts })).x[0]).toBeLessThan(1);
  const falling = ([x]: Float64Array) => ({ value: -x, subgradient: [-1] });
  expect((await minimize({ dimension: 1, evaluate: falling, separate: cuts })).objective).toBeCloseTo(-1, 5);
  for (const method of ["interior", "simplex"] as const) {
    const result = await generateRows({ model: { objective: { a: -1 } }, separate: cuts }, { method });
    expect(result).toMatchObject({ status: "optimal", objective: expect.closeTo(-1, 9) });
  }
});

test("a wrong problem is refused before any call", async () => {
  await expect(minimize({ dimension: 0, evaluate })).rejects.toThrow("dimension must be");
  await expect(minimize({ dimension: 5, min: 2, max: 1, evaluate })).rejects.toThrow("min 2 above max 1");
  await expect(findPoint({ dimension: 5, max: Infinity, separate })).rejects.toThrow("needs finite limits");
  await expect(findPoint({ dimension: 5, radius: 0, separate })).rejects.toThrow("radius must be");
  await expect(generateColumns({ rowMin: 1, price })).rejects.toThrow("must be an array");
});
