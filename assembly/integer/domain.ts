import { Lp } from "../model/lp";
import { Matrix } from "../model/matrix";
import { F64, newF64, U8 } from "../platform";
import { Nogoods } from "./nogoods";
import { OBJECTIVE, objectiveTerms, Sides, withSides } from "./sides";
import { DECIDED, Trail } from "./trail";

/**
 * Two rows can push a bound along one unit at a time. So a propagation stops deducing after this many changes for each
 * column.
 */
const CHANGES_PER_COLUMN: i32 = 4;
/** It may make this many more, which a small model needs. */
const SPARE_CHANGES: i32 = 200;

/** The bounds at the present node, with their propagation through the rows, the objective and the nogoods. */
export class Domain extends Trail {
  matrix: Matrix;
  sides!: Sides;
  nogoods!: Nogoods;

  constructor(lp: Lp, integer: U8) {
    super(lp, integer);
    const noCutoff = newF64(1);
    noCutoff[OBJECTIVE] = Infinity;
    this.matrix = lp.matrix;
    this.sides = withSides(this, objectiveTerms(lp.cost), noCutoff, lp.matrix.transposed(), lp.rowMin, lp.rowMax);
    this.nogoods = new Nogoods(this);
  }

  /** Commits, and from now on propagates these rows too, which are the columns of `byRow`. */
  addRows(byRow: Matrix, min: F64, max: F64): void {
    this.commit();
    this.sides = withSides(this, this.sides.terms, this.sides.limit, byRow, min, max);
  }

  /** Makes the present bounds final. */
  commit(): void {
    this.sides.catchUp();
    this.clear();
    this.sides.reset();
    this.nogoods.visited = 0;
  }

  /** Decides to move a bound, unless that would loosen it. */
  tighten(boundIndex: i32, value: f64): void {
    this.raise(boundIndex, (boundIndex & 1) !== 0 ? -value : value, DECIDED);
  }

  /** Draws the consequences of all changes so far. False if no point is left. */
  propagate(): bool {
    const sides = this.sides;
    const nogoods = this.nogoods;
    const longestTrail = this.mark + CHANGES_PER_COLUMN * this.cols + SPARE_CHANGES;
    // The cutoff may have fallen at a node that has since been undone.
    if (sides.limit[OBJECTIVE] < Infinity) sides.enqueue(OBJECTIVE);
    nogoods.applyUnwatched();
    do nogoods.catchUp();
    while (sides.step(this.mark < longestTrail));
    return !this.infeasible;
  }

  /** Returns to an earlier, feasible, length of the trail. */
  undo(mark: i32): void {
    this.sides.rewind(mark);
    while (this.mark > mark) this.pop();
    if (this.nogoods.visited > mark) this.nogoods.visited = mark;
    this.infeasible = false;
  }
}
