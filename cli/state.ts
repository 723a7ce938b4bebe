// The state folder: the local database, secrets, and what the commands remember between runs.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { Failure, messageOf } from "./failure";

/** The state folder that the environment names. */
export function stateDirFromEnv(): string {
  return resolve(process.env.STATE_DIR || ".perennial");
}

/** A file's text, or undefined when there is no such file. */
export function readText(file: string): string | undefined {
  return existsSync(file) ? readFileSync(file, "utf8") : undefined;
}

/** A JSON file's value, or undefined when there is no such file. */
export function readJson<T>(file: string): T | undefined {
  const text = readText(file);
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch (error) {
    throw new Failure(`${file} is not valid JSON: ${messageOf(error)}`);
  }
}

/** Writes a file that only its owner can read. A crash leaves the old text or the new, never half. */
export function writePrivate(file: string, text: string): void {
  const folder = dirname(file);
  // A folder made here ignores itself, so secrets stay out of whichever repository it lies in.
  if (mkdirSync(folder, { recursive: true, mode: 0o700 })) writeFileSync(join(folder, ".gitignore"), "*\n");
  const draft = `${file}.${process.pid}`;
  writeFileSync(draft, text, { mode: 0o600 });
  renameSync(draft, file);
}

/** Writes a value as a private JSON file. */
export function writeJson(file: string, value: unknown): void {
  writePrivate(file, `${JSON.stringify(value, null, 2)}\n`);
}
