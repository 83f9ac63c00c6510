import { F64, I32 } from "../platform";
import { NetworkSimplex } from "./simplex";

export function networkCreate(tail: I32, head: I32, capacity: F64, supply: F64): NetworkSimplex {
  return new NetworkSimplex(tail, head, capacity, supply);
}

export function networkCost(network: NetworkSimplex): F64 {
  return network.cost;
}

export function networkFlow(network: NetworkSimplex): F64 {
  return network.flow;
}

export function networkPotential(network: NetworkSimplex): F64 {
  return network.tree.potential;
}

export function networkPivots(network: NetworkSimplex): i32 {
  return network.pivots;
}

export function networkRestart(network: NetworkSimplex): void {
  network.restart();
}

export function networkRun(network: NetworkSimplex, pivots: i32): i32 {
  return network.run(pivots);
}
