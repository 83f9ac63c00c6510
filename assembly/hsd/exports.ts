import { Lp, Solution } from "../model/lp";
import { F64 } from "../platform";
import { Formulation } from "./formulation";
import { Interior } from "./interior";

export { dualFormingRatio } from "./formulation";

export function createFormulation(lp: Lp, throughDual: bool): Formulation {
  return new Formulation(lp, throughDual);
}

export function formulationSeconds(formulation: Formulation): f64 {
  return formulation.iterationSeconds();
}

export function formulationBytes(formulation: Formulation): f64 {
  return formulation.plan.bytes;
}

export function formulationLargestBytes(formulation: Formulation): f64 {
  return formulation.plan.largestBytes;
}

export function createInterior(formulation: Formulation): Interior {
  return new Interior(formulation);
}

export function interiorIterate(interior: Interior): void {
  interior.iterate();
}

export function interiorGauges(interior: Interior): F64 {
  return interior.gauges;
}

export function interiorSave(interior: Interior): void {
  interior.save();
}

export function interiorRetreat(interior: Interior, caution: f64): void {
  interior.retreat(caution);
}

export function interiorSolution(interior: Interior): Solution {
  return interior.savedSolution();
}

export function interiorCertificates(interior: Interior): Solution {
  return interior.certificates();
}
