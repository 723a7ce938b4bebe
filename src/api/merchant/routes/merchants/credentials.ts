import { z } from "zod";
import { isoTime, timeOrNull } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import type { Key } from "../../../../engine/merchants/credentials";
import {
  createKey,
  issueToken,
  keyInput,
  revokeKey,
  tokenInput,
} from "../../../../engine/merchants/credentials";
import type { Access } from "../../../../http/auth/access";
import { forgetCredentials } from "../../../../http/auth/principal";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { keys } from "../../../../store/schema/merchants";
import { idParam, readRoutes } from "../../resource";

/** Only a holder of "*" may make keys and tokens, so none can grant more than it has. */
const access: Access = { permission: "*" };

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
    body: keyInput,
    status: 201,
    reply: z.object({ key: z.object({ ...keySchema.shape, secret: z.string() }) }),
    async handle({ caller, body }) {
      const { key, secret } = await createKey(caller, body);
      return { key: { ...present(key), secret } };
    },
  }),
  ...readRoutes({ kind: "key", table: keys, name: "key", permission: "*", schema: keySchema, present }),
  route({
    method: "delete",
    path: "/api/keys/{id}",
    summary: "Revoke a key",
    description: "It stops working within 30 seconds.",
    access,
    params: idParam("key"),
    reply: z.object({ key: keySchema }),
    async handle({ caller, params }) {
      const key = await revokeKey(caller, params.id);
      forgetCredentials();
      return { key: present(key) };
    },
  }),
  route({
    method: "post",
    path: "/api/tokens",
    summary: "Issue a token for a customer or a member of staff",
    access,
    body: tokenInput,
    status: 201,
    reply: z.object({ token: z.string() }),
    handle: async ({ caller, body }) => ({ token: await issueToken(caller, body) }),
  }),
];
