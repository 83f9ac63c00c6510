// The Netlib collection: small and middling models, many of them degenerate or badly scaled.
import { banded } from "../generators/banded";
import { planning, transport } from "../generators/sparse";
import { compare, type Settings } from "../harness/compare";
import { publicOr } from "../harness/instances";
import type { Table } from "../table";

export default function run(settings: Settings): Promise<Table[]> {
  const models = publicOr("netlib", {
    "planning 10 × 5": () => planning(10, 5),
    "planning 50 × 20": () => planning(50, 20),
    "transport 20 × 40": () => transport(20, 40),
    "transport 60 × 150": () => transport(60, 150),
    "banded 1,000": () => banded(1000),
  });
  return compare(...models, settings);
}
