import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { version } from "../../../package.json";
import { REPORT_FORMAT_IDS } from "../protocol/report";
import { causeOf } from "../workspace/errors";
import { SUPERVISOR_COMMAND } from "../workspace/run/executor";
import type { InitOptions } from "./commands/init";
import type { PlotOptions } from "./commands/plot";
import type { ReportFlags } from "./commands/report";
import type { RunOptions } from "./commands/run/run";
import { markCommand } from "./commands/run/mark-command";
import { EXIT } from "./exit-codes";
import type { OutputOptions } from "./output/json";
import { printable } from "./output/terminal";

// A reader such as `head` may leave early. That changes nothing about the verdict, so the exit code stands.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") fail(error);
});

function fail(error: unknown): void {
  process.stderr.write(`simlens: ${printable(causeOf(error))}\n`);
  process.exitCode = EXIT.error;
}

function wholeNumberOf(things: string, example: number): (text: string) => number {
  return (text) => {
    const count = Number(text.replace(/[,_](?=\d{3}(\D|$))/g, ""));
    if (Number.isSafeInteger(count) && count > 0) return count;
    throw new InvalidArgumentError(`Give a whole number of ${things}, such as ${example}.`);
  };
}

const replicateCount = wholeNumberOf("replicates", 5000);
const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function digitCount(text: string): number {
  if (/^[1-6]$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number of digits from 1 to 6.");
}

const SPEC_HELP = "a *.study.yaml file";
const formatOption = (): Option =>
  new Option("--format <format>", "how to print it").choices(["text", "json"]).default("text");

const ALL_HELP = "print every result and problem, which a terminal otherwise gets only for a small study";

const RUN_HELP = `
Put the options of simlens before the command. In PowerShell, put quotes round a placeholder: '{seed}'.

With a design in the spec, --jobs or --slurm, the command runs as tasks. In its arguments, {first},
{count}, {seed}, {output} and {n}, for each scenario column n, are filled in. A task writes {output}.

Exits 0 when every target is met, 1 when it stops short of that, 2 on an error.`;

interface PlanOptions extends OutputOptions {
  at?: number;
  proportion?: string;
  sd?: string;
  target?: string;
}

// Each command is imported when it runs, so that none pays for another's start-up.
const program = new Command("simlens")
  .description("Monte Carlo error for simulation studies: have you run enough replicates?")
  .version(version)
  .showHelpAfterError("Run simlens --help for usage.")
  .exitOverride();

program
  .command("init")
  .description("propose a spec from the names and values in result files")
  .argument("<path...>", "result files or their folder; files of like name are found too")
  .option("--output <file>", "write the spec there, with paths relative to it, instead of printing it")
  .option("--force", "with --output: replace a spec that exists")
  .option("--object <path>", "where the results are in a file that holds several things")
  .action(async (paths: string[], options: InitOptions) => {
    const { init } = await import("./commands/init");
    await init(paths, options);
  });

program
  .command("check")
  .description("show every measure with its Monte Carlo error, and whether it meets its target")
  .argument("<spec>", SPEC_HELP)
  .addOption(formatOption())
  .option("--all", ALL_HELP)
  .addHelpText("after", "\nExits 0 when every target is met, 1 when one is not or there are no results, 2 on an error.")
  .action(async (spec: string, options: OutputOptions) => {
    const { check } = await import("./commands/check");
    await check(spec, options);
  });

program
  .command("plan")
  .description("show how many replicates the targets need, from the results so far or before there are any")
  .argument("[spec]", SPEC_HELP)
  .option("--at <R>", "with a spec: project each MCE to so many usable replicates", replicateCount)
  .option("--target <mce>", "without a spec: the largest MCE to accept, such as 0.005 or 0.5%")
  .addOption(new Option("--proportion <p>", "without a spec: the proportion expected, such as 0.95").conflicts("sd"))
  .option("--sd <sd>", "without a spec: the SD expected of the estimates")
  .addOption(formatOption())
  .option("--all", ALL_HELP)
  .action(async (spec: string | undefined, { format, all, at, ...guess }: PlanOptions, command: Command) => {
    if (spec !== undefined) {
      if (Object.keys(guess).length > 0) command.error("error: --target, --proportion and --sd plan without a spec");
      const { plan } = await import("./commands/plan");
      await plan(spec, { format, all }, at);
      return;
    }
    if (guess.target === undefined) command.error("error: give a spec, or --target with --proportion or --sd");
    if (at !== undefined) command.error("error: --at needs a spec");
    const { planFromGuess } = await import("./commands/plan-without-results");
    planFromGuess(guess.target, guess, format);
  });

program
  .command("report")
  .description("write tables for a paper, with a paragraph for its methods section")
  .argument("<spec>", SPEC_HELP)
  .addOption(
    new Option("--format <format>", "by default as --output ends, or else markdown").choices(REPORT_FORMAT_IDS),
  )
  .option("--output <file>", "write the report there instead of printing it")
  .option("--force", "with --output: replace a file that exists, unless it is one of the study's")
  .option("--measures <names>", "report only these measures, in this order, as in bias,coverage", collect)
  .option("--intervals", "give 95% Monte Carlo intervals in place of the MCEs")
  .option("--digits <n>", "give every MCE at least this many significant digits", digitCount)
  .action(async (spec: string, options: ReportFlags) => {
    const { report } = await import("./commands/report");
    await report(spec, options);
  });

program
  .command("plot")
  .description("draw a figure for a paper, as SVG or PDF, and print its caption")
  .argument("<spec>", SPEC_HELP)
  .argument("[name]", "one of the spec's figures, or a kind of plot such as zip; by default the spec's only figure")
  .requiredOption("--output <file>", "the .svg or .pdf file to write; one that Simlens made is replaced")
  .option("--width <length>", "such as 85mm or 3.5in; by default the figure's own, or else 170mm")
  .option("--force", "replace any file that exists, unless it is one of the study's")
  .action(async (spec: string, name: string | undefined, options: PlotOptions) => {
    const { plot } = await import("./commands/plot");
    await plot(spec, name, options);
  });

program
  .command("watch")
  .description("show a live table as the results grow, with the rate and the time left")
  .argument("<spec>", SPEC_HELP)
  .option("--until-met", "end once every target is met")
  .action(async (spec: string, { untilMet = false }: { untilMet?: boolean }) => {
    const { watch } = await import("./commands/watch/watch");
    watch(spec, untilMet);
  });

const runCommand = program
  .command("run")
  .description("run a simulation until every target is met, on this machine or on Slurm")
  .usage("<spec> [options] [--] <command...>")
  .argument("<spec>", SPEC_HELP)
  .argument("<command...>", "runs SIMLENS_COUNT replicates, numbered from SIMLENS_FIRST")
  .option("--jobs <N>", "run so many tasks at once; by default 1, or 100 on Slurm", wholeNumberOf("tasks", 4))
  .option("--slurm", "submit the tasks to Slurm as job arrays")
  .option("--sbatch <options>", 'pass options on to sbatch, as in --sbatch="--time=30 --mem=2G"', collect)
  .option("--max <R>", "stop when a cell has so many replicates", replicateCount)
  .option("--dry-run", "print the first commands, and run nothing")
  .addHelpText("after", RUN_HELP)
  .action(async (spec: string, command: string[], options: RunOptions) => {
    const { run } = await import("./commands/run/run");
    await run(spec, command, options);
  });

program
  .command("licences")
  .description("print the licences of Simlens and of the software that it includes")
  .action(async () => {
    const { licences } = await import("./commands/licences");
    licences();
  });

program.command(SUPERVISOR_COMMAND, { hidden: true }).action(async () => {
  const { supervise } = await import("../workspace/run/supervisor");
  supervise();
});

program
  .command("lsp")
  .description("run the language server, for any editor that speaks LSP")
  .option("--stdio", "talk over standard input and output (the default)")
  .addOption(new Option("--clientProcessId <pid>", "exit when this process does").hideHelp())
  .action(async () => {
    const { serve } = await import("../lsp/server");
    serve(version);
  });

const { args, note } = markCommand(process.argv.slice(2), runCommand);
if (note) process.stderr.write(`${note}\n`);

program.parseAsync(args, { from: "user" }).catch((error: unknown) => {
  // Commander has already printed its message. Its own code for misuse is 1, which here means "not enough yet".
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.error;
  else fail(error);
});
