// Runs before `npm start`, `npm test` and `npm run deploy`, so that a fresh or just-pulled clone needs no other step.
// It can import nothing but Node itself, since nothing else may be there yet.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const lockFile = join(root, ".wrangler", "install.lock");

const readText = (file) => (existsSync(file) ? readFileSync(file, "utf8") : undefined);
const readJson = (file) => JSON.parse(readText(file) ?? "null");

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error.code === "EPERM";
  }
}

// npm writes this file last, so an install that was interrupted lacks it.
const wasInstalled = () => existsSync(join(root, "node_modules", ".package-lock.json"));

function isCurrent() {
  const { packages } = readJson(join(root, "package-lock.json"));
  const hasLockedVersion = ([path, { version, optional, link }]) =>
    path === "" || optional || link || readJson(join(root, path, "package.json"))?.version === version;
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
  // On Windows npm is a batch file, which only a shell can start.
  const options = { cwd: root, stdio: ["ignore", 2, 2], shell: process.platform === "win32" };
  const { status } = spawnSync("npm", [...command, ...flags], options);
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
