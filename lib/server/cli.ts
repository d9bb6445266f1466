import { parseArgs } from "node:util";
import { COMMANDS, type Command, type Invocation } from "./commands";
import { errorCode, reason } from "@/lib/infra/runtime/errors";
import { OperatorError, settings } from "@/lib/infra/runtime/settings";

class UsageError extends OperatorError {}

function columns(rows: [string, string][]): string[] {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`);
}

function usage(command: Command): string {
  return [command.name, command.operands].filter(Boolean).join(" ");
}

function overview(): string[] {
  return [
    "Herald: one inbox for everything that happens to a reseller's domains.",
    "",
    "Usage: herald COMMAND [OPTIONS]",
    "",
    ...columns(COMMANDS.map((command) => [usage(command), command.summary])),
    "",
    "`herald COMMAND --help` lists a command's options, and `herald --version` gives the release.",
    "Settings are environment variables, such as PORT, APP_URL, DATA_DIR and DATABASE_URL: see docs/commands.md.",
  ];
}

function help(command: Command): string[] {
  const options = Object.entries(command.options ?? {}).map(([name, { value, summary }]): [string, string] => [
    value ? `--${name} ${value}` : `--${name}`,
    summary,
  ]);
  return [
    `Usage: herald ${usage(command)}`,
    "",
    `${command.summary}.`,
    ...(options.length ? ["", ...columns(options)] : []),
  ];
}

function parse(command: Command, args: string[]): Invocation {
  const advice = `see \`herald ${command.name} --help\``;
  const options = Object.fromEntries(
    Object.entries(command.options ?? {}).map(([name, { value }]) => [
      name,
      { type: value ? "string" : "boolean" } as const,
    ]),
  );
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    const expected = command.operands?.split(" ") ?? [];
    const missing = expected.find((name, index) => !name.startsWith("[") && !positionals[index]);
    if (missing) throw new UsageError(`Give the ${missing}: ${advice}.`);
    if (positionals.length > expected.length) throw new UsageError(`Leave out "${positionals.at(-1)}": ${advice}.`);
    return { operands: positionals, options: values };
  } catch (error) {
    if (!errorCode(error)?.startsWith("ERR_PARSE_ARGS")) throw error;
    throw new UsageError(`${reason(error).split(". ")[0]}: ${advice}.`);
  }
}

async function dispatch(args: string[]): Promise<void> {
  const wantsHelp = args.length === 0 || args[0] === "help" || args.includes("--help") || args.includes("-h");
  const words = args[0] === "help" ? args.slice(1) : args;
  const command = COMMANDS.find(({ name }) => name.split(" ").every((word, index) => words[index] === word));
  if (wantsHelp) return console.log((command ? help(command) : overview()).join("\n"));
  if (!command) throw new UsageError(`There is no command "${args.slice(0, 2).join(" ")}": see \`herald --help\`.`);
  const invocation = parse(command, args.slice(command.name.split(" ").length));
  // A bad setting is reported here, before any module reads it as it loads.
  if (!command.ownSettings) settings();
  await (await command.load()).run(invocation);
}

export async function main(args: string[]): Promise<never> {
  try {
    await dispatch(args);
  } catch (error) {
    console.error(error instanceof OperatorError ? error.message : error);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write("", done))));
  // Next keeps timers and watchers that would hold the process open.
  process.exit();
}
