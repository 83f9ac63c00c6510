// What the asynchronous solves share: a copy of the model for a worker, and the way back to the user's names.

import { allocating } from "../input/errors";
import type { SolveOptions } from "../input/options";
import { withWorkspace } from "../kernel/workspace";
import type { CheckedModel } from "../model/program";
import type { Interruption, Monitor } from "../monitor/monitor";
import { copy } from "../parallel/copy";
import { noAnswer } from "../proof/judge";
import { nameResult } from "../result/naming";
import { toResult } from "../result/present";
import type { Result } from "../result/result";

/** A copy that the user cannot change, and that can be sent even if theirs is behind a proxy. */
export class Snapshot {
  /** Without the names, which are slow to send. */
  readonly model: CheckedModel;
  readonly columnNames: readonly string[] | undefined;
  readonly rowNames: readonly string[] | undefined;

  constructor({ program, sense, columnNames, rowNames, extensions }: CheckedModel) {
    this.model = { program: allocating(() => copy(program)), sense, extensions: copy(extensions) };
    this.columnNames = columnNames && [...columnNames];
    this.rowNames = rowNames && [...rowNames];
  }

  named<R extends Result>(result: R): R {
    return nameResult(result, this);
  }
}

/** The result of a solve that was cut off with nothing to show. */
export function withoutPoint(
  model: CheckedModel,
  options: SolveOptions,
  status: Interruption,
  monitor: Monitor,
): Result {
  const answer = noAnswer(status, options.method === "simplex" ? "simplex" : "interior");
  return withWorkspace(options.backend, ({ backend }) => toResult(model, answer, monitor, backend, options));
}
