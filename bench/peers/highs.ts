// The `highs` package, spoken to in arrays so that no number passes through text.
import loadHighs, { type ModelData } from "highs";
import type { Status } from "../../src/model/answer";
import type { Program } from "../../src/model/program";
import type { Solver } from "../harness/solvers";

export const highs = await loadHighs();

export function toHighs({ matrix, cost, offset, min, max, rowMin, rowMax, integer, hessian }: Program): ModelData {
  const { rows: numRows, cols: numCols, start, index, value } = matrix;
  return {
    numRows,
    numCols,
    offset,
    colCost: cost,
    colLower: min,
    colUpper: max,
    rowLower: rowMin,
    rowUpper: rowMax,
    matrix: { format: "csc", numRows, numCols, starts: start, indices: index, values: value },
    ...(integer && { integrality: Int32Array.from(integer) }),
    ...(hessian && {
      hessian: {
        format: "square",
        dimension: numCols,
        starts: hessian.start,
        indices: hessian.index,
        values: hessian.value,
      },
    }),
  };
}

export function statusFromHighs(code: number): Status {
  const { optimal, empty, infeasible, unbounded, timeLimit } = highs.constants.modelStatus;
  if (code === optimal || code === empty) return "optimal";
  if (code === infeasible) return "infeasible";
  if (code === unbounded) return "unbounded";
  return code === timeLimit ? "time-limit" : "numerical-trouble";
}

/** A method other than "choose" would make HiGHS ignore integrality, so it is set only for a linear program. */
export function highsSolver(method: string): Solver {
  return (program, { timeLimit }) => {
    const model = highs.createModel(toHighs(program));
    model.options.set({ output_flag: false, time_limit: timeLimit, solver: program.integer ? "choose" : method });
    return {
      solve: () => model.raw.run(),
      claim() {
        const status = statusFromHighs(model.getModelStatus());
        const x = status === "optimal" ? model.getSolution().colValue : undefined;
        model.dispose();
        return { status, x };
      },
    };
  };
}
