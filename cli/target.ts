// Which server a command talks to.
import { Failure } from "./failure";
import { lastLocalUrl } from "./local/server";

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
