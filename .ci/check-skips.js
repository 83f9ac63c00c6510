// A skipped test proves nothing, so here it is a failure.
import { readFileSync } from "node:fs";

const report = JSON.parse(readFileSync(process.argv[2], "utf8"));
const tests = report.testResults.flatMap((file) => file.assertionResults);
const others = tests.filter(({ status }) => status !== "passed");
for (const { status, fullName } of others) console.error(`${status}: ${fullName}`);
console.log(`${tests.length - others.length} passed, ${others.length} failed`);
process.exitCode = tests.length > 0 && others.length === 0 ? 0 : 1;
