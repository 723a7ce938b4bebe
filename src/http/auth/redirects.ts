import type { Merchant } from "../../store/merchants/merchants";
import { invalid } from "../problem";

const MAX_LENGTH = 2000;

/** Where a buyer asks to be sent afterwards. Anyone can ask, so it has to be on one of the merchant's own sites. */
export function allowedDestination({ settings }: Merchant, redirect: string | undefined): string | undefined {
  if (redirect === undefined) return undefined;
  const url = URL.parse(redirect);
  // A blob: URL has the origin of the URL inside it, and a user name is only ever there to mislead.
  const plain = url && url.href.length <= MAX_LENGTH && url.href.startsWith(`${url.origin}/`);
  if (plain && settings.allowedOrigins.includes(url.origin)) return url.href;
  const message = `must be a URL of at most ${MAX_LENGTH} characters on one of the merchant's allowed origins`;
  throw invalid([{ field: "redirect", message }]);
}
