import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { Failure } from "./failure";
import { readText, writePrivate } from "./state";

/** The secrets that the Worker cannot run without. */
export const SECRET_NAMES: string[] = ["ADMIN_TOKEN", "TOKEN_SECRET", "ENCRYPTION_KEY"];

/** 256 random bits as text. */
export function newSecret(): string {
  return randomBytes(32).toString("hex");
}

/** Whether this is a CI job, whose disk does not last. Most services set CI, and the others have their own name. */
export function isCi(): boolean {
  return ["CI", "TF_BUILD", "JENKINS_URL", "TEAMCITY_VERSION"].some(
    (name) => !/^(|0|false)$/i.test(process.env[name] ?? ""),
  );
}

const SHORTEST_SECRET = 32;

/** Refuses a secret that is short enough to guess. */
export function checkLength(name: string, value: string): void {
  if (value.length < SHORTEST_SECRET)
    throw new Failure(`${name} must have at least ${SHORTEST_SECRET} characters.`);
}

/** The local server's dotenv file. */
export const localSecretsFile = (stateDir: string): string => join(stateDir, "secrets.env");

const LINE = /^(\w+)=(['"]?)(.+)\2\r?$\n?/gm;

/** The local server's secrets: none, if it has never run. */
export function localSecrets(stateDir: string): Record<string, string> {
  const lines = [...(readText(localSecretsFile(stateDir)) ?? "").matchAll(LINE)];
  return Object.fromEntries(lines.map(([, name, , value = ""]) => [name, value.replaceAll("\\$", "$")]));
}

/** The admin token of the local server, if it has ever run. */
export function localAdminToken(stateDir: string): string | undefined {
  return localSecrets(stateDir).ADMIN_TOKEN;
}

/** Sets local secrets in one write. Null deletes one. Other lines stay, so settings can be added by hand. */
export function changeLocalSecrets(stateDir: string, changes: Record<string, string | null>): void {
  const file = localSecretsFile(stateDir);
  const others = (readText(file) ?? "").replace(LINE, (line, name) => (name in changes ? "" : line));
  const lines = Object.entries(changes).map(([name, value]) => (value === null ? "" : lineFor(name, value)));
  writePrivate(file, lines.join("") + others);
}

function lineFor(name: string, value: string): string {
  if (!/^[!-~]+$/.test(value.replace(/['\\]/, " ")))
    throw new Failure(`${name} may hold only printable ASCII, with no space, single quote or backslash.`);
  // Wrangler expands $NAME in a dotenv file, even between single quotes.
  return `${name}='${value.replaceAll("$", "\\$")}'\n`;
}

/** Gives the local server's dotenv file, adding the secrets that it lacks. An `adminToken` replaces the kept one. */
export function keepLocalSecrets(stateDir: string, adminToken: string | undefined): string {
  const kept = localSecrets(stateDir);
  const missing = SECRET_NAMES.filter((name) => !kept[name]).map((name) => [name, newSecret()]);
  changeLocalSecrets(stateDir, {
    ...Object.fromEntries(missing),
    ...(adminToken && { ADMIN_TOKEN: adminToken }),
  });
  return localSecretsFile(stateDir);
}
