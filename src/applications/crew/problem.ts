import { InputError } from "../../index";
import { checkKeys, checkObject, finiteNumber, refuse, wholeNumber } from "../../input/values";
import { checkEach, checkIndex, checkNotEmpty, checkPositive, checkSize, MOST_NODES } from "../common/input/checks";

/** The work of one crew. */
export interface Pairing {
  readonly cost: number;
  /** Counted from 0. */
  readonly tasks: readonly number[];
}

/** Set partitioning: choose among the pairings listed. */
export interface ListedCrewProblem {
  /** How many tasks there are. */
  readonly tasks: number;
  readonly pairings: readonly Pairing[];
  /** Use exactly this many pairings. Any number, unless given. */
  readonly crews?: number;
}

/** A pairing is any chain of connections that fits in a duty, and costs what its connections cost. */
export interface TimetableCrewProblem {
  readonly tasks: readonly { readonly start: number; readonly finish: number }[];
  /** Which task may follow which, counting from 0. */
  readonly connections: readonly { readonly from: number; readonly to: number; readonly cost: number }[];
  /** The longest time from a crew's first start to its last finish. */
  readonly maxDuty: number;
  /** Use exactly this many crews. The fewest possible, unless given. */
  readonly crews?: number;
}

export type CrewProblem = ListedCrewProblem | TimetableCrewProblem;

function checkListed(problem: ListedCrewProblem): void {
  checkKeys("The problem", problem, ["tasks", "pairings", "crews"]);
  const count = checkSize("tasks", problem.tasks, 1, MOST_NODES);
  const lastSeenIn = new Int32Array(count);
  let pairing = 0;
  checkEach("pairings", problem.pairings, ["cost", "tasks"], ({ cost, tasks }, place) => {
    finiteNumber(`${place}.cost`, cost);
    checkNotEmpty(`${place}.tasks`, tasks, "task");
    const each = `each of ${place}.tasks`;
    pairing++;
    for (const task of tasks) {
      checkIndex(each, task, count);
      if (lastSeenIn[task] === pairing) throw new InputError(`${place}.tasks lists a task twice`);
      lastSeenIn[task] = pairing;
    }
  });
}

function checkTimetable(problem: TimetableCrewProblem): void {
  checkKeys("The problem", problem, ["tasks", "connections", "maxDuty", "crews"]);
  const { tasks, connections, maxDuty } = problem;
  checkPositive("maxDuty", maxDuty);
  checkEach("tasks", tasks, ["start", "finish"], ({ start, finish }, place) => {
    finiteNumber(`${place}.start`, start);
    if (finiteNumber(`${place}.finish`, finish) <= start)
      refuse(`${place}.finish`, `after the start, ${start}`, finish);
  });
  checkNotEmpty("tasks", tasks, "task");
  checkEach("connections", connections, ["from", "to", "cost"], ({ from, to, cost }, place) => {
    checkIndex(`${place}.from`, from, tasks.length);
    checkIndex(`${place}.to`, to, tasks.length);
    finiteNumber(`${place}.cost`, cost);
    if (tasks[to].start < tasks[from].finish) {
      throw new InputError(`${place} leads to a task that starts before the first one finishes`);
    }
  });
}

export function checkCrewProblem(problem: CrewProblem): void {
  checkObject("The problem", problem);
  if ("pairings" in problem) checkListed(problem);
  else checkTimetable(problem);
  if (problem.crews !== undefined) wholeNumber("crews", problem.crews, 1);
}
