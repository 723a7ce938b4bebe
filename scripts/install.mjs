// Runs before `npm start`, `npm test` and `npm run deploy`, so that a fresh or just-pulled clone needs no other step.
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { npm } from "./npm.mjs";
import { isRunning } from "./processes.mjs";
import { root } from "./project.mjs";
import { readJson, readText } from "./state.mjs";

const lockFile = join(root, ".wrangler", "install.lock");

// npm writes this file last, so an install that was interrupted lacks it.
const wasInstalled = () => existsSync(join(root, "node_modules", ".package-lock.json"));

function isCurrent() {
  const { packages } = readJson(join(root, "package-lock.json"));
  const hasLockedVersion = ([path, { version, optional }]) =>
    path === "" || optional || readJson(join(root, path, "package.json"))?.version === version;
  return wasInstalled() && Object.entries(packages).every(hasLockedVersion);
}

/** Several instances may start from one checkout at once, and only one may install. */
async function takeLock() {
  mkdirSync(dirname(lockFile), { recursive: true });
  for (;;) {
    try {
      return writeFileSync(lockFile, String(process.pid), { flag: "wx" });
    } catch (error) {
      if (error.code !== "EEXIST") throw error;
    }
    await sleep(250);
    const holder = readText(lockFile);
    if (holder !== undefined && !(holder && isRunning(Number(holder)))) rmSync(lockFile, { force: true });
  }
}

function install() {
  console.error("Installing dependencies...");
  const command = wasInstalled() ? ["install", "--no-save"] : ["ci"];
  // The warnings left out are about engines: the tools run on the newer Node that this very install brings.
  const flags = ["--include=dev", "--no-audit", "--no-fund", "--loglevel=error"];
  const { status } = npm([...command, ...flags], { cwd: root, stdio: ["ignore", 2, 2] });
  if (status === 0) return;
  console.error("The dependencies could not be installed. Mend what npm reports above and try again.");
  process.exitCode = 1;
}

if (existsSync(lockFile) || !isCurrent()) {
  await takeLock();
  try {
    if (!isCurrent()) install();
  } finally {
    rmSync(lockFile, { force: true });
  }
}
