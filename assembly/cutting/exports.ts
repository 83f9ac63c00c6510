import { Matrix } from "../model/matrix";
import { F64, I32, U8 } from "../platform";
import { Centring } from "./centring";
import { Dikin } from "./dikin";
import { Gram } from "./gram";
import { Iterate } from "./iterate";

export function createIterate(): Iterate {
  return new Iterate();
}

export function iterateB(iterate: Iterate): F64 {
  return iterate.model.b;
}

export function iterateC(iterate: Iterate): F64 {
  return iterate.model.c;
}

export function iterateX(iterate: Iterate): F64 {
  return iterate.point.x;
}

export function iterateY(iterate: Iterate): F64 {
  return iterate.point.y;
}

export function iterateS(iterate: Iterate): F64 {
  return iterate.point.s;
}

export function iterateShift(iterate: Iterate): F64 {
  return iterate.shift.dual;
}

export function iterateKeep(iterate: Iterate): U8 {
  return iterate.keep;
}

export function iterateLevel(iterate: Iterate): f64 {
  return iterate.w;
}

export function iterateScaleLevel(iterate: Iterate, level: f64, primalShift: f64, dualShift: f64): void {
  iterate.scaleLevel(level, primalShift, dualShift);
}

export function iterateSetAccuracy(iterate: Iterate, accuracy: f64): void {
  iterate.newton.accuracy = accuracy;
}

export function iterateEmbed(iterate: Iterate): void {
  iterate.embed();
}

export function iterateUpload(iterate: Iterate, count: i32, nonzeros: i32): Matrix {
  iterate.upload(count, nonzeros);
  return iterate.uploaded;
}

export function iterateAppendColumns(iterate: Iterate): void {
  iterate.appendColumns();
}

export function iterateAppendRows(iterate: Iterate): void {
  iterate.appendRows();
}

export function iterateRemoveColumns(iterate: Iterate): void {
  iterate.removeColumns();
}

export function createCentring(iterate: Iterate): Centring {
  return new Centring(iterate);
}

export function iterateStepSeconds(iterate: Iterate): f64 {
  return 1e-9 * iterate.system.stepTime;
}

export function centringStep(centring: Centring, correctors: i32): void {
  centring.step(correctors);
}

export function centringPrimalStep(centring: Centring): f64 {
  return centring.primalStep;
}

export function centringSpread(centring: Centring): f64 {
  return centring.spread;
}

export function centringDualResidual(centring: Centring): f64 {
  return centring.dualResidual;
}

export function createDikin(iterate: Iterate): Dikin {
  return new Dikin(iterate);
}

/** aᵀM⁻¹a for the uploaded columns, or for those held. */
export function dikinNorms(dikin: Dikin, uploaded: bool): F64 {
  dikin.measure(uploaded ? dikin.iterate.uploaded : dikin.iterate.system.matrix);
  return dikin.norms;
}

export function dikinTangent(dikin: Dikin): F64 {
  return dikin.tangent();
}

export function dikinRestart(dikin: Dikin, beta: f64, refactor: bool): f64 {
  return dikin.restart(beta, refactor);
}

export function createGram(dimension: i32): Gram {
  return new Gram(dimension);
}

export function gramVector(gram: Gram): F64 {
  return gram.vector;
}

export function gramValues(gram: Gram): F64 {
  return gram.block.x;
}

export function gramDiagonal(gram: Gram): F64 {
  return gram.diagonal;
}

export function gramGroups(gram: Gram): I32 {
  return gram.group;
}

export function gramSide(gram: Gram): F64 {
  return gram.side;
}

export function gramReserve(gram: Gram, count: i32): void {
  gram.reserve(count);
}

export function gramAppend(gram: Gram): void {
  gram.append();
}

export function gramCombine(gram: Gram): void {
  gram.combine();
}

export function gramProject(gram: Gram): void {
  gram.project();
}

export function gramReweigh(gram: Gram): void {
  gram.reweigh();
}

export function gramSolve(gram: Gram): void {
  gram.solve();
}

export function gramBlend(gram: Gram, i: i32, j: i32, share: f64): void {
  gram.blend(i, j, share);
}

export function gramRemove(gram: Gram, j: i32): void {
  gram.remove(j);
}

export function gramFactor(gram: Gram, sigma: f64, groups: i32): f64 {
  return gram.factor(sigma, groups);
}
