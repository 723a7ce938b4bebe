import { z } from "zod";
import { isoTime } from "../../../../billing/core/calendar";
import { refuse } from "../../../../billing/core/refusal";
import { CHECKS } from "../../../../billing/reports/audit";
import type { Caller } from "../../../../engine/caller";
import { type AuditCursor, audit } from "../../../../engine/reports/audit";
import type { Access } from "../../../../http/auth/access";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { decrypt, encrypt } from "../../../../secrets";
import { readAudit } from "../../../../store/audit/results";
import { nextCursor } from "../../resource";

const access: Access = { permission: "pull.reports" };

const findings = z.object({
  ok: z.boolean().describe("Whether all the books were checked, and nothing was found"),
  violations: z
    .array(
      z.object({ check: z.enum(CHECKS), record: z.string(), message: z.string() }).meta({ id: "Violation" }),
    )
    .describe("At most 100"),
  violationCount: z.int().describe("Found since the audit began, those that are not listed included"),
});

function labelOf({ merchant }: Caller): string {
  return `audit ${merchant.id} `;
}

/** A cursor vouches for the pages before it, so it is sealed: a made-up one cannot pass books as checked. */
async function seal(caller: Caller, cursor: AuditCursor): Promise<string> {
  return encrypt(caller.env, labelOf(caller) + JSON.stringify(cursor));
}

async function unseal(caller: Caller, sealed: string): Promise<AuditCursor> {
  const label = labelOf(caller);
  const text = await decrypt(caller.env, sealed).catch(() => "");
  if (!text.startsWith(label)) refuse("invalid_request", "cursor is not one that an audit gave", "cursor");
  return JSON.parse(text.slice(label.length));
}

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
      const from = query.cursor === undefined ? null : await unseal(caller, query.cursor);
      const { cursor, ...found } = await audit(caller.store, caller.merchant, from);
      const complete = cursor === null;
      return {
        audit: { ok: complete && found.violationCount === 0, complete, ...found },
        nextCursor: cursor && (await seal(caller, cursor)),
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
