import { z } from "zod";
import { isoTime } from "../../../../billing/core/calendar";
import { CHECKS } from "../../../../billing/reports/audit";
import { type AuditCursor, audit } from "../../../../engine/reports/audit";
import type { Access } from "../../../../http/auth/access";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { readAudit } from "../../../../store/audit/results";
import { gapsOf } from "../../../../store/invoices/numbers";
import { nextCursor } from "../../resource";
import { seal, unseal } from "../../sealed-cursor";

const access: Access = { permission: "pull.reports" };

export const violations = z
  .array(
    z.object({ check: z.enum(CHECKS), record: z.string(), message: z.string() }).meta({ id: "Violation" }),
  )
  .describe("At most 100");

const findings = z.object({
  ok: z.boolean().describe("Whether all the books were checked, and nothing was found"),
  violations,
  violationCount: z.int().describe("Found since the audit began, those that are not listed included"),
});

export const auditRoutes: Route[] = [
  route({
    method: "get",
    path: "/api/audit",
    summary: "Check the books against themselves",
    description:
      "Books too large for one request answer with `complete: false` and `ok: false`. Pass `nextCursor` back until it is null; each reply lists what it found itself, and the last gives the verdict on the whole.",
    access,
    query: z.object({
      cursor: z.string().max(16_000).optional().describe("The nextCursor of the reply before"),
    }),
    reply: z.object({ audit: findings.extend({ complete: z.boolean() }), nextCursor }),
    async handle({ caller, query }) {
      const name = `audit ${caller.merchant.id}`;
      const from = await unseal<AuditCursor | null>(caller.env, name, query.cursor, null);
      const { cursor, ...found } = await audit(caller.store, caller.merchant, from);
      const complete = cursor === null;
      return {
        audit: { ok: complete && found.violationCount === 0, complete, ...found },
        nextCursor: await seal(caller.env, name, cursor),
      };
    },
  }),
  route({
    method: "get",
    path: "/api/audit/gaps",
    summary: "List the document numbers that were skipped",
    description: "They were given to invoices and credit notes that a restore then lost.",
    access,
    reply: z.object({
      gaps: z.array(
        z.object({
          series: z.enum(["invoice", "creditNote"]),
          first: z.int(),
          last: z.int(),
          createdAt: shownTime,
        }),
      ),
    }),
    async handle({ caller }) {
      const gaps = await gapsOf(caller.store);
      return {
        gaps: gaps.map(({ series, first, last, createdAt }) => ({
          series,
          first,
          last,
          createdAt: isoTime(createdAt),
        })),
      };
    },
  }),
  route({
    method: "get",
    path: "/api/audit/daily",
    summary: "Read the result of the last daily audit",
    description: "It is null until the first has finished.",
    access,
    reply: z.object({ audit: findings.extend({ finishedAt: shownTime }).nullable() }),
    async handle({ caller }) {
      const result = await readAudit(caller.store);
      if (!result) return { audit: null };
      const { violations, violationCount, finishedAt } = result;
      return {
        audit: { ok: violationCount === 0, violations, violationCount, finishedAt: isoTime(finishedAt) },
      };
    },
  }),
];
