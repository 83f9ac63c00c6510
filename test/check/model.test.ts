import { describe, expect, test } from "vitest";
import { InputError } from "../../src";
import { checkModel } from "../../src/check/model";
import { checkOptions, SOLVE_CHECKS } from "../../src/input/options";

const matrix = { rows: 2, cols: 2, start: [0, 2, 3], index: [0, 1, 1], value: [1, 2, 3] };
const arrays = { cost: [1, 1], matrix, rowMax: [4, 5] };
const row = (constraint) => ({ constraints: { wood: constraint } });

describe("a wrong model is refused with its place and cause", () => {
  test.each([
    [null, "The model must be a plain object, but is null"],
    ["NAME afiro", 'but is "NAME afiro"'],
    [{ objectve: {} }, 'unknown key "objectve". Did you mean "objective"?'],
    [{ sense: "maximize" }, 'sense must be "min" or "max"'],
    [{ objective: { a: Number.NaN } }, "objective.a must be a finite number, but is NaN"],
    [{ objective: { a: "3" } }, 'objective.a must be a finite number, but is "3"'],
    [{ objective: new Map() }, "objective must be a plain object, but is a Map"],
    [{ constraints: [] }, "constraints must be a plain object"],
    [row({ terms: { a: 1 } }), 'constraints.wood needs "min", "max" or "equal"'],
    [row({ terms: { a: 1 }, maximum: 3 }), 'Did you mean "max"?'],
    [row({ terms: { a: 1 }, equal: 1, max: 2 }), 'has both "equal"'],
    [row({ terms: { a: Infinity }, max: 2 }), "constraints.wood.terms.a must be a finite number"],
    [row({ terms: { a: 1 }, min: Infinity }), "constraints.wood.min must be"],
    [row({ terms: { a: 1 }, max: null }), "constraints.wood.max must be"],
    [row({ max: 2 }), "constraints.wood.terms must be a plain object, but is undefined"],
    [{ variables: { a: { integer: 1 } } }, "variables.a.integer must be true or false"],
    [{ variables: { a: { boolean: true } } }, 'variables.a has the unknown key "boolean"'],
    [{ ...arrays, cost: [1] }, "cost must be an array of length 2"],
    [{ ...arrays, rowMax: [1, Number.NaN] }, "rowMax[1] must be"],
    [{ ...arrays, matrix: { ...matrix, start: [0, 3, 2] } }, "matrix.start[2]"],
    [{ ...arrays, matrix: { ...matrix, index: [0, 2, 1] } }, "matrix.index[1] must be a row from 0 to 1"],
    [{ ...arrays, matrix: { ...matrix, index: [1, 1, 1] } }, "names row 1 a second time in column 0"],
    [{ ...arrays, matrix: { ...matrix, value: [1, 2] } }, "matrix.value must be an array of length 3"],
    [{ ...arrays, matrix: { ...matrix, rows: 1e12 } }, "matrix.rows must be at most"],
    [{ ...arrays, integer: [0, 2] }, "integer[1]"],
    [{ ...arrays, columnNames: ["a", "a"] }, 'columnNames[1] repeats the name "a"'],
  ])("%#: %j", (model, message) => {
    expect(() => checkModel(model)).toThrow(InputError);
    expect(() => checkModel(model)).toThrow(message);
  });
});

test.each([
  [{ timelimit: 1 }, 'Did you mean "timeLimit"?'],
  [{ timeLimit: -1 }, "options.timeLimit"],
  [{ tolerance: 0 }, "options.tolerance"],
  [{ method: "ipm" }, '"auto" or "interior" or "simplex"'],
  [{ threads: 1.5 }, "options.threads"],
])("the options %j are refused", (options, message) => {
  expect(() => checkOptions(options, SOLVE_CHECKS)).toThrow(message);
});

test("both forms give the same program", () => {
  const named = checkModel({
    sense: "max",
    objective: { a: 1, b: 1 },
    constraints: { r: { terms: { b: 0, a: 1 }, max: 4 }, s: { terms: { a: 2, b: 3 }, min: -1e30, max: 5 } },
  });
  const padded = { ...matrix, start: [0, 2, 4], index: [0, 1, 0, 1], value: [1, 2, 0, 3] };
  expect(named.program).toEqual(checkModel({ ...arrays, matrix: padded, sense: "max" }).program);
  expect(named.columnNames).toEqual(["a", "b"]);
  expect([...named.program.cost]).toEqual([-1, -1]);
});
