import { type ChildProcess, fork } from "node:child_process";
import { join } from "node:path";
import type { Job, Run } from "./child";

/** Past the time limit, a solver has this long to stop by itself and to report, before its process is ended. */
const GRACE_SECONDS = 2;

/** Runs one solver in a child process, and starts another after a hang or a crash. */
export class Runner {
  private child: ChildProcess | undefined;

  constructor(
    private readonly solver: string,
    /** The copy of the project whose code the child runs. */
    private readonly root = join(import.meta.dirname, "../.."),
  ) {}

  async run(job: Job): Promise<Run> {
    const seconds = job.limits.timeLimit;
    const child = this.child ?? (await this.start());
    child.send(job);
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout | undefined;
      const finish = (run: Run): void => {
        clearTimeout(timer);
        child.removeAllListeners("message").removeAllListeners("exit");
        resolve(run);
      };
      const abandon = (status: Run["status"]): void => {
        this.close();
        finish({ status, seconds });
      };
      child.on("exit", () => abandon("crashed"));
      child.on("message", (message: Run | "solving") => {
        if (message === "solving") timer = setTimeout(abandon, 1000 * (seconds + GRACE_SECONDS), "time-limit");
        else finish(message);
      });
    });
  }

  close(): void {
    this.child?.kill("SIGKILL");
    this.child = undefined;
  }

  private start(): Promise<ChildProcess> {
    const child = fork(join(this.root, "bench/harness/child.ts"), [this.solver], {
      execArgv: ["--import", import.meta.resolve("tsx")],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    this.child = child;
    // A solver in an endless loop would not notice that its parent has gone.
    const kill = (): boolean => child.kill("SIGKILL");
    process.once("exit", kill);
    child.once("close", () => process.off("exit", kill));
    let complaint = "";
    child.stderr?.on("data", (text) => {
      complaint = (complaint + text).slice(-2000);
    });
    return new Promise((resolve, reject) => {
      child.once("close", () => reject(new Error(`${this.solver} did not start:\n${complaint}`)));
      child.once("message", () => resolve(child));
    });
  }
}
