import { jwtVerify, SignJWT } from "jose";
import { z } from "zod";
import type { Env } from "./env";

const ISSUER = "perennial";

/** Who a token stands for. With `permissions` it is a member of staff, who may be a customer as well. */
export const tokenClaims = z.object({
  merchantId: z.number(),
  customerId: z.number().optional(),
  permissions: z.array(z.string()).optional(),
  name: z.string().optional(),
});

export type TokenClaims = z.infer<typeof tokenClaims>;

let imported: { secret: string; key: CryptoKey } | undefined;

/** Importing the key costs more than checking a token with it, so it is kept. */
async function keyOf({ TOKEN_SECRET: secret }: Env): Promise<CryptoKey> {
  if (imported?.secret !== secret) {
    const bytes = new TextEncoder().encode(secret);
    const key = await crypto.subtle.importKey("raw", bytes, { name: "HMAC", hash: "SHA-256" }, false, [
      "sign",
      "verify",
    ]);
    imported = { secret, key };
  }
  return imported.key;
}

/** Signs claims for one purpose, the audience. Lifetimes always follow the real clock. */
export async function sign(
  env: Env,
  audience: string,
  claims: Record<string, unknown>,
  seconds: number,
): Promise<string> {
  return new SignJWT(claims)
    .setProtectedHeader({ alg: "HS256" })
    .setIssuer(ISSUER)
    .setAudience(audience)
    .setIssuedAt()
    .setExpirationTime(`${seconds}s`)
    .sign(await keyOf(env));
}

/** The claims, if the token is one of ours, for that purpose, and has not expired. */
export async function verify<T>(
  env: Env,
  audience: string,
  token: string,
  schema: z.ZodType<T>,
): Promise<T | null> {
  try {
    const { payload } = await jwtVerify(token, await keyOf(env), {
      issuer: ISSUER,
      audience,
      algorithms: ["HS256"],
    });
    return schema.parse(payload);
  } catch {
    return null;
  }
}
