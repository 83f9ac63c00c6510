// Whether a function looks smooth, from the steps taken on it.
//
// Over a step s with the change of gradient y, a quadratic rises sᵀy/2 above its tangent, and any two of its steps
// have s₁ᵀy₂ = s₂ᵀy₁. A smooth function comes ever nearer to both as the steps shrink, and one with kinks does not.
import { inner, type Secant } from "./secants";

/** A step is smooth if it misses both equations by less than this share of its curvature. */
const SMOOTH = 0.06;
/** It is rough if it misses one by more than this. A step in between is evidence for neither. */
const ROUGH = 0.15;
/**
 * So many smooth steps in a row decide it. Each wrong verdict doubles that, and other steps add to it, since a longer
 * run has more chances of such a streak by luck.
 */
const FIRST_EVIDENCE = 3;
/** The verdict is withdrawn once this many recent steps are rough. */
const ROUGH_STEPS = 3;
/** The number of steps that count as recent. */
const WINDOW = 8;

export class Smoothness {
  isSmooth = false;
  private evidence = FIRST_EVIDENCE;
  private steps = 0;
  private otherSteps = 0;
  private errors: number[] = [];
  private last: Secant | undefined;

  /** Whether there have been too few steps to tell. */
  get isUndecided(): boolean {
    return this.steps < WINDOW && this.otherSteps < ROUGH_STEPS;
  }

  note(secant: Secant, aboveTangent: number): void {
    const { last } = this;
    const { step, change, curvature } = secant;
    this.last = secant;
    this.steps++;
    const asymmetry = last ? (inner(step, last.change) - inner(last.step, change)) / Math.sqrt(last.curvature) : 0;
    const error = Math.max(Math.abs(aboveTangent / curvature - 0.5), Math.abs(asymmetry) / (2 * Math.sqrt(curvature)));
    // A step along which the function is linear says nothing either way.
    if (Number.isNaN(error)) return;
    if (error > SMOOTH && !this.isSmooth) this.otherSteps++;
    const evidence = this.evidence + Math.floor(Math.log2(1 + this.otherSteps / 4));
    const errors = [...this.errors, error].slice(-Math.max(WINDOW, evidence));
    const turns = this.isSmooth
      ? errors.slice(-WINDOW).filter((each) => each > ROUGH).length >= ROUGH_STEPS
      : errors.length >= evidence && errors.slice(-evidence).every((each) => each <= SMOOTH);
    this.errors = turns ? [] : errors;
    if (turns && this.isSmooth) this.evidence *= 2;
    if (turns) this.isSmooth = !this.isSmooth;
  }
}
