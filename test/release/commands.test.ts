// Each command and flag of each release is still accepted, and does what it did then.
import { describe, expect, test } from "vitest";
import { parseArguments } from "../../src/cli/arguments";
import { runCli, scratchFolder } from "../support/cli";
import { differences } from "./differences";
import { EXCEPTIONS } from "./exceptions";
import { observeCall } from "./observe";
import { recordOf, releases } from "./records";

describe.for(releases())("the command of %s", (release) => {
  const { files, calls, parsed } = recordOf(release, "commands");

  test("gives the same exit codes, output and files", async () => {
    const folder = scratchFolder(files)();
    for (const [call, recorded] of Object.entries(calls)) {
      expect.soft(differences(call, recorded, await observeCall(call, folder, runCli), EXCEPTIONS), call).toEqual([]);
    }
  });

  test.for(parsed)("takes `%s`", (call) => {
    expect(parseArguments(call.split(" "))).toMatchObject({ flags: { redis: "redis://127.0.0.1:6379" } });
  });

  test.for(["--help", "-h", "--version", "-V", "help solve", "solve --help"])("answers `%s`", async (call) => {
    expect(await runCli(call.split(" "))).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^(Usage|\d+\.\d+)/),
    });
  });
});
