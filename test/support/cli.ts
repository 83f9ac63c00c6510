import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { parseArguments } from "../../src/cli/arguments";
import { execute } from "../../src/cli/execute";
import { Terminal } from "../../src/cli/terminal";

/** Runs the command in this process. */
export async function runCli(args: readonly string[], signal = { aborted: false }) {
  const printed = { stdout: "", stderr: "" };
  const stream = (name: keyof typeof printed) => ({ write: (text: string) => (printed[name] += text) });
  const terminal = new Terminal(stream("stdout"), stream("stderr"));
  const channel = { signal, progress: terminal.progress.bind(terminal), note: terminal.note.bind(terminal) };
  const call = parseArguments(args);
  const code = terminal.finish("usage" in call ? await execute(call, channel) : call);
  return { code, ...printed };
}

/** A folder with these files, removed after the test. The result gives the path of a name in it. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "dikin-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return (name = "") => join(folder, name);
}
