// Subproblems behind one asynchronous interface, so that they can run here, on workers or on other machines.
//
// Everything that crosses the interface is plain data that survives `structuredClone`. A round is complete in itself,
// so a host that is lost can be rebuilt from the data alone. Each member has its own warm state, so replies do not
// depend on which host serves which members.

import type { Backend } from "../input/options";
import { Workspace } from "../kernel/workspace";
import type { Monitor } from "../monitor/monitor";
import { isYieldDue, yieldToEventLoop } from "./waiting";

/** The types of the messages for one kind of subproblem. */
export interface Protocol {
  /** Data that all members need. */
  readonly shared: unknown;
  /** The data of one member. */
  readonly member: unknown;
  /** The part of a round's request that is the same for all members. */
  readonly query: unknown;
  /** The part that is for one member. */
  readonly task: unknown;
  readonly reply: { readonly pivots: number };
}

export interface SubproblemData<P extends Protocol> {
  readonly shared: P["shared"];
  readonly members: readonly P["member"][];
}

export interface Round<P extends Protocol> {
  readonly query: P["query"];
  readonly tasks: readonly { readonly member: number; readonly task: P["task"] }[];
  /** For a round that only samples the work: later ones will take about this many times as long. */
  readonly sample?: number;
}

/** One member with its warm state. When the monitor interrupts, it replies at once and says so. */
export interface Subproblem<P extends Protocol> {
  solve(query: P["query"], task: P["task"], monitor: Monitor): P["reply"];
}

/** The code for one kind of subproblem. A remote host finds it by name: jobs carry data, never code. */
export interface SubproblemKind<P extends Protocol> {
  readonly name: string;
  create(shared: P["shared"], member: P["member"], workspace: Workspace): Subproblem<P>;
}

export interface Subproblems<P extends Protocol> {
  /** One reply for each task, in their order. */
  solve(round: Round<P>, monitor: Monitor): Promise<P["reply"][]>;
  close(): void | Promise<void>;
}

export type OpenSubproblems = <P extends Protocol>(
  kind: SubproblemKind<P>,
  data: SubproblemData<P>,
  backend: Backend,
) => Subproblems<P>;

/** Holds the warm state of the members that it has been asked about. */
export class SubproblemHost<P extends Protocol> {
  private readonly workspace: Workspace;
  private readonly members = new Map<number, Subproblem<P>>();

  constructor(
    private readonly kind: SubproblemKind<P>,
    private readonly data: SubproblemData<P>,
    backend: Backend,
  ) {
    this.workspace = new Workspace(backend, 1);
  }

  solve({ query, tasks }: Round<P>, monitor: Monitor): P["reply"][] {
    try {
      return tasks.map(({ member, task }) => {
        const reply = this.member(member).solve(query, task, monitor.nested());
        this.workspace.collect();
        return reply;
      });
    } catch (error) {
      throw this.workspace.explain(error);
    }
  }

  /** The same, with turns for timers and signals between the tasks. */
  async solveYielding({ query, tasks }: Round<P>, monitor: Monitor): Promise<P["reply"][]> {
    const replies: P["reply"][] = [];
    for (const task of tasks) {
      if (isYieldDue()) await yieldToEventLoop();
      replies.push(...this.solve({ query, tasks: [task] }, monitor));
    }
    return replies;
  }

  close(): void {
    this.workspace.close();
  }

  private member(at: number): Subproblem<P> {
    const member = this.members.get(at) ?? this.kind.create(this.data.shared, this.data.members[at], this.workspace);
    this.members.set(at, member);
    return member;
  }
}

/** Subproblems on the calling thread. */
export const openInProcess: OpenSubproblems = (kind, data, backend) => {
  const host = new SubproblemHost(kind, data, backend);
  return { solve: (round, monitor) => host.solveYielding(round, monitor), close: () => host.close() };
};
