// Local search for a plan with one roll fewer.
//
// The emptiest roll's pieces go into the others, which may then be overfull. Each step takes an overfull roll, and
// swaps a few of its pieces for a few of another roll's, so that the weighted sum of the excesses falls most.
// Where no swap helps, that roll's weight rises, until it pays to pass the excess on (guided local search).
import { randomStream } from "../../numeric/random";
import { range, sum } from "../common/structures/lists";
import { type CuttingOrder, type Lot, piecesOf } from "./order";

/** A roll with many pieces offers only this many of them at a time. It has enough sums anyway. */
const MOST_OFFERED = 8;
/** From this many pieces on, a roll offers up to three. With fewer, that would mostly exchange whole rolls. */
const MANY_PIECES = 5;
/** A roll's weight grows by this factor each time that no swap helps it. */
const GROWTH = 1.3;
/** The weights start afresh at this size, before they could overflow. */
const HEAVIEST = 1e100;
/** Swaps between looks at the clock. */
const SLICE = 1e6;

/** Some of a roll's pieces: a bit for each of their places, and their total size. */
interface Offer {
  readonly places: number;
  readonly size: number;
}

class Roll {
  load = 0;
  weight = 1;
  /** Each way to give up a few pieces or none, by rising size. */
  offers: Offer[] = [];

  /** `pieces` are numbers of sizes. */
  constructor(
    public pieces: number[],
    private readonly sizes: Float64Array,
  ) {
    this.update();
  }

  piecesIn({ places }: Offer): number[] {
    return this.pieces.slice(0, MOST_OFFERED).filter((_, p) => (places >> p) & 1);
  }

  trade({ places }: Offer, taken: readonly number[]): void {
    this.pieces = [...this.pieces.filter((_, p) => p >= MOST_OFFERED || !((places >> p) & 1)), ...taken];
    this.update();
  }

  private update(): void {
    const { pieces, sizes } = this;
    const offered = Math.min(pieces.length, MOST_OFFERED);
    const extend = (places: number, size: number, from: number, more: number): void => {
      this.offers.push({ places, size });
      for (let p = from; p < offered && more > 0; p++)
        extend(places | (1 << p), size + sizes[pieces[p]], p + 1, more - 1);
    };
    this.load = sum(pieces, (k) => sizes[k]);
    this.offers = [];
    extend(0, 0, 0, pieces.length >= MANY_PIECES ? 3 : 2);
    this.offers.sort((a, b) => a.size - b.size);
  }
}

export class Repacker {
  private rolls: Roll[];
  private readonly random = randomStream(1);
  private work = 0;

  /** Every roll of the plan is listed, so it must not have millions. */
  constructor(
    private readonly order: CuttingOrder,
    plan: readonly Lot[],
  ) {
    this.rolls = plan.flatMap(({ pieces: { index, value }, rolls }) =>
      range(rolls).map(
        () =>
          new Roll(
            index.flatMap((k, p) => new Array<number>(value[p]).fill(k)),
            order.sizes,
          ),
      ),
    );
  }

  /** A plan with one roll fewer than the last, unless this many swaps in all have been weighed first, or `stop` says so. */
  next(mostWork: number, stop: () => unknown): Lot[] | undefined {
    const { capacity } = this.order;
    const isOverfull = ({ load }: Roll) => load > capacity;
    if (!this.rolls.some(isOverfull)) this.removeRoll();
    for (let look = this.work + SLICE; ; ) {
      const overfull = this.rolls.filter(isOverfull);
      if (overfull.length === 0) break;
      if (this.work >= mostWork || (this.work >= look && stop())) return undefined;
      if (this.work >= look) look += SLICE;
      this.relieve(overfull[Math.floor(this.random() * overfull.length)]);
    }
    return this.rolls.flatMap(({ pieces }) => (pieces.length > 0 ? { pieces: piecesOf(pieces), rolls: 1 } : []));
  }

  private removeRoll(): void {
    const emptiest = () => this.rolls.reduce((a, b) => (a.load <= b.load ? a : b));
    const gone = emptiest();
    this.rolls = this.rolls.filter((roll) => roll !== gone);
    for (const roll of this.rolls) roll.weight = 1;
    for (const piece of gone.pieces) {
      const roll = emptiest();
      roll.trade(roll.offers[0], [piece]);
      this.work += this.rolls.length;
    }
  }

  private relieve(roll: Roll): void {
    const { rolls } = this;
    const { capacity } = this.order;
    const excess = roll.load - capacity;
    let [most, partner, given, taken] = [0, roll, 0, 0];
    for (const other of rolls) {
      const room = capacity - other.load;
      this.work++;
      // Each unit that moves gains one weight until the excess is gone, and costs the other once the room is used.
      const isLighter = other.weight < roll.weight;
      if (other === roll || (room <= 0 && !isLighter)) continue;
      const ideal = isLighter ? excess : Math.min(excess, room);
      const { offers } = other;
      let below = 0;
      for (let p = 1; p < roll.offers.length; p++) {
        // The gain is concave in the size moved, so the best swap is one of the two nearest to the ideal.
        const { size } = roll.offers[p];
        while (below + 1 < offers.length && size - offers[below + 1].size >= ideal) below++;
        for (let q = below; q <= below + 1 && q < offers.length; q++) {
          const moved = size - offers[q].size;
          const gain = roll.weight * Math.min(moved, excess) - other.weight * Math.max(0, moved - Math.max(0, room));
          if (moved > 0 && gain > most) [most, partner, given, taken] = [gain, other, p, q];
        }
      }
      this.work += roll.offers.length + offers.length;
    }
    if (partner === roll) {
      roll.weight *= GROWTH;
      if (roll.weight > HEAVIEST) for (const each of rolls) each.weight = 1;
      return;
    }
    const [own, theirs] = [roll.offers[given], partner.offers[taken]];
    const [leaving, coming] = [roll.piecesIn(own), partner.piecesIn(theirs)];
    roll.trade(own, coming);
    partner.trade(theirs, leaving);
  }
}
