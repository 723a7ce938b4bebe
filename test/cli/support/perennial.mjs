import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../../../cli/project.ts";

// The Node that runs npm, rather than the newer one that npm scripts find: it is the one a user's `perennial` gets.
const node = process.env.npm_node_execpath ?? process.execPath;

/** An empty folder that goes when the test ends. */
export function scratchFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), "perennial-test-"));
  t.after(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Starts the command with `cwd` as its home too, so that it finds no credential or setting of the developer's. */
export function startPerennial(args, { cwd, env }) {
  const child = spawn(node, [join(root, "cli/perennial.mjs"), ...args], {
    cwd,
    env: { PATH: process.env.PATH, HOME: cwd, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const printed = { stdout: "", stderr: "" };
  for (const name of Object.keys(printed)) {
    child[name].on("data", (bytes) => {
      printed[name] += bytes;
    });
  }
  return { child, printed, ended: once(child, "close").then(([status]) => ({ status, ...printed })) };
}

/** Runs the command to its end: `{ status, stdout, stderr }`. */
export function perennial(args, options) {
  return startPerennial(args, options).ended;
}
