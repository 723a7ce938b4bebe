// One `wrangler dev`, with the workerd and esbuild processes beneath it, handled as a whole.

import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { spawnWrangler } from "../cloudflare/wrangler";
import type { Server } from "../server.mjs";

const KEPT_LINES = 200;
const STOP_GRACE_MS = 5000;

// Windows has no process groups, and ends a process's children along with it.
const hasGroups = process.platform !== "win32";

/** Starts `wrangler dev` with these arguments, and hands each line that it prints to `onLine`. */
export function spawnDev(
  args: string[],
  { stateDir, onLine }: { stateDir: string; onLine(line: string): void },
): Pick<Server, "pid" | "exited" | "output" | "stop" | "kill"> {
  const child = spawnWrangler(["dev", ...args], {
    detached: hasGroups,
    nodeArgs: hasGroups ? ["--import", new URL("die-with-parent.mjs", import.meta.url).href] : [],
    stdio: ["ignore", "pipe", "pipe"],
    env: {
      PERENNIAL_PARENT_PID: String(process.pid),
      CLOUDFLARE_LOAD_DEV_VARS_FROM_DOT_ENV: "true",
      // Instances share the Worker's name, and would find each other's objects and queues in a shared registry.
      WRANGLER_REGISTRY_PATH: join(stateDir, "registry"),
      // Wrangler's local tracing records every query, which slows a billing run and grows without bound.
      X_LOCAL_OBSERVABILITY: process.env.X_LOCAL_OBSERVABILITY ?? "false",
    },
  });

  const lines: string[] = [];
  for (const input of [child.stdout, child.stderr].filter((stream) => stream !== null)) {
    createInterface({ input }).on("line", (line) => {
      if (lines.push(line) > KEPT_LINES) lines.shift();
      onLine(line);
    });
  }

  const killAll = () => {
    try {
      if (child.pid !== undefined) process.kill(hasGroups ? -child.pid : child.pid, "SIGKILL");
    } catch {
      // Nothing was left.
    }
  };
  child.once("exit", killAll);
  const exited = once(child, "close").then(() => {});

  return {
    pid: child.pid,
    exited,
    output: () => lines.join("\n"),
    async stop() {
      child.kill("SIGTERM");
      const timer = setTimeout(() => child.kill("SIGKILL"), STOP_GRACE_MS);
      await exited;
      clearTimeout(timer);
    },
    async kill() {
      if (child.exitCode === null && child.signalCode === null) killAll();
      await exited;
    },
  };
}
