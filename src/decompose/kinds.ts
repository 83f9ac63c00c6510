import { type Protocol, SubproblemHost, type SubproblemKind } from "../parallel/subproblems";
import type { Opening } from "../parallel/worker-pool";
import { SCENARIOS } from "./benders/subproblem";
import { BLOCKS } from "./blocks/subproblem";

const KINDS: readonly SubproblemKind<Protocol>[] = [BLOCKS, SCENARIOS];

/** A host on another thread or machine, which is told the kind by name. */
export function openHost({ kind: name, data, backend }: Opening): SubproblemHost<Protocol> {
  const kind = KINDS.find((kind) => kind.name === name);
  if (!kind) throw new Error(`There is no kind of subproblem named ${JSON.stringify(name)}`);
  return new SubproblemHost(kind, data, backend);
}
