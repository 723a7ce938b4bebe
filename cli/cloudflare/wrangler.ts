import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { Failure } from "../failure";
import { modernNode } from "./modern-node";

const cli = createRequire(import.meta.url).resolve("wrangler");

/** No telemetry, no update check, no question about editors, and no copy of the output on disk. */
const QUIET = {
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  WRANGLER_HIDE_BANNER: "true",
  WRANGLER_NO_SKILLS_UPDATE_PROMPTS: "true",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_WRITE_LOGS: "false",
};

/** `nodeArgs` go to Node, `env` adds to the environment, and the rest goes to `spawn`. */
type WranglerOptions = SpawnOptions & { nodeArgs?: string[] };

/** With `show`, wrangler has the terminal, and can ask questions. */
export type RunOptions = WranglerOptions & { show?: boolean };

/** Wrangler ended with an error. `output` is all that it printed. */
class WranglerFailure extends Failure {
  readonly output: string;

  constructor(args: string[], output: string) {
    const command = args.slice(0, args.includes("--config") ? args.indexOf("--config") : undefined).join(" ");
    super(`\`wrangler ${command}\` failed.\n${output}`.trim());
    this.output = output;
  }
}

/** Starts wrangler. */
export function spawnWrangler(
  args: string[],
  { nodeArgs = [], env, ...options }: WranglerOptions,
): ChildProcess {
  return spawn(modernNode(), ["--no-warnings", ...nodeArgs, cli, ...args], {
    env: { ...process.env, ...QUIET, ...env },
    ...options,
  });
}

/** Runs wrangler to its end, and returns its standard output. */
export async function runWrangler(
  args: string[],
  { show = false, ...options }: RunOptions = {},
): Promise<string> {
  const child = spawnWrangler(args, { stdio: show ? "inherit" : ["ignore", "pipe", "pipe"], ...options });
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name]?.setEncoding("utf8").on("data", (text) => {
      printed[name] += text;
    });
  }
  const [status] = await once(child, "close");
  if (status !== 0) throw new WranglerFailure(args, printed.stdout + printed.stderr);
  return printed.stdout;
}

/** For `catch`: a failure whose output matches means that the thing asked about is absent. Any other is thrown. */
export function absentIf(pattern: RegExp): (error: unknown) => undefined {
  return (error) => {
    if (!(error instanceof WranglerFailure && pattern.test(error.output))) throw error;
    return undefined;
  };
}
