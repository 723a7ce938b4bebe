// The `perennial` command: finds the command that was asked for, parses its options and runs it.
import { parseArgs } from "node:util";
import type { Command } from "./command";
import { Failure, messageOf } from "./failure";
import { manifest } from "./project";

/** Each is loaded only when it is run. */
const COMMANDS: { name: string; summary: string; load(): Promise<Command> }[] = [
  { name: "dev", summary: "Run Perennial on this machine", load: () => import("./commands/dev") },
  {
    name: "deploy",
    summary: "Deploy to your Cloudflare account, or upgrade there",
    load: () => import("./commands/deploy"),
  },
  {
    name: "rotate-key",
    summary: "Replace the encryption key, and re-encrypt stored secrets",
    load: () => import("./commands/rotate-key"),
  },
  {
    name: "merchant create",
    summary: "Create a merchant and print its keys",
    load: () => import("./commands/merchant-create"),
  },
  { name: "import", summary: "Import subscribers from a CSV file", load: () => import("./commands/import") },
  { name: "backup", summary: "Write the database to a file", load: () => import("./commands/backup") },
  {
    name: "restore",
    summary: "Load a backup, and leave billing paused",
    load: () => import("./commands/restore"),
  },
  {
    name: "status",
    summary: "Show whether anything needs a person",
    load: () => import("./commands/status"),
  },
  { name: "pause", summary: "Stop all charges and refunds", load: () => import("./commands/pause") },
  {
    name: "resume",
    summary: "Start them again, also after a restore",
    load: () => import("./commands/resume"),
  },
  {
    name: "gateway check",
    summary: "Try Stripe or Mollie from end to end with a test key",
    load: () => import("./commands/gateway-check"),
  },
];

const HELP = `Usage: perennial COMMAND [options]

${manifest.description}.

Commands:
${COMMANDS.map(({ name, summary }) => `  ${name.padEnd(17)}${summary}`).join("\n")}

\`perennial COMMAND --help\` describes a command, and \`perennial --version\` prints the version.`;

function answerWithoutCommand(argv: string[]): string {
  const [first] = argv;
  if (first === "--version" || first === "-v") return manifest.version;
  const isGroup = COMMANDS.some(({ name }) => name.startsWith(`${first} `));
  if (["--help", "-h", "help"].includes(argv[isGroup ? 1 : 0] ?? "")) return HELP;
  throw new Failure(
    `${first ? `"${argv.slice(0, isGroup ? 2 : 1).join(" ")}" is not a command.` : "Name a command."}\n\n${HELP}`,
  );
}

function parse(
  name: string,
  { options, takesArguments = false }: Command,
  args: string[],
): { values: Record<string, unknown>; positionals: string[] } {
  try {
    return parseArgs({
      args,
      options: { ...options, help: { type: "boolean", short: "h" } },
      allowPositionals: takesArguments,
    });
  } catch (error) {
    throw new Failure(`${messageOf(error).split(". ")[0]}. See \`perennial ${name} --help\`.`);
  }
}

async function main(argv: string[]): Promise<void> {
  const asked = COMMANDS.find(({ name }) => name.split(" ").every((word, at) => argv[at] === word));
  if (!asked) return console.log(answerWithoutCommand(argv));

  const command = await asked.load();
  const { values, positionals } = parse(asked.name, command, argv.slice(asked.name.split(" ").length));
  if (values.help) return console.log(command.help);
  await command.run(values, positionals);
}

try {
  await main(process.argv.slice(2));
} catch (error) {
  // An error of the system, such as a folder that cannot be written, says enough without its stack.
  const isPlain = error instanceof Failure || (error instanceof Error && "syscall" in error);
  console.error(isPlain ? `perennial: ${error.message}` : error);
  process.exitCode = 1;
}
