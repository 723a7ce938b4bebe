import { z } from "zod";
import { isoTime, type Time } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { changeSettings, createMerchant } from "../../../../engine/merchants/merchants";
import { requireCallable } from "../../../../engine/merchants/url-guard";
import { advanceClock, resumeClock } from "../../../../engine/run/clock";
import { forgetCredentials } from "../../../../http/auth/principal";
import { country, currency, email, shownTime, text, time } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { type Merchant, readMerchant } from "../../../../store/merchants/merchants";

const retryDays = z
  .array(z.int().min(1).max(90))
  .min(1)
  .max(10)
  .refine((days) => days.every((day, index) => day > (days[index - 1] ?? 0)), "must be in rising order");

const origin = z
  .url({ protocol: /^https?$/, abort: true })
  .max(255)
  .refine(
    (url) => new URL(url).href === `${new URL(url).origin}/`,
    "must be an origin, such as https://shop.example.com",
  )
  .overwrite((url) => (URL.canParse(url) ? new URL(url).origin : url));

const settingsSchema = z.strictObject({
  retryDays: retryDays.describe("Days after the first failure on which a payment is retried"),
  keepUnpaidSubscriptions: z.boolean(),
  paymentTermsDays: z.int().min(0).max(180),
  renewalNoticeHours: z.int().min(1).max(2160),
  trialNoticeHours: z.int().min(1).max(2160),
  invoiceDetails: z
    .strictObject({
      name: text(),
      email,
      addressLine1: text(),
      addressLine2: text(),
      city: text(),
      postalCode: text(),
      region: text(),
      country,
      taxId: text(),
      footer: text(1000),
    })
    .partial(),
  allowedOrigins: z.array(origin).max(50),
  emailFrom: email.nullable(),
  jwks: z
    .strictObject({
      url: z.url({ protocol: /^https?$/ }).max(2000),
      issuer: text(2000),
      audience: text(2000),
    })
    .nullable(),
});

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
    body: z.object({
      name: text(),
      mode: z.enum(["live", "sandbox"]),
      currency: currency.default("USD"),
      now: time.optional().describe("Freezes a sandbox's clock at this time"),
    }),
    status: 201,
    reply: z.object({ merchant: merchantSchema, secretKey: z.string(), publishableKey: z.string() }),
    async handle({ c, store, body: { now, ...details } }) {
      const { merchant, ...keys } = await createMerchant(
        { env: c.env, store },
        { ...details, frozenAt: now },
      );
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
    body: settingsSchema.extend({ name: text() }).partial(),
    reply: z.object({ merchant: merchantSchema }),
    async handle({ caller, body: { name, ...settings } }) {
      if (settings.jwks) requireCallable(settings.jwks.url, caller.merchant.mode, "jwks.url");
      const merchant = await changeSettings(caller, name, settings);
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
