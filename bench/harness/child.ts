// One solver in a process of its own: it warms up, then times the programs that the parent sends.
import { checkModel } from "../../src/check/model";
import type { Program } from "../../src/model/program";
import { basisPursuit } from "../generators/dense";
import { facilities, planning, transport } from "../generators/sparse";
import { type Claim, type Limits, SOLVERS } from "./solvers";

/** Every solver spends this long on the same small models, so that V8 has compiled its hot code. */
const WARM_UP_SECONDS = 1;
/** A quick solve is repeated, this often or for this long, and the fastest counts: noise only ever adds time. */
const MOST_REPEATS = 5;
const REPEAT_SECONDS = 1;

export interface Job {
  /** Time the first solve, however quick it is. */
  readonly once?: boolean;
  readonly program: Program;
  readonly limits: Limits;
}

export interface Run extends Omit<Claim, "status"> {
  readonly status: Claim["status"] | "crashed";
  readonly seconds: number;
  /** How far the process's peak memory has risen since the warm-up. */
  readonly bytes?: number;
}

const solver = await SOLVERS[process.argv[2]]();
const now = (): number => performance.now() / 1000;
const send = (message: Run | "ready" | "solving"): Promise<unknown> =>
  new Promise((sent) => process.send?.(message, sent));

function warmUp(): void {
  const models = [planning(12, 6), transport(15, 30), basisPursuit(30, 120), facilities(4, 10)];
  const programs = models.map((model) => checkModel(model).program);
  for (const end = now() + WARM_UP_SECONDS; now() < end; ) {
    for (const program of programs) {
      const attempt = solver(program, { timeLimit: WARM_UP_SECONDS });
      attempt.solve();
      attempt.claim();
    }
  }
}

async function measure({ program, limits, once }: Job): Promise<Claim & { seconds: number }> {
  let seconds = Infinity;
  for (let repeats = 1, spent = 0; ; repeats++) {
    const attempt = solver(program, limits);
    if (repeats === 1) await send("solving");
    const started = now();
    attempt.solve();
    const elapsed = now() - started;
    const claim = attempt.claim();
    seconds = Math.min(seconds, claim.seconds ?? elapsed);
    spent += elapsed;
    if (once || repeats === MOST_REPEATS || spent > REPEAT_SECONDS) return { ...claim, seconds };
  }
}

warmUp();
const restingBytes = process.memoryUsage.rss();
process.on("message", async (job: Job) => {
  const run = await measure(job);
  await send({ ...run, bytes: 1024 * process.resourceUsage().maxRSS - restingBytes });
});
await send("ready");
