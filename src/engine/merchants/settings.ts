import { z } from "zod";
import { writeAudience } from "../../store/merchants/audiences";
import type { Merchant } from "../../store/merchants/merchants";
import { updateMerchant } from "../../store/merchants/merchants";
import { writeMailer } from "../../store/outbox/destinations";
import type { Caller } from "../caller";
import { country, email, text } from "../fields";
import { MAILED_EVENTS } from "../outbox/notifications";
import { runJob } from "../run/consumer";
import { enqueue } from "../run/job";
import { claimingAudience } from "./audiences";
import { requireCallable } from "./url-guard";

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

export const settingsSchema = z.strictObject({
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

export const settingsInput = settingsSchema.extend({ name: text() }).partial();

/** Settings that decide when a subscription is next due. */
const TIMING = ["retryDays", "renewalNoticeHours", "trialNoticeHours"] as const;

/** Changes the merchant's name or settings. New timing reaches the subscriptions that already exist. */
export async function changeSettings(
  { env, store, merchant: { id, mode } }: Caller,
  { name, ...settings }: z.infer<typeof settingsInput>,
): Promise<Merchant> {
  const { emailFrom, jwks } = settings;
  if (jwks) requireCallable(jwks.url, mode, "jwks.url");
  const also = [
    ...(emailFrom === undefined || mode === "sandbox"
      ? []
      : writeMailer(store, emailFrom ? MAILED_EVENTS : null)),
    ...(jwks === undefined ? [] : writeAudience(store, jwks)),
  ];
  const merchant = await claimingAudience(id, jwks, () => updateMerchant(store, name, settings, also));
  if (TIMING.some((key) => settings[key] !== undefined)) {
    await enqueue(env, await runJob(env, { type: "wake", merchantId: merchant.id, afterId: 0 }));
  }
  return merchant;
}
