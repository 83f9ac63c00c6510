import { basename } from "node:path";
import { solve } from "../../api/solve";
import { solveDecomposed } from "../../api/solve-decomposed";
import { readBlocks } from "../../io/blocks";
import type { FileModel } from "../../io/draft";
import { readModel } from "../../io/read-model";
import { checkModel } from "../../model/check-model";
import { InputError } from "../../model/errors";
import { type Method, ORACLE_TOLERANCE, type Progress } from "../../model/options";
import type { Result } from "../../model/result";
import { type Verification, verify } from "../../model/verify";
import type { Job, Outcome } from "../command";
import { counted } from "../format";
import { explain } from "./explain";

interface Flags {
  readonly decompose?: string;
  readonly redis?: string;
  readonly method?: Method;
  readonly gap?: number;
}

function describeSize({ matrix: { rows, cols, start }, integer }: FileModel): string {
  const integers = integer ? ` (${integer.reduce((sum, flag) => sum + flag, 0)} integer)` : "";
  return `${counted(rows, "row")}, ${counted(cols, "variable")}${integers}, ${counted(start[cols], "nonzero")}`;
}

async function solveByBlocks(job: Job<Flags>, model: FileModel, source: string): Promise<[Result, string]> {
  const { relax, gap, redis, method = "auto" } = job.flags;
  if (method !== "auto") throw new InputError("--method cannot be used with --decompose");
  const blocks = source === "auto" ? source : job.read(source, (bytes) => readBlocks(bytes, model));
  const options = { ...job.options, relax, gap };
  const result = await (redis === undefined
    ? solveDecomposed({ model, blocks }, options)
    : (await import("../../cluster")).solveDecomposed({ model, blocks }, { ...options, redis, onNote: job.note }));
  if (result.blocks === 0) return [result, "no blocks, so solved whole"];
  return [result, `${counted(result.blocks, "block")}, ${counted(result.couplingRows, "coupling row")}`];
}

function describeCheck({ ok, problems, unchecked }: Verification): string {
  if (!ok) return `no: ${problems.join("; ")}`;
  return unchecked.length > 0 ? `in part: ${unchecked.join("; ")}` : "yes, against the model";
}

async function report(title: string, model: FileModel, result: Result, progress: readonly Progress[], text: string[]) {
  const { renderReport, figure, table, matrixPicture } = await import("../report");
  const values = Array.from(result.x, (value, j) => [model.columnNames[j], value, result.reducedCosts[j] ?? ""]);
  const duals = Array.from(result.y, (dual, i) => [model.rowNames[i], dual]);
  const nonzero = (rows: (string | number)[][]) => rows.filter(([, value]) => value !== 0);
  const answer = Number.isFinite(result.objective)
    ? [
        table("Variables that are not zero", ["variable", "value", "reduced cost"], nonzero(values)),
        table("Rows with a price", ["row", "dual"], nonzero(duals)),
      ]
    : text.slice(0, 1).map((heading) =>
        table(
          "Why",
          [heading],
          text.slice(1).map((line) => [line]),
        ),
      );
  const sections = [...answer, figure("The matrix", matrixPicture(model.matrix))];
  return renderReport({ title, subtitle: describeSize(model), summary: result, progress, sections });
}

export default async function solveFile(job: Job<Flags>): Promise<Outcome> {
  const [path] = job.args;
  const { decompose, method, relax, gap, redis } = job.flags;
  if (redis !== undefined && decompose === undefined) throw new InputError("--redis needs --decompose");
  const model = job.read(path, readModel);
  const title = model.name ?? basename(path);
  job.note(`${title}: ${describeSize(model)}`);

  const [result, structure] =
    decompose === undefined
      ? [solve(model, { ...job.options, method, relax, gap })]
      : await solveByBlocks(job, model, decompose);
  const makesClaims =
    result.status === "infeasible" || result.status === "unbounded" || Number.isFinite(result.objective);
  const check = verify(model, result, { tolerance: Math.max(job.options.tolerance ?? 0, ORACLE_TOLERANCE) });
  const { text, details } = explain(checkModel(model), result, job.options);

  const facts: [string, string][] = [];
  if (result.relaxed) facts.push(["integers", "relaxed"]);
  if (structure) facts.push(["structure", structure]);
  if (makesClaims) facts.push(["verified", describeCheck(check)]);
  return {
    // A claim that fails its check is not passed on as an answer.
    result: check.ok ? result : { ...result, status: "numerical-trouble" },
    details: { ...(makesClaims ? { verified: check.ok } : {}), ...details },
    facts,
    text,
    report: (progress) => report(title, model, result, progress, text),
  };
}
