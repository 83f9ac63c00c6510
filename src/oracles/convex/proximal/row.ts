// A row of the proximal subproblem: its data, and its part of the Newton iterate.

/** A "convex" row adds ½(a·d)² to the objective, and a "concave" one takes that away. */
export type RowKind = "inequality" | "equality" | "convex" | "concave";

export class Row {
  weight = 0;
  slack = 0;
  /** a·d */
  activity = 0;
  /** aᵀWa with every coordinate free. */
  square = 0;
  /** The product λ·s that the Newton step aims at, and that step. */
  target = 0;
  weightStep = 0;
  slackStep = 0;

  constructor(
    readonly kind: RowKind,
    /** The z that it bounds, or −1. */
    readonly group: number,
    public room: number,
    /** How closely an equality must hold. */
    public accuracy = 0,
  ) {}
}
