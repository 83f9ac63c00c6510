import { Lp, Solution } from "../model/lp";
import { F64 } from "../platform";
import { DualProgram } from "./dual";
import { Face } from "./face";
import { Formulation } from "./formulation";
import { Interior } from "./interior";

export { formingWork } from "./forming-work";

export function createDual(primal: Lp): DualProgram {
  return new DualProgram(primal);
}

export function dualLp(dual: DualProgram): Lp {
  return dual.lp;
}

export function dualRestore(dual: DualProgram, solution: Solution, directions: bool): Solution {
  return dual.restore(solution, directions);
}

export function createFormulation(lp: Lp): Formulation {
  return new Formulation(lp);
}

export function formulationSeconds(formulation: Formulation): f64 {
  return formulation.iterationSeconds();
}

export function formulationIsAugmented(formulation: Formulation): bool {
  return formulation.choice.augmented !== null;
}

export function formulationBytes(formulation: Formulation): f64 {
  return formulation.bytes;
}

export function formulationLargestBytes(formulation: Formulation): f64 {
  return formulation.largestBytes;
}

export function createInterior(formulation: Formulation, factorFits: bool): Interior {
  return new Interior(formulation, factorFits);
}

export function interiorIterate(interior: Interior): void {
  interior.iterate();
}

export function interiorSeconds(interior: Interior, moreIterations: f64): f64 {
  return interior.seconds + moreIterations * interior.laterSeconds();
}

export function interiorLongestSeconds(interior: Interior): f64 {
  return interior.longestSeconds();
}

export function interiorConvergence(interior: Interior): F64 {
  return interior.convergence;
}

export function interiorNeedsFactor(interior: Interior): bool {
  return interior.needsFactor();
}

export function interiorSave(interior: Interior): void {
  interior.save();
}

export function interiorRollBack(interior: Interior, scale: f64): void {
  interior.rollBack(scale);
}

export function interiorSolution(interior: Interior): Solution {
  return interior.savedSolution();
}

export function interiorCertificates(interior: Interior): Solution {
  return interior.certificates();
}

export function createFace(formulation: Formulation): Face {
  return new Face(formulation);
}

export function faceCorrect(face: Face, solution: Solution): void {
  face.correct(solution);
}
