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

/** The local server's dotenv file. */
export const secretsFile = (stateDir: string): string => join(stateDir, "secrets.env");
const lineOf = (name: string): RegExp => new RegExp(`^${name}=(['"]?)(.+)\\1\\r?$\\n?`, "m");

/** A secret of the local server, if it has ever run. */
export function localSecret(stateDir: string, name: string): string | undefined {
  return readText(secretsFile(stateDir))?.match(lineOf(name))?.[2]?.replaceAll("\\$", "$");
}

/** The admin token of the local server, if it has ever run. */
export function localAdminToken(stateDir: string): string | undefined {
  return localSecret(stateDir, "ADMIN_TOKEN");
}

/**
 * Gives the local server's dotenv file, adding the secrets that it lacks. An `adminToken` replaces the kept one.
 * Other lines stay, so settings can be added by hand.
 */
export function keepLocalSecrets(stateDir: string, adminToken: string | undefined): string {
  if (adminToken && !/^[!-~]+$/.test(adminToken.replace(/['\\]/, " "))) {
    throw new Failure("ADMIN_TOKEN may hold only printable ASCII, with no space, single quote or backslash.");
  }
  const file = secretsFile(stateDir);
  let text = readText(file) ?? "";
  if (adminToken) text = text.replace(lineOf("ADMIN_TOKEN"), "");
  for (const name of SECRET_NAMES.filter((name) => !lineOf(name).test(text))) {
    const value = (name === "ADMIN_TOKEN" && adminToken) || newSecret();
    // Wrangler expands $NAME in a dotenv file, even between single quotes.
    text = `${name}='${value.replaceAll("$", "\\$")}'\n${text}`;
  }
  writePrivate(file, text);
  return file;
}
