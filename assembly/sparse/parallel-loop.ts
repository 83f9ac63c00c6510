/**
 * Numbered tasks that several threads may share. They are claimed in rising order, so a task may wait for an earlier
 * one. A task must not allocate, nor read a global variable: each thread has its own, and only the first sets them up.
 */
export abstract class ParallelLoop {
  /** `lane` names the thread, from 0, so that it can have scratch space to itself. */
  abstract run(task: i32, lane: i32): void;

  /** The lane will get no more tasks, and must finish any that it has put off. */
  leave(_lane: i32): void {}
}
