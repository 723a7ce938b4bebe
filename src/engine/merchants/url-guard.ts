import { refuse } from "../../billing/core/refusal";
import type { Merchant } from "../../store/merchants/merchants";

const LOOPBACK = /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/;

/** The URL parser has by now turned every spelling of an IP address, such as 0x7f.1, into one of these two. */
const ADDRESS = /^(\d+(\.\d+){3}|\[.*\])$/;

/** A name with no dot, or under an ending that only a private network resolves. */
const PRIVATE_NAME = /^[^.]*$|\.(local|localdomain|internal|intranet|private|corp|home|lan|arpa|onion)$/;

/**
 * Why Perennial will not call this URL for a merchant, or null if it will. A live merchant may name only public
 * https URLs, and a sandbox loopback ones as well. Workers cannot fetch a bare IP address, so none counts as public.
 */
export function urlFault(text: string, mode: Merchant["mode"]): string | null {
  const url = URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol)) return "must be a URL that starts with https://";
  if (url.username || url.password) return "must not hold a user name or password";
  const host = url.hostname.replace(/\.+$/, "");
  if (LOOPBACK.test(host))
    return mode === "sandbox" ? null : "must be public; only a sandbox may name a loopback address";
  if (ADDRESS.test(host)) return "must name its host, not an IP address";
  if (PRIVATE_NAME.test(host)) return "must name a public host";
  return url.protocol === "https:" ? null : "must use https";
}

/** Refuses a URL that Perennial will not call, and names the field that gave it. */
export function requireCallable(text: string, mode: Merchant["mode"], field: string): void {
  const fault = urlFault(text, mode);
  if (fault) refuse("invalid_request", `${field} ${fault}`, field);
}
