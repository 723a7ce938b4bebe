import { z } from "zod";
import { GATEWAYS } from "../../billing/model/payment-method";
import { MAX_PLEDGE_CENTS, PLEDGE_PERIODS, type Pledge } from "../../billing/pledges/pledge";
import { time } from "../../engine/fields";
import type { PledgeDetails } from "../../engine/pledges/pledges";
import { jsonText, parseJson } from "../../http/body";
import { Problem } from "../../http/problem";
import { failsAs } from "./errors";

const MAX_COUNT = 100;
const SPACE = 0x20;
const NOT_AN_ID = failsAs("ERROR_INVALID_FORMAT", "must be an id, which is a whole number");

function isUint64(written: string): boolean {
  return /^\d{1,20}$/.test(written) && BigInt(written) < 2n ** 64n;
}

/** Any unsigned 64-bit number is well formed. No record's is as high as the largest that a double holds exactly. */
function idFrom(written: string | number): number {
  return Math.min(Number(written), Number.MAX_SAFE_INTEGER);
}

const writtenId = z
  .string()
  .trim()
  .refine((written) => written !== "", { ...failsAs("ERROR_MISSING_PARAM", NOT_AN_ID.message), abort: true })
  .refine(isUint64, NOT_AN_ID)
  .transform(idFrom);

const sentId = z
  .union([z.number(), z.string()], { error: NOT_AN_ID.message })
  .refine((sent) => isUint64(String(sent)), NOT_AN_ID)
  .transform(idFrom);

export const idParams: z.ZodType<{ id: number }> = z.object({ id: writtenId });

/** A parameter that is there and empty is taken as not given. */
function optional<T>(schema: z.ZodType<T, string>): z.ZodType<T | undefined> {
  return z.preprocess((written) => written || undefined, schema.optional());
}

export const listQuery = z.object({
  status: optional(z.enum(["renewing", "renewing_soon"])).describe(
    "renewing: due and not yet billed. renewing_soon: due within 24 hours.",
  ),
  after: optional(writtenId).describe("Only ids above this"),
  before: optional(writtenId).describe("Only ids below this"),
  count: optional(
    z
      .string()
      .regex(/^[+-]?\d+$/, { message: "must be a whole number", abort: true })
      .refine((count) => Number(count) > 0, failsAs("ERROR_TOO_SHORT", "must be at least 1"))
      .refine(
        (count) => Number(count) <= MAX_COUNT,
        failsAs("ERROR_TOO_LONG", `must be at most ${MAX_COUNT}`),
      )
      .transform(Number),
  ).describe(`20 unless given, and at most ${MAX_COUNT}`),
});

function amountFrom(least: number): z.ZodInt {
  return z.int().min(least).max(MAX_PLEDGE_CENTS).describe("In US cents, tax included");
}

/** RFC 3339 allows a small t and z. Clients whose times have no null send the first instant of year 1. */
const renews = z.preprocess((sent) => {
  if (typeof sent !== "string") return sent;
  return sent === "" || sent.startsWith("0001-01-01") ? null : sent.toUpperCase();
}, time.nullable());

const mutable = z.object({
  amount: amountFrom(0).nullish(),
  period: z.enum([...PLEDGE_PERIODS, ""]).nullish(),
  renews: renews.optional(),
  notify_on_renewal: z.boolean().nullish(),
  campaign: sentId.nullish().describe("0 is whichever main campaign is running when a payment is made"),
  campaign_id: sentId.nullish().describe("Another name for campaign"),
  funding_id: sentId.nullish().describe("A payment method's id. Null follows the user's default."),
  funding_source: z.enum([...GATEWAYS, ""]).nullish(),
  user_id: sentId.nullish(),
});

export const changeBody = z.object({ subscription: mutable });

export const createBody = z.object({
  subscription: mutable.extend({ amount: amountFrom(1), period: z.enum(PLEDGE_PERIODS) }),
});

/** A body in the engine's words. Clients whose types have no null send 0 and "" for what they leave out. */
export function detailsOf(sent: z.infer<typeof mutable>): Partial<Pledge & PledgeDetails> {
  return {
    amountCents: sent.amount ?? undefined,
    period: sent.period || undefined,
    renewsAt: sent.renews ?? undefined,
    notifyOnRenewal: sent.notify_on_renewal ?? undefined,
    campaignId: sent.campaign ?? sent.campaign_id ?? undefined,
    paymentMethodId: sent.funding_id === 0 ? undefined : sent.funding_id,
    gateway: sent.funding_source || undefined,
    customerId: sent.user_id || undefined,
  };
}

/** Here an empty body is malformed, and JSON that is no object just lacks its `subscription`. */
export function bodyAsJson(bytes: Uint8Array): string {
  if (bytes.every((byte) => byte <= SPACE))
    throw new Problem(400, "malformed_body", "The request body is empty");
  const text = jsonText(bytes);
  const parsed = parseJson(text);
  return typeof parsed === "object" && parsed !== null && !Array.isArray(parsed) ? text : "{}";
}
