import { and, eq, ne, or } from "drizzle-orm";
import type { Settings } from "../../billing/model/settings";
import { audiences } from "../schema/merchants";
import { prepare } from "../sql/statements";
import type { Store } from "../store";

/** Statements that make this the merchant's one issuer and audience. They abort if another merchant holds the pair. */
export function writeAudience(store: Store, jwks: Settings["jwks"]): D1PreparedStatement[] {
  const { db, merchantId } = store;
  const own = eq(audiences.merchantId, merchantId);
  if (!jwks) return [prepare(store, db.delete(audiences).where(own))];

  const { issuer, audience } = jwks;
  const another = or(ne(audiences.issuer, issuer), ne(audiences.audience, audience));
  return [
    db.delete(audiences).where(and(own, another)),
    db
      .insert(audiences)
      .values({ issuer, audience, merchantId, claimedAt: Date.now() })
      .onConflictDoNothing({ target: audiences.merchantId }),
  ].map((query) => prepare(store, query));
}
