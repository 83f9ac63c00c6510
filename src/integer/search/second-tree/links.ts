// The two places where the second tree can run: on the calling thread, in turns with the first, or on a worker.
import { Halt } from "../../../coroutine/run";
import type { Backend } from "../../../input/options";
import { withWorkspace } from "../../../kernel/workspace";
import { Monitor } from "../../../monitor/monitor";
import { Channel, type ChannelEnd, createChannel, hasChannels, NAP_MILLISECONDS } from "../../../parallel/channel";
import { programAtHand } from "../../../parallel/program-at-hand";
import { Thread } from "../../../parallel/thread";
import type { SearchState } from "../../state";
import type { Letter, Link } from "./mail";
import { type Opening, SecondTree } from "./second";
import type { News } from "./sharing";

/** A worker is given up after this long a silence: before its first letter, when that costs nothing, and after it. */
const SILENT_MILLISECONDS = { starting: 3000, running: 60_000 };

/** The first tree's link. */
export interface ClosableLink extends Link<News> {
  close(): void;
}

export interface SecondTreeJob {
  readonly opening: Opening;
  readonly backend: Backend;
  readonly end: ChannelEnd;
}

/** The second tree works only while the first waits for a letter. */
class LocalLink implements ClosableLink {
  private readonly inbox: Letter<News>[] = [];
  private readonly outbox: Letter<News>[] = [];
  private readonly second: SecondTree;

  constructor(
    opening: Opening,
    private readonly state: SearchState,
  ) {
    const { workspace, monitor } = state;
    const link: Link<News> = { send: (letter) => this.inbox.push(letter), receive: () => this.outbox.shift() };
    this.second = new SecondTree(opening, workspace, monitor.nested(), link);
  }

  send(letter: Letter<News>): void {
    this.outbox.push(letter);
  }

  receive(waits: boolean): Letter<News> | undefined {
    if (waits && this.inbox.length === 0) {
      this.state.checkpoint();
      this.second.step();
    }
    return this.inbox.shift();
  }

  close(): void {
    this.second.release();
  }
}

/** If the worker never writes, a local second tree takes its place and its letters, so the search is still the same. */
class WorkerLink implements ClosableLink {
  private readonly channel: Channel<Letter<News>>;
  private readonly thread = takeWorker();
  /** All that has been sent, until the worker has answered. */
  private unanswered: Letter<News>[] | undefined = [];
  private substitute: LocalLink | undefined;
  private isSilent = false;

  constructor(
    private readonly opening: Opening,
    private readonly state: SearchState,
  ) {
    const [own, end] = createChannel();
    this.channel = new Channel(own);
    this.thread.send({ opening, backend: state.workspace.backend, end }, [end.port]);
  }

  send(letter: Letter<News>): void {
    this.unanswered?.push(letter);
    (this.substitute ?? this.channel).send(letter);
  }

  receive(waits: boolean): Letter<News> | undefined {
    if (this.substitute) return this.substitute.receive(waits);
    const { unanswered } = this;
    // Naps are counted, not timed, so that a machine that was suspended does not give its worker up.
    let naps = SILENT_MILLISECONDS[unanswered ? "starting" : "running"] / NAP_MILLISECONDS;
    const letter = this.channel.receive(() => {
      if (waits) this.state.checkpoint();
      return waits && naps-- > 0 && this.thread.isAlive;
    });
    if (letter) this.unanswered = undefined;
    if (letter || !waits) return letter;
    this.isSilent = true;
    if (!unanswered || !this.opening.isDeterministic) return undefined;
    this.substitute = new LocalLink(this.opening, this.state);
    this.unanswered = undefined;
    for (const each of unanswered) this.substitute.send(each);
    return this.substitute.receive(waits);
  }

  close(): void {
    this.channel.close();
    this.substitute?.close();
    if (this.isSilent) this.thread.terminate();
    else this.thread.release();
  }
}

/** Whether a second tree would run on a worker. */
function hasWorker({ workspace }: SearchState): boolean {
  return workspace.threads > 1 && hasChannels() && programAtHand() !== undefined;
}

/** Whether the trees would not wait for each other. On one thread they must take turns, and only counted work says when. */
export function runsFreely(state: SearchState): boolean {
  return state.settings.deterministic === false && hasWorker(state);
}

/** A worker's failure shows as a closed channel or as silence, since no event arrives during a search. */
function takeWorker(): Thread<SecondTreeJob, never> {
  return Thread.take(programAtHand() as string, () => {});
}

/** Has a worker start, so that the search need not wait for that later. */
export function prepareWorker(state: SearchState): void {
  if (hasWorker(state)) takeWorker().release();
}

export function linkToSecondTree(opening: Opening, state: SearchState): ClosableLink {
  return hasWorker(state) ? new WorkerLink(opening, state) : new LocalLink(opening, state);
}

/** The worker's side. It returns once the first tree has closed the channel. */
export function serveSecondTree({ opening, backend, end }: SecondTreeJob): void {
  const channel = new Channel<Letter<News>>(end);
  const link: Link<News> = { send: (letter) => channel.send(letter), receive: (waits) => channel.receive(() => waits) };
  const monitor = new Monitor({
    signal: {
      get aborted() {
        return channel.isClosed;
      },
    },
  });
  try {
    withWorkspace(
      backend,
      (workspace) => {
        const second = new SecondTree(opening, workspace, monitor, link);
        while (second.step());
      },
      1,
    );
  } catch (error) {
    if (!(error instanceof Halt)) throw error;
  } finally {
    channel.close();
  }
}
