// Messages between two searches, delivered by counted work and not by the clock, so that what each search does is the
// same whether they take turns on one thread or run side by side. This is conservative discrete-event simulation
// (Chandy and Misra, 1979), with counted work for time:
//
// 1. Each search stamps its letters with its own time, and writes at least once in every short interval. In the middle
//    of a step it has no news, and sends an empty letter.
// 2. At time t it reads exactly the letters stamped up to t − delay. To know that it has them all, it waits for the
//    first letter with a later stamp.
//
// So neither gets further ahead of the other than the delay, and within the delay neither waits. They cannot both be
// waiting, as each has sent its own time first.

/** The interval between letters: this much work, and this share of the time so far. A letter takes some 30 µs. */
const INTERVAL_WORK = 1e6;
const INTERVAL_SHARE = 0.002;
/** The delay, in intervals. A longer one absorbs more of the difference between counted and real time, but makes news staler. */
const DELAY_INTERVALS = 16;

export interface Letter<News> {
  readonly time: number;
  readonly news?: News;
}

/** The way to the other search. */
export interface Link<News> {
  send(letter: Letter<News>): void;
  /** The next letter. Undefined if none has come and `waits` is false, or if none will ever come. */
  receive(waits: boolean): Letter<News> | undefined;
}

export function intervalAt(time: number): number {
  return INTERVAL_WORK + INTERVAL_SHARE * time;
}

export class Mail<News> {
  /** Whether a letter that was needed will never come. */
  isBroken = false;
  private writtenAt = -Infinity;
  private newsAt = -Infinity;
  /** A letter that has come, but is not due yet. */
  private held: Letter<News> | undefined;

  constructor(
    private readonly link: Link<News>,
    /** If not, a letter is read as soon as it has come, and only a search with nothing to do waits for one. */
    private readonly isDeterministic: boolean,
  ) {}

  /** Whether an interval has passed since the last news was written. */
  isDue(time: number): boolean {
    return time >= this.newsAt + intervalAt(Math.max(this.newsAt, 0));
  }

  /** In the middle of a step: lets the other search know that this time has been reached. */
  tick(time: number): void {
    if (time >= this.writtenAt + intervalAt(time)) this.send({ time });
  }

  write(time: number, news: News): void {
    this.newsAt = time;
    this.send({ time, news });
  }

  /** The news that is due. Call it only at a time that has been written. */
  read(time: number, isIdle: boolean): News[] {
    const last = this.isDeterministic ? time - DELAY_INTERVALS * intervalAt(time) : Infinity;
    const due: News[] = [];
    for (let waits = this.isDeterministic || isIdle; ; waits = this.isDeterministic) {
      this.held ??= this.link.receive(waits);
      this.isBroken ||= waits && !this.held;
      if (!this.held || this.held.time > last) return due;
      if (this.held.news) due.push(this.held.news);
      this.held = undefined;
    }
  }

  private send(letter: Letter<News>): void {
    this.writtenAt = letter.time;
    this.link.send(letter);
  }
}
