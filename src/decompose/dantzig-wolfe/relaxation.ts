// Dantzig-Wolfe decomposition within one region. The master mixes proposals, which are points and rays of the blocks,
// so as to meet the coupling rows. It is solved by the column generation of src/oracles/columns/, and this file is its
// pricer:
//
// 1. Solve each family of identical blocks with the master's prices on the coupling rows. Families that have long had
//    nothing new to propose are skipped in most calls.
// 2. Offer their best points to the master as columns.
// 3. If every family was solved, their values add up to a bound, the Lagrangian one.
//
// Dantzig and Wolfe, "Decomposition principle for linear programs" (1960).

import { driveLoop, type Run } from "../../coroutine/run";
import type { Method } from "../../input/options";
import type { Status } from "../../model/answer";
import { randomStream } from "../../numeric/random";
import { type ColumnAnswer, columnLoop } from "../../oracles/columns/loop";
import type { Priced, PriceQuery } from "../../oracles/columns/pricing";
import { noAnswer } from "../../proof/judge";
import type { BlockReply } from "../blocks/subproblem";
import { BlockMaster, type Column } from "./master";
import { type Grouping, lagrangianValue, type Pricer, shortfall } from "./pricing";

/** A family that has had nothing new to propose in this many calls is idle. */
const IDLE_AFTER = 3;
/** One call in this many asks the idle families too, which keeps the bound moving. */
const FULL_EVERY = 3;
/** How far prices are perturbed to find other optimal vertices, as a share of the typical price. */
const PERTURBATION = 1e-5;

export interface RelaxationSettings {
  readonly method?: Method | undefined;
  /** Says whether a bound is all that the caller needs to know. */
  readonly suffices?: (bound: number) => boolean;
  /** Says whether to leave the master after so many calls, without an answer and as "iteration-limit". */
  readonly leaves?: (calls: number) => boolean;
}

export class BlockRelaxation {
  readonly master: BlockMaster;
  /** The best Lagrangian bound, and the prices on the coupling rows that proved it. Infinity for an empty block. */
  bound = -Infinity;
  prices: Float64Array;
  /** A block without a point, and its reply. */
  empty: { readonly block: number; readonly reply: BlockReply } | undefined;
  /** By how much every point misses some coupling row, as the blocks proved it for the master's last certificate. */
  shortfall = 0;
  private failure: Status | undefined;
  /** For each family, the calls since it last proposed something new. */
  private readonly idleCalls: Int32Array;
  private partialCalls = 0;

  private readonly random = randomStream(1);

  /** `prices` are a first guess. */
  constructor(
    private readonly pricer: Pricer,
    private readonly grouping: Grouping,
    private readonly run: Run,
    prices: Float64Array = new Float64Array(grouping.border.matrix.rows),
  ) {
    this.master = new BlockMaster(pricer, grouping);
    this.idleCalls = new Int32Array(grouping.families.length);
    this.prices = prices;
  }

  /** "aborted" also when the bound suffices. May be called again, and then starts from all columns found. */
  async solve({ method, suffices, leaves }: RelaxationSettings = {}): Promise<ColumnAnswer<Column>> {
    const { run } = this;
    const ended = (): boolean => this.failure !== undefined || suffices?.(this.bound) === true;
    // A first round gives each family a point, and the master its scale.
    run.monitor.oracleCalls++;
    const first = await this.price({ y: this.prices, farkas: false, needsBound: true }, false);
    run.monitor.columnsGenerated += first.columns.length;
    if (ended()) return { ...noAnswer(this.failure ?? "aborted", "simplex"), columns: [] };
    let calls = 1;
    const left: ColumnAnswer<Column> = { ...noAnswer("iteration-limit", "interior"), columns: [] };
    const answer = await driveLoop(columnLoop(this.master.program(), run, method), async (query) => {
      const priced = await this.price(query, method === "simplex");
      // A loop that is stopped in the usual way would first look for its best vertex.
      if (!ended() && leaves?.(++calls)) throw left;
      return ended() ? undefined : priced;
    }).catch((thrown) => {
      if (thrown !== left) throw thrown;
      return left;
    });
    if (answer.fault) {
      // The blocks' bound lies above a point of the master, so one of them is wrong.
      this.bound = -Infinity;
      return { ...answer, status: "numerical-trouble", bound: -Infinity };
    }
    return this.failure ? { ...answer, status: this.failure } : answer;
  }

  /** One call of the oracle, outside any master. Says whether every block answered. */
  async priceAt(y: Float64Array, farkas: boolean): Promise<boolean> {
    this.run.monitor.oracleCalls++;
    this.run.monitor.columnsGenerated += (await this.price({ y, farkas, needsBound: true }, false)).columns.length;
    return this.failure === undefined;
  }

  /** One call of the oracle. At a vertex of the master, the convexity rows' duals say which points are of use. */
  private async price({ y, farkas, needsBound }: PriceQuery, atVertex: boolean): Promise<Priced<Column>> {
    const { pricer, master, grouping, idleCalls } = this;
    const prices = y.slice(0, master.couplingRows);
    const query = {
      prices,
      farkas,
      tilted: needsBound && !farkas && this.needsTies(prices) ? this.perturb(prices) : undefined,
    };
    const columns: Column[] = [];
    const replies: BlockReply[] = [];
    const ask = async (which: readonly number[]): Promise<void> => {
      const families = which.map((family) => grouping.families[family]);
      const cutoffs = atVertex ? which.map((family) => y[master.couplingRows + family]) : undefined;
      (await pricer.price(families, query, this.run.monitor, cutoffs)).forEach((reply, k) => {
        const family = which[k];
        replies[family] = reply;
        idleCalls[family] = master.offer(family, reply.proposals, columns) > 0 ? 0 : idleCalls[family] + 1;
        this.noteFailure(family, reply);
      });
    };

    const full = farkas || needsBound || ++this.partialCalls % FULL_EVERY === 0;
    const busy: number[] = [];
    const idle: number[] = [];
    idleCalls.forEach((calls, family) => void (full || calls < IDLE_AFTER ? busy : idle).push(family));
    await ask(busy);
    if (idle.length > 0) {
      if (columns.length > 0 || this.failure) return { columns, partial: true };
      await ask(idle);
    }
    if (farkas) this.shortfall = shortfall(grouping, prices, replies);
    if (farkas || this.empty) return { columns };
    const bound = lagrangianValue(grouping, prices, replies);
    if (bound > this.bound) [this.bound, this.prices] = [bound, prices];
    return bound > -Infinity ? { columns, bound } : { columns };
  }

  /** Takes note of a block that has failed, or has no point. */
  private noteFailure(family: number, reply: BlockReply): void {
    if (reply.status === "optimal" || reply.status === "unbounded") return;
    this.failure ??= reply.status;
    if (reply.status !== "infeasible") return;
    this.failure = reply.status;
    this.bound = Infinity;
    this.empty = { block: this.grouping.families[family].blocks[0], reply };
  }

  /**
   * Near the optimum blocks have ties, and the master needs the tied vertices. While most blocks still propose new
   * points unasked, more columns would only slow it.
   */
  private needsTies(prices: Float64Array): boolean {
    const { idleCalls, pricer } = this;
    const repeating = idleCalls.reduce((count, calls) => count + Math.sign(calls), 0);
    return (
      2 * repeating > idleCalls.length && !pricer.decomposition.program.integer && prices.some((price) => price !== 0)
    );
  }

  /** Prices that break ties in other ways, and are too close to these to do much else. */
  private perturb(prices: Float64Array): Float64Array {
    const typical = prices.reduce((sum, price) => sum + Math.abs(price), 0) / prices.length;
    return prices.map((price) => price + PERTURBATION * typical * (2 * this.random() - 1));
  }
}
