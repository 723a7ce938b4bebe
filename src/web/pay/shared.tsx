import type { PropsWithChildren } from "hono/jsx";
import { admitGuest } from "../../http/auth/guests";
import type { Authorized } from "../../http/auth/principal";
import { merchantById } from "../../http/auth/principal";
import type { RequestContext } from "../../http/context";
import { Problem } from "../../http/problem";
import type { Merchant } from "../../store/merchants/merchants";
import { CentredPage, type Html, type PageOptions } from "../layout";

/** A post here is redirected to a gateway or to the merchant's site, and browsers hold that to the form's policy. */
export const LEADS_ELSEWHERE: PageOptions = { formAction: ["https:", "http:"] };

/** One card, under the merchant's name. */
export function PayPage({
  merchant,
  title,
  children,
}: PropsWithChildren<{ merchant: Merchant; title: string }>): Html {
  return (
    <CentredPage title={title} brand={merchant.name}>
      {children}
    </CentredPage>
  );
}

/** Lets in the holder of a signed link, whose claims are null if it is not ours or has expired. */
export async function admitHolder<Claims extends { merchantId: number }>(
  c: RequestContext,
  claims: Claims | null,
): Promise<{ caller: Authorized; claims: Claims }> {
  const caller = await admitGuest(c, claims && (await merchantById(c.env, claims.merchantId)));
  if (!claims || !caller)
    throw new Problem(410, "link_expired", "It is too old or incomplete. Please ask for a new one.");
  return { caller, claims };
}
