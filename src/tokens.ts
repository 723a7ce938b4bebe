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

function keyOf(env: Env): Uint8Array {
  return new TextEncoder().encode(env.TOKEN_SECRET);
}

/** Signs claims for one purpose, the audience. Lifetimes always follow the real clock. */
export function sign(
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
    .sign(keyOf(env));
}

/** The claims, if the token is one of ours, for that purpose, and has not expired. */
export async function verify<T>(
  env: Env,
  audience: string,
  token: string,
  schema: z.ZodType<T>,
): Promise<T | null> {
  try {
    const { payload } = await jwtVerify(token, keyOf(env), {
      issuer: ISSUER,
      audience,
      algorithms: ["HS256"],
    });
    return schema.parse(payload);
  } catch {
    return null;
  }
}
