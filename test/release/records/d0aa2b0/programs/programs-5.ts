import { FileError, InputError, readModel, readSolution, solve } from "dikin";

const mistakes = [
  () => readModel("Minimize\n x\nSubject To\n x >= >= 1\nEnd"),
  () => readSolution('{ "format": "dikin-solution",\n "version": 99 }'),
  () => solve({ objective: { x: Number.NaN } }),
];
for (const mistake of mistakes) {
  try {
    mistake();
  } catch (error) {
    console.log(error instanceof InputError, (error as Error).name, error instanceof FileError && error.line);
  }
}
