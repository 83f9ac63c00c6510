// A solution file is a result as JSON, with a format version. JSON has no infinities, so they are written as strings.

import { InputError } from "../input/errors";
import { INTEGER_GAP } from "../input/options";
import { checkBoolean, checkChoice, checkObject, describe, refuse } from "../input/values";
import { BASIS_STATUSES, STATUSES } from "../model/answer";
import type { Basis, Summary } from "../result/result";
import type { Claims, PointClaims } from "../verify/verify";
import { FileError } from "./file-error";
import { decodeText, type FileContent } from "./text/decode";

const FORMAT = "dikin-solution";
const VERSION = 1;

/** A replacer for `JSON.stringify` that writes typed arrays as arrays. */
export function plainArrays(_key: string, value: unknown): unknown {
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
}

function encode(key: string, value: unknown): unknown {
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : plainArrays(key, value);
}

/** The text of a solution file, with one field of the result to a line. */
export function writeSolution(result: Summary | Claims): string {
  checkObject("The result", result);
  checkChoice("result.status", result.status, STATUSES);
  // `byName` only repeats other fields.
  const own = Object.keys(result).flatMap((key) => (key === "byName" ? [] : [[key, Reflect.get(result, key)]]));
  const fields = [["format", FORMAT], ["version", VERSION], ...own]
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `  ${JSON.stringify(key)}: ${JSON.stringify(value, encode)}`);
  return `{\n${fields.join(",\n")}\n}\n`;
}

function number(place: string, value: unknown): number {
  const valid = typeof value === "number" || value === "Infinity" || value === "-Infinity" || value === "NaN";
  return valid ? Number(value) : refuse(place, "a number", value);
}

function list(place: string, value: unknown): unknown[] {
  return Array.isArray(value) ? value : refuse(place, "an array", value);
}

function vector(place: string, value: unknown): Float64Array {
  return Float64Array.from(list(place, value), (entry, k) => number(`${place}[${k}]`, entry));
}

function record(place: string, value: unknown): Record<string, number> {
  checkObject(place, value);
  return Object.fromEntries(Object.entries(value).map(([name, entry]) => [name, number(`${place}.${name}`, entry)]));
}

function basis(place: string, value: unknown): Basis {
  checkObject(place, value);
  const { columns, rows } = value as Basis;
  for (const status of [...list(`${place}.columns`, columns), ...list(`${place}.rows`, rows)]) {
    checkChoice(`each entry of ${place}`, status, BASIS_STATUSES);
  }
  return { columns, rows };
}

type Readers<Fields> = { readonly [Field in keyof Fields]-?: (place: string, value: unknown) => Fields[Field] };

const POINT_READERS: Readers<PointClaims> = {
  objective: number,
  x: vector,
  values: record,
  missed: record,
  penalty: number,
  objectives: record,
};

function point(place: string, value: unknown): PointClaims {
  checkObject(place, value);
  const fields = Object.entries(POINT_READERS).filter(([field]) => field in value || field === "objective");
  const read = fields.map(([field, reader]) => [field, reader(`${place}.${field}`, Reflect.get(value, field))]);
  return Object.fromEntries(read);
}

const FIELD_READERS: Readers<Claims> = {
  status(place, value) {
    checkChoice(place, value, STATUSES);
    return value as Claims["status"];
  },
  ...POINT_READERS,
  bound: number,
  gap: number,
  gapLimit: number,
  y: vector,
  reducedCosts: vector,
  certificate: vector,
  activities: vector,
  solutions: (place, value) => list(place, value).map((entry, k) => point(`${place}[${k}]`, entry)),
  duals: record,
  basis,
  relaxed(place, value) {
    checkBoolean(place, value);
    return value ? true : undefined;
  },
};

function lineAt(text: string, position: number): number {
  return text.slice(0, Math.max(position, 0)).split("\n").length;
}

function parse(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const line = position === undefined ? undefined : lineAt(text, Number(position));
    throw new FileError(`the file is not whole, valid JSON (${(error as Error).message})`, line);
  }
}

/** Not every file of version 1 has `gapLimit`. There, a wide gap beside "optimal" was the only record of the option. */
function withGapLimit(claims: Claims): Claims {
  const { status, gap = 0, gapLimit } = claims;
  return status === "optimal" && gap > INTEGER_GAP && gapLimit === undefined ? { ...claims, gapLimit: gap } : claims;
}

/** The claims in a solution file, as `verify` takes them. */
export function readSolution(content: FileContent): Claims {
  const text = decodeText(content);
  const file = parse(text);
  const fail = (field: string, reason: string): never => {
    throw new FileError(reason, lineAt(text, text.indexOf(`"${field}"`)));
  };
  if (file.format !== FORMAT) fail("format", `this is not a solution file: it lacks "format": "${FORMAT}"`);
  if (file.version !== VERSION) {
    fail(
      "version",
      `the file has version ${describe(file.version)}, and this release of dikin reads version ${VERSION}`,
    );
  }
  const claims: Record<string, unknown> = {};
  for (const [field, read] of Object.entries(FIELD_READERS)) {
    try {
      if (field in file || field === "status" || field === "objective") claims[field] = read(field, file[field]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fail(field, error.message);
    }
  }
  return withGapLimit(claims as Claims);
}
