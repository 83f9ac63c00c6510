// The TNTP format of the Transportation Networks for Research collection.

import type { FileContent } from "../../index";
import { checkKeys } from "../../input/values";
import { Cursor } from "../../io/text/cursor";
import { type Opener, openerOf } from "../common/files/reading";
import { checkNonnegative } from "../common/input/checks";
import { sum } from "../common/structures/lists";
import type { FlowDemand, FlowLink, FlowProblem } from "./problem";

type TntpName = "network" | "trips";

/** The time that a unit of a link's length, and of its toll, counts as. Unless given: what the file says, or 0. */
export interface CostFactors {
  readonly distanceFactor?: number;
  readonly tollFactor?: number;
}

type Network = Omit<FlowProblem, "demands">;

/** Maps from OpenStreetMap have node numbers of ten digits. */
const LARGEST_NODE = Number.MAX_SAFE_INTEGER;

/** Signs stay as fields of their own, since they are what shows that an entry is whole. */
const SYNTAX = { comment: /~.*|^\s*#.*/, separator: /\s+|([:;])/ };

/** The lines "<NAME> value" that open a file. */
function readMetadata(file: Cursor): Map<string, string> {
  const metadata = new Map<string, string>();
  while (file.peek()?.startsWith("<")) {
    const [, name, value] = /<([^>]*)>\s*(.*)/.exec(file.nextLine() ?? "") ?? file.fail('this tag lacks its ">"');
    metadata.set(name.trim().replace(/\s+/g, " ").toUpperCase(), value);
    file.rest();
  }
  return metadata;
}

/** The same network with its nodes counted from 0 without gaps, in the order of the file's numbers. */
function withoutGaps({ links, firstThroughNode = 0 }: Network): Network {
  const used = [...new Set(links.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
  const places = new Map(used.map((node, place) => [node, place]));
  return {
    nodes: used.length,
    links: links.map((link) => ({ ...link, from: places.get(link.from) ?? 0, to: places.get(link.to) ?? 0 })),
    firstThroughNode: used.filter((node) => node < firstThroughNode).length,
    nodeNumbers: used.map((node) => node + 1),
  };
}

function readNetwork(content: FileContent, { distanceFactor, tollFactor }: CostFactors): Network {
  const file = new Cursor(content, SYNTAX);
  const metadata = readMetadata(file);
  if (file.peek()?.toLowerCase() === "origin") file.fail("this is a table of trips, where a network is expected");
  const whole = (name: string, absent?: string, most?: number) =>
    file.toInteger(metadata.get(name) ?? absent, `<${name}>`, 0, most);
  const factor = (name: string) => file.toNumber(metadata.get(name) ?? "0", `<${name}>`);
  const [nodes, count] = [whole("NUMBER OF NODES"), whole("NUMBER OF LINKS")];
  const firstThroughNode = Math.max(0, whole("FIRST THRU NODE", "1", LARGEST_NODE) - 1);
  const [perLength, perToll] = [distanceFactor ?? factor("DISTANCE FACTOR"), tollFactor ?? factor("TOLL FACTOR")];

  const links: FlowLink[] = [];
  let width: number | undefined;
  while (file.nextLine() !== undefined) {
    const fields = file.rest().filter((field) => field !== ";");
    width ??= fields.length;
    if (fields.length < width) file.fail(`this link has ${fields.length} fields, but the first has ${width}`);
    const amount = (k: number, what: string, absent?: string) => {
      const value = file.toNumber(fields[k] ?? absent, what);
      return value >= 0 ? value : file.fail(`${what} must be 0 or more, but is ${value}`);
    };
    links.push({
      from: file.toInteger(fields[0], "the link's first node", 1, LARGEST_NODE) - 1,
      to: file.toInteger(fields[1], "the link's second node", 1, LARGEST_NODE) - 1,
      capacity: amount(2, "the capacity"),
      time: amount(4, "the free-flow time"),
      b: amount(5, "B"),
      power: amount(6, "the power"),
      toll: perLength * amount(3, "the length") + perToll * amount(8, "the toll", "0"),
    });
  }
  if (links.length !== count) file.fail(`the file has ${links.length} links, but <NUMBER OF LINKS> says ${count}`);
  const network = { nodes, links, firstThroughNode };
  if (links.every(({ from, to }) => from < nodes && to < nodes)) return network;
  const gapless = withoutGaps(network);
  if (gapless.nodes > nodes) file.fail(`the links join ${gapless.nodes} nodes, but <NUMBER OF NODES> says ${nodes}`);
  return gapless;
}

/** Half a unit in the last place that a number was written to. */
function roundingOf(text: string): number {
  const [, fraction = "", exponent = "0"] = /^[^.e]*(?:\.(\d*))?(?:e(.*))?/i.exec(text) ?? [];
  return 0.5 * 10 ** (Number(exponent) - fraction.length);
}

/** Reads a table of trips. Entries of zero are left out. */
function readTrips(content: FileContent, { nodes, nodeNumbers }: Network): FlowDemand[] {
  const file = new Cursor(content, SYNTAX);
  const metadata = readMetadata(file);
  const zones = file.toInteger(metadata.get("NUMBER OF ZONES"), "<NUMBER OF ZONES>", 1);
  if (zones > nodes && !nodeNumbers) file.fail(`the file has ${zones} zones, but the network has only ${nodes} nodes`);
  const stated = metadata.get("TOTAL OD FLOW");
  const lastZone = nodeNumbers ? LARGEST_NODE : zones;
  const places = nodeNumbers && new Map(nodeNumbers.map((number, place) => [number, place]));
  const nodeOf = (zone: number) =>
    places ? (places.get(zone) ?? file.fail(`zone ${zone} has trips, but no link in the network`)) : zone - 1;

  const demands: FlowDemand[] = [];
  let from: number | undefined;
  let variance = 0;
  while (!file.done) {
    const word = file.word("an entry");
    if (word.toLowerCase() === "origin") {
      from = file.integer("the origin", 1, lastZone);
      continue;
    }
    if (from === undefined) return file.fail('a line "Origin" must come before the first trips');
    const to = file.toInteger(word, "a destination", 1, lastZone);
    if (file.word('":"') !== ":") file.fail('":" must follow a destination');
    const text = file.word("the number of trips");
    const amount = file.toNumber(text, "the number of trips");
    if (file.peek() === ";") file.word('";"');
    else if (file.done && stated === undefined) file.fail('the last entry lacks its ";": is the file cut short?');
    if (amount < 0) file.fail(`the number of trips must be 0 or more, but is ${amount}`);
    if (amount > 0) demands.push({ from: nodeOf(from), to: nodeOf(to), amount });
    if (!Number.isInteger(amount)) variance += roundingOf(text) ** 2;
  }

  if (from === undefined) file.fail('the file has no line "Origin"');
  if (stated === undefined) return demands;
  const total = sum(demands, ({ amount }) => amount);
  const allowed = roundingOf(stated) + 3 * Math.sqrt(variance) + 1e-7 * total;
  if (Math.abs(total - file.toNumber(stated, "<TOTAL OD FLOW>")) > allowed) {
    file.fail(`the trips add up to ${total}, but <TOTAL OD FLOW> says ${stated}: is the file cut short?`);
  }
  return demands;
}

export function openFlow(open: Opener<TntpName>, factors: CostFactors): FlowProblem {
  const network = open("network", (content) => readNetwork(content, factors));
  return { ...network, demands: open("trips", (content) => readTrips(content, network)) };
}

/** Reads a flow problem from the contents of its two TNTP files. */
export function readFlow(files: Readonly<Record<TntpName, FileContent>>, factors: CostFactors = {}): FlowProblem {
  checkKeys("options", factors, ["distanceFactor", "tollFactor"]);
  for (const [name, factor = 0] of Object.entries(factors)) checkNonnegative(`options.${name}`, factor);
  return openFlow(openerOf(files, ["network", "trips"]), factors);
}
