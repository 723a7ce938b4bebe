import { z } from "zod";
import { isoTime } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { orNotFound } from "../../../../billing/core/refusal";
import { findCustomer } from "../../../../engine/customers/customers";
import { createKey, type Key } from "../../../../engine/merchants/merchants";
import { forgetCredentials } from "../../../../http/auth/principal";
import { idOf, shownTime, text, timeOrNull } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { keys } from "../../../../store/schema/merchants";
import { updateRecord } from "../../../../store/sql/records";
import { sign } from "../../../../tokens";
import { idParam, readRoutes } from "../../resource";

const MAX_TOKEN_SECONDS = 30 * 24 * 3600;

/** Only a holder of "*" may make keys and tokens, so none can grant more than it has. */
const access = { permission: "*" };

const permissions = z.union([
  z.array(z.string().regex(/^(\*|[\w.:-]{1,64})$/, "must be a permission's name")).max(100),
  z.literal("*").transform((all) => [all]),
]);

const keySchema = z
  .object({
    id: z.string(),
    name: z.string(),
    type: z.enum(["secret", "publishable"]),
    hint: z.string().describe("The key's last four characters"),
    permissions: z.array(z.string()),
    revokedAt: shownTime.nullable(),
    createdAt: shownTime,
  })
  .meta({ id: "Key" });

function present({
  id,
  name,
  type,
  hint,
  permissions,
  revokedAt,
  createdAt,
}: Key): z.infer<typeof keySchema> {
  return {
    id: formatId("key", id),
    name,
    type,
    hint,
    permissions,
    revokedAt: timeOrNull(revokedAt),
    createdAt: isoTime(createdAt),
  };
}

export const credentialRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/keys",
    summary: "Create a key",
    description: "Its secret is shown only in this reply. Without a list of permissions it holds them all.",
    access,
    body: z.object({
      name: text(),
      type: z.enum(["secret", "publishable"]).default("secret"),
      permissions: permissions.optional(),
    }),
    status: 201,
    reply: z.object({ key: z.object({ ...keySchema.shape, secret: z.string() }) }),
    async handle({ caller, body: { name, type, permissions = ["*"] } }) {
      const { key, secret } = await createKey(caller, {
        name,
        type,
        permissions: type === "secret" ? permissions : [],
      });
      return { key: { ...present(key), secret } };
    },
  }),
  ...readRoutes({ kind: "key", table: keys, name: "key", schema: keySchema, present }, access),
  route({
    method: "delete",
    path: "/api/keys/{id}",
    summary: "Revoke a key",
    description: "It stops working within 30 seconds.",
    access,
    params: idParam("key"),
    reply: z.object({ key: keySchema }),
    async handle({ caller: { store, now }, params }) {
      const key = orNotFound(await updateRecord(store, keys, params.id, { revokedAt: now }), "Key");
      forgetCredentials();
      return { key: present(key) };
    },
  }),
  route({
    method: "post",
    path: "/api/tokens",
    summary: "Issue a token for a customer or a member of staff",
    access,
    body: z
      .object({
        customerId: idOf("customer").optional(),
        permissions: permissions.optional().describe("Makes it a staff token"),
        name: text().optional().describe("Recorded on the versions that it makes"),
        expiresIn: z.int().min(1).max(MAX_TOKEN_SECONDS).default(3600).describe("Seconds, by the real clock"),
      })
      .refine((body) => body.customerId !== undefined || body.permissions, {
        path: ["customerId"],
        message: "Give a customerId, permissions, or both",
      }),
    status: 201,
    reply: z.object({ token: z.string() }),
    async handle({ caller: { env, store, merchant }, body: { expiresIn, ...claims } }) {
      if (claims.customerId !== undefined) await findCustomer(store, claims.customerId, "customerId");
      return { token: await sign(env, "api", { ...claims, merchantId: merchant.id }, expiresIn) };
    },
  }),
];
