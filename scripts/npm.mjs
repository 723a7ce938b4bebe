import { spawnSync } from "node:child_process";

/** Runs npm to its end. On Windows npm is a batch file, which only a shell can start. */
export function npm(args, options) {
  return spawnSync("npm", args, { encoding: "utf8", shell: process.platform === "win32", ...options });
}
