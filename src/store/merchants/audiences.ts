import { sql } from "drizzle-orm";
import type { Settings } from "../../billing/model/settings";
import { audiences } from "../schema/merchants";
import { compile, MERCHANT } from "../sql/statements";
import type { Store } from "../store";

type Claim = { issuer: string; audience: string; now: number };

const [ISSUER, AUDIENCE] = [sql.placeholder("issuer"), sql.placeholder("audience")];

const dropOthers = compile<Omit<Claim, "now">>(
  () =>
    sql`delete from ${audiences} where merchant_id = ${MERCHANT} and (issuer, audience) <> (${ISSUER}, ${AUDIENCE})`,
);
const insertClaim = compile<Claim>(
  () => sql`insert into ${audiences} (issuer, audience, merchant_id, claimed_at)
    select ${ISSUER}, ${AUDIENCE}, ${MERCHANT}, ${sql.placeholder("now")}
    where not exists (select 1 from ${audiences} where merchant_id = ${MERCHANT})`,
);

/** Statements that make this the merchant's one issuer and audience. They abort if another merchant holds the pair. */
export function writeAudience(store: Store, jwks: Settings["jwks"]): D1PreparedStatement[] {
  if (!jwks) return [dropOthers(store, { issuer: "", audience: "" })];
  return [dropOthers(store, jwks), insertClaim(store, { ...jwks, now: Date.now() })];
}
