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

/** `bound` resolves once this very process has said that it holds the port, and never if it could not get it. */
export type DevProcess = Pick<Server, "pid" | "exited" | "output" | "stop" | "kill"> & {
  bound: Promise<void>;
};

/** Starts `wrangler dev` on a loopback port with these arguments, and hands each line that it prints to `onLine`. */
export function spawnDev(
  args: string[],
  { port, stateDir, onLine }: { port: number; stateDir: string; onLine(line: string): void },
): DevProcess {
  const child = spawnWrangler(["dev", "--ip", "127.0.0.1", "--port", String(port), ...args], {
    detached: hasGroups,
    nodeArgs: hasGroups ? ["--import", new URL("die-with-parent.mjs", import.meta.url).href] : [],
    stdio: ["ignore", "pipe", "pipe", "ipc"],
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
  const readers = [child.stdout, child.stderr]
    .filter((stream) => stream !== null)
    .map((input) => createInterface({ input }));
  for (const reader of readers) {
    reader.on("line", (line) => {
      if (lines.push(line) > KEPT_LINES) lines.shift();
      onLine(line);
    });
  }

  // Wrangler sends its message only when the Worker has loaded. Its hint about Cron Triggers comes as soon as it
  // has the port, which lets the caller's first request be served ahead of anyone else's.
  const bound = new Promise<void>((resolve) => {
    const hint = `curl "http://127.0.0.1:${port}/cdn-cgi/`;
    for (const reader of readers) reader.on("line", (line) => line.includes(hint) && resolve());
    child.on("message", (message) => String(message).includes('"DEV_SERVER_READY"') && resolve());
  });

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
    bound,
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
