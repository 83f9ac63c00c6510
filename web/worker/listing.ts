// An answer as two tables, of which the page asks for one screenful at a time.
import type { FileModel, Result } from "dikin";
import type { Figures } from "../../src/cli/noise";

/** A name for each row of the table, and columns of numbers or of text beside them. */
export interface Table {
  readonly heading: string;
  readonly names: readonly string[];
  readonly columns: Readonly<Record<string, (row: number) => number | string>>;
  /** Absent from a table of text. */
  readonly isZero?: (row: number) => boolean;
}

export type Tables = Partial<Record<"variables" | "constraints", Table>>;

export interface Query {
  readonly of: keyof Tables;
  readonly search: string;
  readonly hideZeros: boolean;
  readonly from: number;
  readonly count: number;
}

export interface Listing {
  readonly headings: readonly string[];
  readonly rows: readonly (readonly (number | string)[])[];
  readonly hasNumbers: boolean;
  /** The rows that the query matches, and all of them. */
  readonly matches: number;
  readonly total: number;
}

type Vectors = Record<string, Float64Array | false | undefined>;

/** A row counts as zero by the first of `telling` that the table has. */
function tableOf(
  heading: string,
  names: readonly string[],
  vectors: Vectors,
  telling: Vectors[string][],
): Table | undefined {
  const isThere = (vector: Vectors[string]): vector is Float64Array => !!vector && vector.length > 0;
  const key = telling.find(isThere);
  const columns = Object.entries(vectors).flatMap(([name, vector]) =>
    isThere(vector) ? [[name, (row: number) => vector[row]] as const] : [],
  );
  return key && { heading, names, columns: Object.fromEntries(columns), isZero: (row) => key[row] === 0 };
}

/** The vectors that mean something under the result's status. */
export function solutionTables(
  { columnNames, rowNames }: FileModel,
  { status, certificate }: Result,
  figures: Figures,
): Tables {
  const { objective, x, activities } = figures;
  if (status === "unbounded") {
    return { variables: tableOf("Variable", columnNames, { Point: x, Direction: certificate }, [certificate]) };
  }
  if (!Number.isFinite(objective)) return {};
  const [y, reducedCosts] = [figures.y, figures.reducedCosts].map((vector) => status === "optimal" && vector);
  return {
    variables: tableOf("Variable", columnNames, { Value: x, "Reduced cost": reducedCosts }, [x]),
    constraints: tableOf("Constraint", rowNames, { Value: activities, Dual: y }, [y, activities]),
  };
}

export function pageOf(table: Table | undefined, { search, hideZeros, from, count }: Query): Listing {
  if (!table) return { headings: [], rows: [], hasNumbers: false, matches: 0, total: 0 };
  const { heading, names, columns, isZero } = table;
  const wanted = search.trim().toLowerCase();
  const matches = [...names.keys()].filter(
    (k) => !(hideZeros && isZero?.(k)) && names[k].toLowerCase().includes(wanted),
  );
  return {
    headings: [heading, ...Object.keys(columns)],
    rows: matches.slice(from, from + count).map((k) => [names[k], ...Object.values(columns).map((cell) => cell(k))]),
    hasNumbers: isZero !== undefined,
    matches: matches.length,
    total: names.length,
  };
}
