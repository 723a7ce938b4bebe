import { z } from "zod";
import type { Time } from "../../billing/core/calendar";
import { orNotFound } from "../../billing/core/refusal";
import { hash, randomToken } from "../../secrets";
import type { Merchant } from "../../store/merchants/merchants";
import { keys } from "../../store/schema/merchants";
import type { NewRecord } from "../../store/sql/records";
import type { Row } from "../../store/sql/statements";
import { createRecord, updateRecord } from "../../store/write/records";
import { sign } from "../../tokens";
import type { Caller } from "../caller";
import { findCustomer } from "../customers/customers";
import { idOf, text } from "../fields";

const MAX_TOKEN_SECONDS = 30 * 24 * 3600;

const permissionNames = z.union([
  z.array(z.string().regex(/^(\*|[\w.:-]{1,64})$/, "must be a permission's name")).max(100),
  z.literal("*").transform((all) => [all]),
]);

export type Key = Row<typeof keys>;

export type KeyRequest = Pick<Key, "name" | "type" | "permissions">;

export async function generateKey(
  mode: Merchant["mode"],
  request: KeyRequest,
  now: Time,
): Promise<{ secret: string; record: NewRecord<typeof keys> }> {
  const secret = `${request.type === "secret" ? "sk" : "pk"}_${mode}_${randomToken()}`;
  return { secret, record: { ...request, hash: await hash(secret), hint: secret.slice(-4), createdAt: now } };
}

export const keyInput = z.object({
  name: text(),
  type: z.enum(["secret", "publishable"]).default("secret"),
  permissions: permissionNames.optional(),
});

/** Creates a key. Only its hash is stored, so this is the one time that its secret can be shown. */
export async function createKey(
  caller: Caller,
  { name, type, permissions = ["*"] }: z.infer<typeof keyInput>,
): Promise<{ key: Key; secret: string }> {
  const { store, merchant, now } = caller;
  const request = { name, type, permissions: type === "secret" ? permissions : [] };
  const { secret, record } = await generateKey(merchant.mode, request, now);
  const key = await createRecord(caller, keys, record);
  if (key.hash === record.hash) return { secret, key };
  // A retry after a crash finds a key whose secret nobody ever saw, so it gets this new one.
  return { secret, key: orNotFound(await updateRecord(store, keys, key.id, record), "Key") };
}

/** Revokes a key. Isolates that have cached it stop accepting it within 30 seconds. */
export async function revokeKey({ store, now }: Caller, id: number): Promise<Key> {
  return orNotFound(await updateRecord(store, keys, id, { revokedAt: now }), "Key");
}

export const tokenInput = z
  .object({
    customerId: idOf("customer").optional(),
    permissions: permissionNames.optional().describe("Makes it a staff token"),
    name: text().optional().describe("Recorded on the versions that it makes"),
    expiresIn: z.int().min(1).max(MAX_TOKEN_SECONDS).default(3600).describe("Seconds, by the real clock"),
  })
  .refine((input) => input.customerId !== undefined || input.permissions, {
    path: ["customerId"],
    message: "Give a customerId, permissions, or both",
  });

/** Signs a token for a customer or a member of staff. Nothing is stored. */
export async function issueToken(
  { env, store, merchant }: Caller,
  { expiresIn, ...claims }: z.infer<typeof tokenInput>,
): Promise<string> {
  if (claims.customerId !== undefined) await findCustomer(store, claims.customerId, "customerId");
  return sign(env, "api", { ...claims, merchantId: merchant.id }, expiresIn);
}
