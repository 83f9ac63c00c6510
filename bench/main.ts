// `npm run bench`: runs suites, or any folder of models, and writes what they return to bench/results/.
import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { basename, join, resolve } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { compare, type Settings } from "./harness/compare";
import { inFolder } from "./harness/instances";
import { DEFAULT_SOLVERS, isOurs, SOLVER_NAMES } from "./harness/solvers";
import { formatTable, type Table } from "./table";
import { listConstants } from "./vary/constants";
import { parseVariants, type Variant } from "./vary/variant";

const SUITES = readdirSync(join(import.meta.dirname, "suites")).map((file) => basename(file, ".ts"));
/** npm runs a script from the package's root; paths are meant from where the user typed them. */
const fromUser = (path: string): string => resolve(process.env.INIT_CWD ?? "", path);

function parseSolvers(list: string): string[] {
  const solvers = list.split(",");
  if (solvers.every((solver) => SOLVER_NAMES.includes(solver))) return solvers;
  throw new InvalidArgumentError(`The solvers are ${SOLVER_NAMES.join(", ")}.`);
}

function parsePositive(text: string): number {
  if (Number(text) > 0 && Number(text) < 1e6) return Number(text);
  throw new InvalidArgumentError("It must be a positive number below a million.");
}

function parsePattern(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch {
    throw new InvalidArgumentError("It must be a regular expression.");
  }
}

function addVariants(text: string, earlier: Variant[] = []): Variant[] {
  try {
    return [...earlier, ...parseVariants(text)];
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

/** The flags that give these settings, but for the variants. */
function flagsOf({ solvers, timeLimit, threads, models }: Settings): string[] {
  const flags = { solvers: solvers.join(","), "time-limit": timeLimit, threads, models: models?.source };
  return Object.entries(flags).flatMap(([flag, value]) => (value === undefined ? [] : [`--${flag}=${value}`]));
}

async function run(target: string, settings: Settings): Promise<Table[]> {
  if (!SUITES.includes(target)) return compare(basename(fromUser(target)), inFolder(fromUser(target)), settings);
  const tables: Table[] = await (await import(`./suites/${target}.ts`)).default(settings);
  if (!settings.vary || tables.some((table) => table.showsVariants)) return tables;
  return [...tables, ...settings.vary.flatMap((variant) => variant.runSuite(target, flagsOf(settings)))];
}

/** Earlier results go first, so that a run that fails leaves none behind that could pass for its own. */
async function runAndRecord(target: string, out: string, settings: Settings): Promise<void> {
  const name = SUITES.includes(target) ? target : `folder-${basename(fromUser(target))}`;
  const stem = join(out, settings.vary ? `${name}-varied` : name);
  for (const extension of ["json", "md", "svg"]) rmSync(`${stem}.${extension}`, { force: true });
  const tables = await run(target, settings);
  const text = `${tables.map(formatTable).join("\n\n")}\n`;
  const machine = { processor: cpus()[0]?.model, cores: availableParallelism(), node: process.version };
  const record = {
    date: new Date().toISOString(),
    machine,
    settings: { ...settings, models: settings.models?.source },
    tables: tables.map(({ title, columns, rows }) => ({ title, columns, rows })),
  };
  const figure = tables.find((table) => table.figure)?.figure;
  writeFileSync(`${stem}.json`, `${JSON.stringify(record, undefined, 1)}\n`);
  writeFileSync(`${stem}.md`, text);
  if (figure) writeFileSync(`${stem}.svg`, figure);
  console.log(text);
}

async function runAll(targets: string[], out: string, settings: Settings): Promise<void> {
  // Leaving by `exit` ends the child processes too.
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
  process.once("exit", () => {
    for (const variant of settings.vary ?? []) variant.remove();
  });
  mkdirSync(out, { recursive: true });
  for (const target of targets) {
    await runAndRecord(target, out, settings).catch((error) => {
      console.error(`${target} failed: ${error.message}`);
      process.exitCode = 1;
    });
  }
}

function printConstants(paths: string[]): void {
  try {
    console.log(listConstants(paths).map(formatTable).join("\n\n"));
  } catch (error) {
    command.error(`error: ${(error as Error).message}`, { exitCode: 2 });
  }
}

const command = new Command("npm run bench --")
  .argument("[targets...]", `folders of MPS and LP files, or suites: ${SUITES.join(", ")}`, SUITES)
  .option("--solvers <list>", `some of ${SOLVER_NAMES.join(",")}`, parseSolvers, DEFAULT_SOLVERS)
  .option("--time-limit <seconds>", "for each solve", parsePositive, 10)
  .option("--threads <count>", "the most that dikin may use", parsePositive)
  .option("--models <pattern>", "only the models whose names match", parsePattern)
  .option("--vary <file:NAME=values>", "compare with builds in which a constant has these values", addVariants)
  .option("--constants [paths...]", "list the constants that can be varied, and run nothing")
  .option("--out <folder>", "where the results go", fromUser, join(import.meta.dirname, "results"))
  .parse();

const targets: string[] = command.processedArgs[0];
if (command.opts().vary && command.getOptionValueSource("solvers") === "default") {
  command.setOptionValue("solvers", ["dikin"]);
}
const { out, constants, ...settings } = command.opts<Settings & { out: string; constants?: string[] | true }>();
if (settings.vary && !settings.solvers.some(isOurs)) {
  command.error("error: --vary needs one of dikin's own solvers among --solvers", { exitCode: 2 });
}
for (const target of targets) {
  if (SUITES.includes(target) || (existsSync(fromUser(target)) && statSync(fromUser(target)).isDirectory())) continue;
  command.error(`error: "${target}" is neither a folder nor one of ${SUITES.join(", ")}`, { exitCode: 2 });
}
if (constants) printConstants(constants === true ? ["assembly", "src"] : constants);
else await runAll(targets, out, settings);
