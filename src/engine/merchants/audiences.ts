import { formatId, parseId } from "../../billing/core/ids";
import { refuse } from "../../billing/core/refusal";
import type { Settings } from "../../billing/model/settings";
import { brokenConstraint } from "../../store/sql/errors";

/**
 * The merchant whose id an audience ends in, such as "billing:mer_12". Only that merchant may have it. Any other
 * audience goes to the first to ask, so this is what keeps one merchant from shutting another out.
 */
export function merchantNamedBy(audience: string): number | null {
  return parseId("merchant", /(?<![a-z\d])mer_\d+$/i.exec(audience)?.[0] ?? "");
}

/** Runs the write that stores a merchant's identity provider, and refuses an audience that is another's. */
export async function claimingAudience<T>(
  merchantId: number,
  jwks: Settings["jwks"] | undefined,
  write: () => Promise<T>,
): Promise<T> {
  if (!jwks) return write();
  const own = formatId("merchant", merchantId);
  if ((merchantNamedBy(jwks.audience) ?? merchantId) !== merchantId)
    refuse(
      "invalid_request",
      `jwks.audience ends in another merchant's id; yours is ${own}`,
      "jwks.audience",
    );
  return write().catch((error) => {
    if (brokenConstraint(error) !== "audiences.issuer, audiences.audience") throw error;
    const message = `Another merchant has this issuer and audience. An audience that ends in ${own} is yours alone`;
    return refuse("already_exists", message, "jwks.audience");
  });
}
