import type { Actor } from "../../billing/model/subscription";
import type { Caller } from "../../engine/caller";
import type { Env } from "../../env";
import { hash } from "../../secrets";
import { NO_IDEMPOTENCY } from "../../store/idempotency/scope";
import { findKey, findMerchant } from "../../store/merchants/directory";
import type { Merchant } from "../../store/merchants/merchants";
import { timeOf } from "../../store/merchants/merchants";
import { storeOf } from "../../store/store";
import { type TokenClaims, tokenClaims, verify } from "../../tokens";
import { audienceOf, merchantFor, type TokenAudience, verifyProviderToken } from "./identity-provider";

/** Who a credential belongs to, and what they may do. */
export type Principal = {
  merchant: Merchant;
  type: "secret" | "publishable" | "staff" | "customer";
  actor: Actor;
  permissions: string[];
  /** The customer that a token names. */
  customerId: number | null;
};

/** A revoked key must stop working within 30 seconds, in every isolate. */
const CACHE_FOR = 20_000;
const CACHE_SIZE = 1000;

const cache = new Map<string, { until: number; value: { merchant: Merchant } }>();

/** Keeps what was found about a live merchant. A sandbox is always read afresh, since its clock can jump. */
async function cached<T extends { merchant: Merchant }>(
  key: string,
  find: () => Promise<T | null>,
): Promise<T | null> {
  const hit = cache.get(key);
  if (hit && hit.until > Date.now()) return hit.value as T;
  const until = Date.now() + CACHE_FOR;
  const value = await find();
  if (cache.size >= CACHE_SIZE) cache.clear();
  if (value?.merchant.mode === "live") cache.set(key, { until, value });
  return value;
}

/** Makes this isolate see a revoked key or new settings at once. */
export function forgetCredentials(): void {
  cache.clear();
}

/** The merchant of that id. Its settings may be up to 20 seconds old. */
export async function merchantById(env: Env, id: number): Promise<Merchant | null> {
  const found = await cached(`merchant ${id}`, async () => {
    const merchant = await findMerchant(env, id);
    return merchant && { merchant };
  });
  return found?.merchant ?? null;
}

/** Whom a token's claims stand for. */
export function principalOf(
  merchant: Merchant,
  { customerId, permissions, name }: Omit<TokenClaims, "merchantId">,
): Principal {
  const shared = { merchant, customerId: customerId ?? null, permissions: permissions ?? [] };
  return permissions || customerId === undefined
    ? { ...shared, type: "staff", actor: { type: "staff", name: name ?? null } }
    : { ...shared, type: "customer", actor: { type: "customer", name: name ?? null, customerId } };
}

/** Someone with no credential, on a merchant's public pages. */
export function guestOf(merchant: Merchant): Principal {
  return {
    merchant,
    type: "publishable",
    actor: { type: "key", name: "Public" },
    permissions: [],
    customerId: null,
  };
}

async function fromKey(env: Env, secret: string): Promise<Principal | null> {
  const digest = await hash(secret);
  const holder = await cached(`key ${digest}`, () => findKey(env, digest));
  if (!holder) return null;
  const { type, name, permissions } = holder.key;
  return { merchant: holder.merchant, type, actor: { type: "key", name }, permissions, customerId: null };
}

async function fromProvider(env: Env, token: string, address: TokenAudience): Promise<Principal | null> {
  const found = await cached(`audience ${JSON.stringify(address)}`, async () => {
    const merchant = await merchantFor(env, address);
    return merchant && { merchant };
  });
  const claims = found && (await verifyProviderToken(env, found.merchant, token));
  return claims && principalOf(found.merchant, claims);
}

async function fromToken(env: Env, token: string): Promise<Principal | null> {
  const address = audienceOf(token);
  if (address) return fromProvider(env, token, address);
  const claims = await verify(env, "api", token, tokenClaims);
  const merchant = claims && (await merchantById(env, claims.merchantId));
  return merchant && principalOf(merchant, claims);
}

/** Whom a key or a token stands for, or null if it is unknown, revoked, expired or wrongly signed. */
export function identify(env: Env, credential: string): Promise<Principal | null> {
  return /^[sp]k_/.test(credential) ? fromKey(env, credential) : fromToken(env, credential);
}

/** A principal who has been let in, with all that the engine needs to act for them. */
export type Authorized = Caller & Principal;

/** Gives a principal their merchant's store and time. */
export function authorized(env: Env, principal: Principal): Authorized {
  const { merchant } = principal;
  return {
    ...principal,
    env,
    store: storeOf(env, merchant.id),
    now: timeOf(merchant, Date.now()),
    idempotency: NO_IDEMPOTENCY,
  };
}
