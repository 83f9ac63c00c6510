// The Kennington collection: large, sparse models of military airlift.
import { banded } from "../generators/banded";
import { planning, transport } from "../generators/sparse";
import { compare, type Settings } from "../harness/compare";
import { publicOr } from "../harness/instances";
import type { Table } from "../table";

export default function run(settings: Settings): Promise<Table[]> {
  const models = publicOr("kennington", {
    "planning 200 × 50": () => planning(200, 50),
    "transport 200 × 500": () => transport(200, 500),
    "banded 20,000": () => banded(20_000),
  });
  return compare(...models, settings);
}
