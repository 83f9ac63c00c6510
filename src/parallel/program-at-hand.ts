// The text of the workers' program, for a synchronous caller, who cannot wait for `loadProgram`. The build for Node
// replaces this file by one that reads the text on demand. Any other build has it only after it has been loaded for
// another purpose, so that a bundle of `solve` does not have to carry it.

let text: string | undefined;

export function programAtHand(): string | undefined {
  return text;
}

export function keepProgramAtHand(program: string): void {
  text = program;
}
