import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { formatNames } from "../detect/syntaxes.js";
import { check } from "./commands/check.js";
import { convert } from "./commands/convert.js";
import { fmt } from "./commands/fmt.js";
import { generate } from "./commands/generate.js";
import { get } from "./commands/get.js";
import { set } from "./commands/set.js";
import type { Subcommand } from "./commands/subcommand.js";
import { unset } from "./commands/unset.js";
import { withLimits } from "./flags.js";
import { messagePaint } from "./output/colour.js";
import { report, Status } from "./output/report.js";
import type { Stdio } from "./stdio.js";

const SUBCOMMANDS: readonly Subcommand[] = [convert, check, fmt, get, set, unset, generate];
const STATUSES = "Exit status: 0 on success, 1 for bad input, 2 for bad usage or an unusable file.";

function epilogue(examples: readonly string[]): string {
  return `\nExamples:\n${examples.map((example) => `  ${example}\n`).join("")}\n${STATUSES}`;
}

/** Runs the command with the arguments `args`, and gives its exit status. */
export async function run(args: readonly string[], stdio: Stdio): Promise<number> {
  let status: number = Status.ok;
  const program = new Command("kfor")
    .description(`Convert, check, format and edit ${formatNames()}.`)
    .version(manifest.version, "-V, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "print a command's help")
    .addHelpText("after", epilogue(SUBCOMMANDS.flatMap(({ examples }) => examples.slice(0, 2))))
    .configureOutput({
      writeOut: (text) => stdio.stdout.write(text),
      writeErr: (text) => stdio.stderr.write(text),
      outputError: (text) => stdio.stderr.write(text.replace(/^error:/, messagePaint(stdio)("fault", "kfor:"))),
    })
    .exitOverride();
  for (const subcommand of SUBCOMMANDS) {
    const command = program
      .command(subcommand.name)
      .summary(subcommand.summary)
      .description(subcommand.description)
      .allowExcessArguments(subcommand.takesExcess === true)
      .addHelpText("after", epilogue(subcommand.examples))
      .showHelpAfterError(`See kfor ${subcommand.name} --help.`)
      .action(async () => {
        status = await subcommand.run(command.args, withLimits(command.opts()), stdio);
      });
    for (const argument of subcommand.arguments) command.argument(...argument);
    for (const option of subcommand.options()) command.addOption(option);
  }
  try {
    await program.showHelpAfterError("See kfor --help.").parseAsync(args, { from: "user" });
    return status;
  } catch (thrown) {
    if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? Status.ok : Status.badUsage;
    return report(thrown, stdio);
  }
}
