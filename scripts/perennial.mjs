#!/usr/bin/env node
// The `perennial` command. Each file in commands/ exports its `help`, its `options` and `run`.
import { parseArgs } from "node:util";
import { Failure } from "./failure.mjs";
import { manifest } from "./project.mjs";

const COMMANDS = {
  dev: "Run Perennial on this machine",
  deploy: "Deploy to your Cloudflare account, or upgrade there",
  "merchant create": "Create a merchant and print its keys",
  import: "Import subscribers from a CSV file",
};

const HELP = `Usage: perennial COMMAND [options]

${manifest.description}.

Commands:
${Object.entries(COMMANDS)
  .map(([name, summary]) => `  ${name.padEnd(17)}${summary}`)
  .join("\n")}

\`perennial COMMAND --help\` describes a command, and \`perennial --version\` prints the version.`;

async function main(argv) {
  const name = Object.keys(COMMANDS).find((name) => name.split(" ").every((word, at) => argv[at] === word));
  if (!name) return answerWithoutCommand(argv);

  const command = await import(`./commands/${name.replace(" ", "-")}.mjs`);
  const { values, positionals } = parse(name, command, argv.slice(name.split(" ").length));
  if (values.help) return console.log(command.help);
  await command.run(values, positionals);
}

function answerWithoutCommand(argv) {
  const [first] = argv;
  if (first === "--version" || first === "-v") return console.log(manifest.version);
  const isGroup = Object.keys(COMMANDS).some((name) => name.startsWith(`${first} `));
  if (["--help", "-h", "help"].includes(argv[isGroup ? 1 : 0])) return console.log(HELP);
  throw new Failure(
    `${first ? `"${argv.slice(0, isGroup ? 2 : 1).join(" ")}" is not a command.` : "Name a command."}\n\n${HELP}`,
  );
}

function parse(name, { options, takesArguments = false }, args) {
  try {
    return parseArgs({
      args,
      options: { ...options, help: { type: "boolean", short: "h" } },
      allowPositionals: takesArguments,
    });
  } catch (error) {
    throw new Failure(`${error.message.split(". ")[0]}. See \`perennial ${name} --help\`.`);
  }
}

try {
  await main(process.argv.slice(2));
} catch (error) {
  // An error of the system, such as a folder that cannot be written, says enough without its stack.
  console.error(error instanceof Failure || error.syscall ? `perennial: ${error.message}` : error);
  process.exitCode = 1;
}
