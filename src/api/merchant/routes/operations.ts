// The routes that the deployment's operator calls with the admin token, as a rule through the `perennial` command.

import { z } from "zod";
import { isoTime, timeOrNull } from "../../../billing/core/calendar";
import { formatId } from "../../../billing/core/ids";
import { PROVIDERS } from "../../../billing/model/payment-method";
import { auditAll } from "../../../engine/operations/audit-all";
import { PAUSE_REASONS } from "../../../engine/operations/pause";
import { reencrypt } from "../../../engine/operations/reencrypt";
import { pauseBilling, previewLostCharges, resumeBilling } from "../../../engine/operations/resume";
import { databaseLimitOf } from "../../../engine/operations/room";
import { showPause, statusOf } from "../../../engine/operations/status";
import type { Env } from "../../../env";
import { shownTime } from "../../../http/fields";
import { type Route, route } from "../../../http/routing/route";
import { keyIdOf } from "../../../secrets";
import { nextCursor } from "../resource";
import { seal, unseal } from "../sealed-cursor";
import { violations } from "./reports/audit";

const paged = z.object({
  cursor: z.string().max(16_000).optional().describe("The nextCursor of the reply before"),
});

const pause = z
  .object({ reason: z.enum(PAUSE_REASONS), since: shownTime, message: z.string() })
  .meta({ id: "Pause" });

const merchantStatus = z.object({
  id: z.string(),
  name: z.string(),
  backlog: z.int().describe("Subscriptions that are due. This and the other counts stop at 50,000"),
  parkedSubscriptions: z.int(),
  stuckPayments: z.int(),
  failingWebhooks: z.int(),
  lastAudit: z.object({ finishedAt: shownTime, violationCount: z.int() }).nullable(),
});

const lostCharge = z.object({
  reference: z.string().describe("The provider's id"),
  amountCents: z.int(),
  currency: z.string(),
  chargedAt: shownTime,
  subscriptionId: z.string().nullable().describe("Null if the subscription was lost too"),
  invoiceNumber: z.int().nullable(),
  purpose: z.string().nullable().describe("What its invoice billed"),
});

const keyIds = z.object({ keyId: z.string(), spareKeyId: z.string().nullable() });

async function keyIdsOf({
  ENCRYPTION_KEY,
  SPARE_ENCRYPTION_KEY: spare,
}: Env): Promise<z.infer<typeof keyIds>> {
  return { keyId: await keyIdOf(ENCRYPTION_KEY), spareKeyId: spare ? await keyIdOf(spare) : null };
}

export const operationRoutes: Route[] = [
  route({
    method: "get",
    path: "/api/admin/status",
    summary: "Read the deployment's status",
    description:
      "`ok` is false when something needs a person, and `problems` says what. A page has 500 merchants.",
    access: "admin",
    query: paged,
    reply: z.object({
      ok: z.boolean(),
      problems: z.array(z.string()),
      paused: pause.nullable(),
      lastTickAt: shownTime.nullable().describe("When the billing cron last fired"),
      lastBatchAt: shownTime.nullable().describe("When the billing run last finished a batch"),
      database: z.object({
        bytes: z.int().nullable().describe("Null while it cannot be reached"),
        limitBytes: z.number(),
      }),
      merchants: z.array(merchantStatus),
      nextCursor,
    }),
    async handle({ c: { env }, query }) {
      const { controls, merchants, problems, nextAfterId } = await statusOf(
        env,
        await unseal(env, "status", query.cursor, 0),
      );
      return {
        ok: problems.length === 0,
        problems,
        paused: controls.pause && showPause(controls.pause),
        lastTickAt: timeOrNull(controls.tickedAt),
        lastBatchAt: timeOrNull(controls.billedAt),
        database: { bytes: controls.databaseBytes, limitBytes: databaseLimitOf(env) },
        merchants: merchants.map(
          ({ id, name, backlog, parked, stuckPayments, failingWebhooks, auditedAt, violationCount }) => ({
            id: formatId("merchant", id),
            name,
            backlog,
            parkedSubscriptions: parked,
            stuckPayments,
            failingWebhooks,
            lastAudit:
              auditedAt === null
                ? null
                : { finishedAt: isoTime(auditedAt), violationCount: violationCount ?? 0 },
          }),
        ),
        nextCursor: await seal(env, "status", nextAfterId),
      };
    },
  }),
  route({
    method: "post",
    path: "/api/admin/pause",
    summary: "Pause billing for every merchant",
    description: "Without an Idempotency-Key, which it does not need, this works while the database is down.",
    access: "admin",
    reply: z.object({ paused: pause }),
    handle: async ({ c }) => ({ paused: showPause(await pauseBilling(c.env)) }),
  }),
  route({
    method: "get",
    path: "/api/admin/lost-charges",
    summary: "List the charges that a restore has lost",
    description:
      "Each page is of one provider's account. There are none unless billing is paused because of a restore.",
    access: "admin",
    query: paged,
    reply: z.object({
      gateway: z
        .object({
          merchantId: z.string(),
          type: z.enum(PROVIDERS),
          error: z.string().nullable().describe("Why it cannot be read"),
        })
        .nullable(),
      charges: z.array(lostCharge),
      nextCursor,
    }),
    async handle({ c: { env }, query }) {
      const page = await previewLostCharges(env, await unseal(env, "lost", query.cursor, null));
      if (!page) return { gateway: null, charges: [], nextCursor: null };
      const { gateway, lost, unreadable, next } = page;
      return {
        gateway: {
          merchantId: formatId("merchant", gateway.merchantId),
          type: gateway.type,
          error: unreadable,
        },
        charges: lost.map(({ reference, amountCents, currency, payment, subscriptionId, billedFor }) => ({
          reference,
          amountCents,
          currency,
          chargedAt: isoTime(payment.keyedAt),
          subscriptionId: subscriptionId === null ? null : formatId("subscription", subscriptionId),
          invoiceNumber: billedFor.invoiceNumber,
          purpose: billedFor.purpose,
        })),
        nextCursor: await seal(env, "lost", next),
      };
    },
  }),
  route({
    method: "post",
    path: "/api/admin/resume",
    summary: "Resume billing",
    description:
      "After a restore, each call recovers a page of lost charges. Call it until `resumed` is true.",
    access: "admin",
    body: z.object({
      force: z.boolean().default(false).describe("Pass over a provider that cannot be read"),
    }),
    reply: z.object({ resumed: z.boolean() }),
    handle: async ({ c, body }) => ({ resumed: await resumeBilling(c.env, body.force) }),
  }),
  route({
    method: "post",
    path: "/api/admin/audit",
    summary: "Check every merchant's books against themselves",
    description: "Work that is waiting is not reported. Pass `nextCursor` back until it is null.",
    access: "admin",
    body: paged,
    reply: z.object({ merchantId: z.string().nullable(), violations, nextCursor }),
    async handle({ c: { env }, body }) {
      const { merchantId, violations, next } = await auditAll(
        env,
        await unseal(env, "books", body.cursor, { afterId: 0, within: null }),
      );
      return {
        merchantId: merchantId === null ? null : formatId("merchant", merchantId),
        violations,
        nextCursor: await seal(env, "books", next),
      };
    },
  }),
  route({
    method: "get",
    path: "/api/admin/encryption",
    summary: "Name the encryption keys in use",
    access: "admin",
    reply: keyIds,
    handle: ({ c }) => keyIdsOf(c.env),
  }),
  route({
    method: "post",
    path: "/api/admin/reencrypt",
    summary: "Move stored secrets from the spare encryption key to the current one",
    description: "Pass `nextCursor` back until it is null.",
    access: "admin",
    body: paged,
    reply: keyIds.extend({
      reencrypted: z.int(),
      unreadable: z.int().describe("Secrets that neither key opens"),
      nextCursor,
    }),
    async handle({ c: { env }, body }) {
      const { next, ...counts } = await reencrypt(
        env,
        await unseal(env, "secrets", body.cursor, { column: 0, afterRow: 0 }),
      );
      return { ...counts, ...(await keyIdsOf(env)), nextCursor: await seal(env, "secrets", next) };
    },
  }),
];
