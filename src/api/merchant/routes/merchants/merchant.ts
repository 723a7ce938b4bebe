import { z } from "zod";
import { isoTime, type Time } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { time } from "../../../../engine/fields";
import { createMerchant, merchantInput } from "../../../../engine/merchants/merchants";
import { changeSettings, settingsInput, settingsSchema } from "../../../../engine/merchants/settings";
import { advanceClock, resumeClock } from "../../../../engine/run/clock";
import { forgetCredentials } from "../../../../http/auth/principal";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { type Merchant, readMerchant } from "../../../../store/merchants/merchants";

const merchantSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    mode: z.enum(["live", "sandbox"]),
    currency: z.string(),
    now: shownTime.describe("The time on the merchant's clock"),
    ...settingsSchema.shape,
    createdAt: shownTime,
  })
  .meta({ id: "Merchant" });

function present(
  { id, name, mode, currency, settings, createdAt }: Merchant,
  now: Time,
): z.infer<typeof merchantSchema> {
  return {
    id: formatId("merchant", id),
    name,
    mode,
    currency,
    now: isoTime(now),
    ...settings,
    createdAt: isoTime(createdAt),
  };
}

export const merchantRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/merchants",
    summary: "Create a merchant",
    description: "The two keys are shown only in this reply.",
    access: "admin",
    body: merchantInput,
    status: 201,
    reply: z.object({ merchant: merchantSchema, secretKey: z.string(), publishableKey: z.string() }),
    async handle({ c, idempotency, body }) {
      const { merchant, ...keys } = await createMerchant(c.env, idempotency, body);
      return { merchant: present(merchant, merchant.createdAt), ...keys };
    },
  }),
  route({
    method: "get",
    path: "/api/merchant",
    summary: "Read the merchant and its settings",
    access: { permission: "*" },
    reply: z.object({ merchant: merchantSchema }),
    handle: async ({ caller }) => ({ merchant: present(await readMerchant(caller.store), caller.now) }),
  }),
  route({
    method: "patch",
    path: "/api/merchant",
    summary: "Change the merchant's settings",
    access: { permission: "*" },
    body: settingsInput,
    reply: z.object({ merchant: merchantSchema }),
    async handle({ caller, body }) {
      const merchant = await changeSettings(caller, body);
      forgetCredentials();
      return { merchant: present(merchant, caller.now) };
    },
  }),
  route({
    method: "post",
    path: "/api/clock/advance",
    summary: "Advance a sandbox's clock",
    description:
      "Does all that falls due on the way, each at its own time. A move that is too big stops early with `complete: false`; send it again to go on.",
    access: { permission: "update.clock" },
    body: z.object({
      to: time,
      run: z.boolean().default(true).describe("False only moves the clock, as downtime would"),
    }),
    reply: z.object({ clock: z.object({ now: shownTime, complete: z.boolean() }) }),
    async handle({ caller, body }) {
      const { now, complete } = await advanceClock(caller, body.to, body.run);
      return { clock: { now: isoTime(now), complete } };
    },
  }),
  route({
    method: "post",
    path: "/api/clock/resume",
    summary: "Let a sandbox's frozen clock run",
    description: "It goes on from where it stands, at the pace of the real clock. It can still be advanced.",
    access: { permission: "update.clock" },
    reply: z.object({ clock: z.object({ now: shownTime }) }),
    handle: async ({ caller }) => ({ clock: { now: isoTime(await resumeClock(caller)) } }),
  }),
];
