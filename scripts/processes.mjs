import { readFileSync } from "node:fs";

/** Whether a process with this id exists. */
export function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error.code === "EPERM";
  }
}

/** Calls back once this process has lost its `parent`, which SIGKILL gives no chance to announce. */
export function whenOrphaned(parent, callback) {
  when(() => process.ppid !== parent, callback);
}

/** Calls back once npm has gone, looking past the `sh -c` that it leaves in between on Linux. */
export function whenLauncherEnds(callback) {
  const lineage = () => `${process.ppid} ${parentOfShell(process.ppid)}`;
  const atStart = lineage();
  when(() => lineage() !== atStart, callback);
}

function parentOfShell(pid) {
  try {
    return readFileSync(`/proc/${pid}/stat`, "utf8").match(/\(sh\) \S (\d+)/)?.[1];
  } catch {
    return undefined;
  }
}

function when(condition, callback) {
  const timer = setInterval(() => {
    if (!condition()) return;
    clearInterval(timer);
    callback();
  }, 50).unref();
}
