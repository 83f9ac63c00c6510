import type { Run } from "../coroutine/run";
import { type CommonOptions, ORACLE_TOLERANCE } from "../input/options";
import { Workspace } from "../kernel/workspace";
import type { Monitor } from "../monitor/monitor";
import type { OpenSubproblems } from "../parallel/subproblems";
import { chooseHosts } from "../parallel/worker-pool";

/** A run of the outer loop, with the place where its subproblems are solved. */
export interface DecomposedRun extends Run {
  readonly open: OpenSubproblems;
}

/** Does some work in a workspace of its own. */
export async function withRun<T>(
  options: CommonOptions,
  monitor: Monitor,
  work: (run: DecomposedRun) => Promise<T>,
): Promise<T> {
  const workspace = new Workspace(options.backend, options.threads);
  try {
    return await work({
      workspace,
      monitor,
      tolerance: options.tolerance ?? ORACLE_TOLERANCE,
      open: chooseHosts(options, workspace.threads),
    });
  } catch (error) {
    throw workspace.explain(error);
  } finally {
    workspace.close();
  }
}
