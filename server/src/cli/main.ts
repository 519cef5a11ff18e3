#!/usr/bin/env node
import { Command, CommanderError, Option } from "commander";
import { version } from "../../../package.json";
import { causeOf } from "../workspace/failures";
import { EXIT } from "./exit-codes";
import { printable } from "./terminal";

// A reader such as `head` may leave early. That changes nothing about the verdict, so the exit code stands.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") fail(error);
});

function fail(error: unknown): void {
  process.stderr.write(`simlens: ${printable(causeOf(error))}\n`);
  process.exitCode = EXIT.error;
}

// Each command is imported when it runs, so that none pays for another's start-up.
const program = new Command("simlens")
  .description("Monte Carlo error for simulation studies: have you run enough replicates?")
  .version(version)
  .showHelpAfterError("Run simlens --help for usage.")
  .exitOverride();

program
  .command("check")
  .description("show every measure with its Monte Carlo error, and whether it meets its target")
  .argument("<spec>", "a *.study.yaml file")
  .addOption(new Option("--format <format>", "how to print it").choices(["text", "json"]).default("text"))
  .addHelpText("after", "\nExits 0 when every target is met, 1 when one is not or there are no results, 2 on an error.")
  .action(async (spec: string, { format }: { format: "text" | "json" }) => {
    const { check } = await import("./check");
    await check(spec, format);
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

try {
  await program.parseAsync();
} catch (error) {
  // Commander has already printed its message. Its own code for misuse is 1, which here means "not enough yet".
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.error;
  else fail(error);
}
