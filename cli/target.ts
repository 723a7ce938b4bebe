// Which server a command talks to.

import { deploymentAt } from "./cloudflare/deployments";
import { Failure } from "./failure";
import { lastLocalUrl } from "./local/server";
import { localAdminToken } from "./secrets";

/** An http or https address with no trailing slash. `source` says where the text came from. */
export function parseUrl(text: string, source: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.search || url.hash) {
    throw new Failure(`${source} must be an address such as https://billing.example.com, not "${text}".`);
  }
  return url.href.replace(/\/+$/, "");
}

/** The server of --url or PERENNIAL_URL, or else the local one. */
export function targetUrl(flag: string | undefined, stateDir: string): string {
  const { PERENNIAL_URL, PORT } = process.env;
  if (flag !== undefined) return parseUrl(flag, "--url");
  if (PERENNIAL_URL) return parseUrl(PERENNIAL_URL, "PERENNIAL_URL");
  return (!PORT && lastLocalUrl(stateDir)) || parseUrl(`http://localhost:${PORT || 8787}`, "PORT");
}

/** A kept token goes only to the server that it belongs to. */
function keptAdminToken(stateDir: string, url: string): string | undefined {
  const isLocal = url.replace("//127.0.0.1:", "//localhost:") === lastLocalUrl(stateDir);
  return isLocal ? localAdminToken(stateDir) : deploymentAt(stateDir, url)?.secrets.ADMIN_TOKEN;
}

/** The server's admin token: ADMIN_TOKEN, or else the one that was kept for it. */
export function adminTokenFor(url: string, stateDir: string): string {
  const token = process.env.ADMIN_TOKEN || keptAdminToken(stateDir, url);
  if (!token) throw new Failure(`Set ADMIN_TOKEN to the admin token of ${url}.`);
  return token;
}
