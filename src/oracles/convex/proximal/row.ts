// A row a of the proximal master, with its part of the Newton iterate. newton.ts defines the symbols.

/** A "convex" row adds ½(a·d)² to the objective, and a "concave" one takes that away. */
export type RowKind = "inequality" | "equality" | "convex" | "concave";

export class Row {
  weight = 0;
  slack = 0;
  /** a·d */
  activity = 0;
  /** Σ shapeⱼ·aⱼ², over all coordinates. */
  square = 0;
  /** The product λ·s that the Newton step aims at, and that step. */
  target = 0;
  weightStep = 0;
  slackStep = 0;

  constructor(
    readonly kind: RowKind,
    /** The z that it bounds, or −1. */
    readonly group: number,
    /** Its slack at the stability centre, where d and z are 0. */
    public centreSlack: number,
    /** How closely an equality must hold. */
    public accuracy = 0,
  ) {}
}
