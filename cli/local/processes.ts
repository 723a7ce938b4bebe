import { readFileSync } from "node:fs";
import { codeOf } from "../failure";

/** Whether a process with this id exists. */
export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** Calls back once npm has gone, looking past the `sh -c` that it leaves in between on Linux. */
export function whenLauncherEnds(callback: () => void): void {
  const lineage = () => `${process.ppid} ${parentOfShell(process.ppid)}`;
  const atStart = lineage();
  const timer = setInterval(() => {
    if (lineage() === atStart) return;
    clearInterval(timer);
    callback();
  }, 50).unref();
}

function parentOfShell(pid: number): string | undefined {
  try {
    return readFileSync(`/proc/${pid}/stat`, "utf8").match(/\(sh\) \S (\d+)/)?.[1];
  } catch {
    return undefined;
  }
}
