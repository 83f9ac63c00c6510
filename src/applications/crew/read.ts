import type { FileContent } from "../../index";
import { Cursor } from "../../io/text/cursor";
import { decodeText } from "../../io/text/decode";
import { expectEnd, PLAIN, repeat } from "../common/files/reading";
import { sum } from "../common/structures/lists";
import type { CrewProblem, ListedCrewProblem, TimetableCrewProblem } from "./problem";

/** A file looks cut short if this many connections seem to be missing, and this share of those that it has. */
const MISSING = { least: 20, share: 0.01 };
/** The kind of file is judged on this many lines. */
const SAMPLED_LINES = 20;

function readListed(file: Cursor): ListedCrewProblem {
  const rows = file.integer("the number of rows", 1);
  const count = file.integer("the number of columns");
  const pairings = repeat(count, (j) => {
    const column = `column ${j + 1} of ${count}`;
    const cost = file.number(`the cost of ${column}`);
    const what = `a row of ${column}`;
    const tasks = repeat(file.integer(`the size of ${column}`, 1, rows), () => file.integer(what, 1, rows) - 1);
    if (new Set(tasks).size < tasks.length) file.fail(`${column} lists a row twice`);
    return { cost, tasks };
  });
  expectEnd(file, `${count} columns`);
  return { tasks: rows, pairings };
}

/**
 * The format does not count its connections, so a file cut at the end of a line is still well formed. But they come in
 * order, so a cut shows: the list stops while many of the pairs of tasks that fit in a duty are still to come.
 */
function looksCutShort({ tasks, connections, maxDuty }: TimetableCrewProblem): boolean {
  if (connections.some(({ from }, k) => k > 0 && from < connections[k - 1].from)) return false;
  const last = connections.at(-1) ?? { from: -1, to: 0 };
  let passed = 0;
  let left = 0;
  tasks.forEach((first, from) => {
    tasks.forEach(({ start, finish }, to) => {
      if (start < first.finish || finish - first.start > maxDuty) return;
      if (from > last.from || (from === last.from && to > last.to)) left++;
      else passed++;
    });
  });
  const expected = (left * (connections.length + 1)) / (passed + 1);
  return expected >= MISSING.least && expected >= MISSING.share * connections.length;
}

function readTimetable(file: Cursor): TimetableCrewProblem {
  const count = file.integer("the number of tasks", 1);
  const maxDuty = file.number("the time limit");
  const tasks = repeat(count, (k) => {
    const start = file.number(`the start of task ${k + 1} of ${count}`);
    const finish = file.number(`the finish of task ${k + 1} of ${count}`);
    return finish > start ? { start, finish } : file.fail(`task ${k + 1} must finish after it starts`);
  });
  const connections = [];
  while (!file.done && file.peek() !== "EOF") {
    const from = file.integer("the first task of a connection", 1, count) - 1;
    const to = file.integer("the second task of a connection", 1, count) - 1;
    if (tasks[to].start < tasks[from].finish) file.fail(`task ${to + 1} starts before task ${from + 1} finishes`);
    connections.push({ from, to, cost: file.number("the cost of a connection") });
  }
  const problem = { tasks, connections, maxDuty };
  if (file.done && looksCutShort(problem)) {
    file.fail("the connections stop early, so the file seems cut short. If it is whole, end it with a line EOF");
  }
  return problem;
}

/** A timetable has two fields on each line of a task. A column has a cost, a size and at least one row. */
function isTimetable(file: Cursor): boolean {
  const lines = Math.min(file.integer("the number of tasks or rows", 1), SAMPLED_LINES);
  const widths = repeat(lines, () => (file.nextLine() === undefined ? 2 : file.rest().length));
  return sum(widths, (width) => Math.abs(width - 2)) === 0;
}

/** Reads either kind of OR-Library file: set partitioning (spp) or crew scheduling from a timetable (csp). */
export function readCrew(content: FileContent): CrewProblem {
  const text = decodeText(content);
  return (isTimetable(new Cursor(text, PLAIN)) ? readTimetable : readListed)(new Cursor(text, PLAIN));
}
