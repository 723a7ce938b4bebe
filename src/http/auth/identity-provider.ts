import { decodeJwt, decodeProtectedHeader, jwtVerify } from "jose";
import { z } from "zod";
import { merchantNamedBy } from "../../engine/merchants/audiences";
import type { Env } from "../../env";
import { findAudienceHolders } from "../../store/merchants/directory";
import type { Merchant } from "../../store/merchants/merchants";
import { customers } from "../../store/schema/customers";
import { findRecord } from "../../store/sql/records";
import { storeOf } from "../../store/store";
import type { TokenClaims } from "../../tokens";
import { Problem } from "../problem";
import { keysAt } from "./key-sets";

/** A key set is public, so a token that is signed with a shared secret proves nothing. */
const ALGORITHMS = ["RS", "PS", "ES"]
  .flatMap((family) => [256, 384, 512].map((bits) => `${family}${bits}`))
  .concat("EdDSA", "Ed25519");

const MAX_TOKEN_LENGTH = 16_000;
const CLOCK_TOLERANCE_SECONDS = 5;

const addressClaims = z.object({
  iss: z.string(),
  aud: z.union([z.string().transform((one) => [one]), z.array(z.string()).max(10)]),
});

const holderClaims = z.object({
  sub: z.string().min(1).max(255),
  permissions: z.union([z.array(z.string()), z.literal("*").transform((all) => [all])]).nullish(),
});

/** Who issued a token, and for whom. */
export type TokenAudience = z.infer<typeof addressClaims>;

/**
 * The issuer and audience that a token claims, before it has been verified. Null if it cannot be an identity
 * provider's.
 */
export function audienceOf(token: string): TokenAudience | null {
  try {
    if (token.length > MAX_TOKEN_LENGTH || !ALGORITHMS.includes(decodeProtectedHeader(token).alg ?? ""))
      return null;
    return addressClaims.parse(decodeJwt(token));
  } catch {
    return null;
  }
}

/** The merchant that a token is for. Among several, it is the one that an audience names, or else the first to have come. */
export async function merchantFor(env: Env, { iss, aud }: TokenAudience): Promise<Merchant | null> {
  const holders = await findAudienceHolders(env, iss, aud);
  const named = aud.map(merchantNamedBy).filter((id) => id !== null);
  return holders.find(({ id }) => named.length === 0 || named.includes(id)) ?? null;
}

/** Whom a token of the merchant's identity provider stands for, or null if it is not a valid one. */
export async function verifyProviderToken(
  env: Env,
  { id, settings: { jwks } }: Merchant,
  token: string,
): Promise<Omit<TokenClaims, "merchantId"> | null> {
  if (!jwks) return null;
  const claims = await jwtVerify(token, keysAt(jwks.url), {
    issuer: jwks.issuer,
    audience: jwks.audience,
    algorithms: ALGORITHMS,
    requiredClaims: ["exp"],
    clockTolerance: CLOCK_TOLERANCE_SECONDS,
  }).then(
    ({ payload }) => holderClaims.safeParse(payload).data,
    (error) => {
      if (error instanceof Problem) throw error;
    },
  );
  if (!claims) return null;
  // Some providers give every user the claim, empty for those who are not staff.
  const permissions = claims.permissions?.length ? claims.permissions : undefined;
  const customer = await findRecord(storeOf(env, id), customers, { userId: claims.sub });
  if (!customer && !permissions)
    throw new Problem(
      401,
      "unknown_customer",
      "The token is valid, but no customer has its sub as their userId",
    );
  return { customerId: customer?.id, permissions, name: claims.sub };
}
