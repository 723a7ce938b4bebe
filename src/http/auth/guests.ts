import { findByToken } from "../../store/merchants/directory";
import type { Merchant } from "../../store/merchants/merchants";
import type { RequestContext } from "../context";
import { limitRate } from "../middleware/rate-limit";
import type { Authorized } from "./principal";
import { authorized, guestOf } from "./principal";

/** Lets in someone whose only credential is a link that led to this merchant, within the rate limit. */
export async function admitGuest(c: RequestContext, merchant: Merchant | null): Promise<Authorized | null> {
  if (merchant) c.set("merchant", merchant);
  await limitRate(c, merchant?.id ?? null);
  return merchant && authorized(c.env, guestOf(merchant));
}

/** Lets in someone who holds a record's unguessable token, within the rate limit. Returns that record's id too. */
export async function admitByToken(
  c: RequestContext,
  kind: Parameters<typeof findByToken>[1],
  token: string,
): Promise<{ id: number; caller: Authorized } | null> {
  const holder = await findByToken(c.env, kind, token);
  const caller = await admitGuest(c, holder?.merchant ?? null);
  return holder && caller && { id: holder.id, caller };
}
