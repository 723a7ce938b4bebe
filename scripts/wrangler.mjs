import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { Failure } from "./failure.mjs";
import { modernNode } from "./modern-node.mjs";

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

/** Starts wrangler. `nodeArgs` go to Node, `env` adds to the environment, and the rest goes to `spawn`. */
export function spawnWrangler(args, { nodeArgs = [], env, ...options }) {
  return spawn(modernNode(), ["--no-warnings", ...nodeArgs, cli, ...args], {
    env: { ...process.env, ...QUIET, ...env },
    ...options,
  });
}

/**
 * Runs wrangler to its end and gives what it printed. With `show`, it has the terminal instead, and can ask
 * questions. A failure throws, unless its output matches `absentIf`, which gives undefined.
 */
export async function runWrangler(args, { show = false, absentIf, ...options } = {}) {
  const child = spawnWrangler(args, { stdio: show ? "inherit" : ["ignore", "pipe", "pipe"], ...options });
  const printed = { stdout: "", stderr: "" };
  for (const name of Object.keys(printed)) {
    child[name]?.setEncoding("utf8").on("data", (text) => {
      printed[name] += text;
    });
  }
  const [status] = await once(child, "close");
  if (status === 0) return printed.stdout;
  const output = printed.stdout + printed.stderr;
  if (absentIf?.test(output)) return undefined;
  const command = args.slice(0, args.includes("--config") ? args.indexOf("--config") : undefined).join(" ");
  throw new Failure(`\`wrangler ${command}\` failed.\n${output}`.trim());
}
