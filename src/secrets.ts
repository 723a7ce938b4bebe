import { base64url, CompactEncrypt, compactDecrypt } from "jose";
import type { Env } from "./env";

const encoder = new TextEncoder();

/** SHA-256, as bytes. */
export async function digest(data: string | Uint8Array): Promise<Uint8Array> {
  return new Uint8Array(
    await crypto.subtle.digest("SHA-256", typeof data === "string" ? encoder.encode(data) : data),
  );
}

/** 192 random bits, safe in a URL. */
export function randomToken(): string {
  return base64url.encode(crypto.getRandomValues(new Uint8Array(24)));
}

/** SHA-256, as text. Keys are random, so they need no slow hash. */
export async function hash(data: string | Uint8Array): Promise<string> {
  return base64url.encode(await digest(data));
}

/** Compares in constant time. */
export async function sameSecret(a: string, b: string): Promise<boolean> {
  return crypto.subtle.timingSafeEqual(await digest(a), await digest(b));
}

/** Encrypts text to be stored, with AES-256-GCM under the deployment's key. */
export async function encrypt(env: Pick<Env, "ENCRYPTION_KEY">, text: string): Promise<string> {
  return new CompactEncrypt(encoder.encode(text))
    .setProtectedHeader({ alg: "dir", enc: "A256GCM" })
    .encrypt(await digest(env.ENCRYPTION_KEY));
}

/** The inverse of `encrypt`, under the deployment's key or its spare. */
export async function decrypt(
  { ENCRYPTION_KEY, SPARE_ENCRYPTION_KEY }: Pick<Env, "ENCRYPTION_KEY" | "SPARE_ENCRYPTION_KEY">,
  sealed: string,
): Promise<string> {
  const { plaintext } = await compactDecrypt(sealed, await digest(ENCRYPTION_KEY)).catch(async (error) => {
    if (!SPARE_ENCRYPTION_KEY) throw error;
    return compactDecrypt(sealed, await digest(SPARE_ENCRYPTION_KEY));
  });
  return new TextDecoder().decode(plaintext);
}

/** Names an encryption key without giving it away. */
export async function keyIdOf(key: string): Promise<string> {
  return (await hash(`perennial key id ${key}`)).slice(0, 16);
}
