import { z } from "zod";
import { isoTime } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { refuse } from "../../../../billing/core/refusal";
import { sandboxOutcome } from "../../../../gateways/sandbox";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { sandboxTransactions } from "../../../../store/schema/sandbox";
import { listRecords } from "../../../../store/sql/records";
import { cursorAfter, nextCursor, pageFor, paging } from "../../resource";

const transactionSchema = z
  .object({
    id: z.string(),
    amountCents: z.int(),
    currency: z.string(),
    status: z.string().describe("succeeded, failed or processing"),
    createdAt: shownTime,
  })
  .meta({ id: "SandboxTransfer" });

export const sandboxRoutes: Route[] = (["charge", "refund"] as const).map((type) =>
  route({
    method: "get",
    path: `/api/sandbox/${type}s`,
    summary: `List the ${type}s on the sandbox gateway's own books`,
    description: "There is one for each idempotency key.",
    access: { permission: "pull.payments" },
    query: z.object(paging),
    reply: z.object({ [`${type}s`]: z.array(transactionSchema), nextCursor }) as z.ZodType,
    async handle({ caller: { store, merchant, now }, query }) {
      if (merchant.mode === "live") refuse("forbidden", "Only a sandbox has the sandbox gateway");
      const page = await listRecords(store, sandboxTransactions, pageFor(query), { type });
      const shown = page.rows.map((row) => {
        const { amountCents, currency } = row;
        return {
          id: formatId("charge", row.id),
          amountCents,
          currency,
          status: sandboxOutcome(row, now).status,
          createdAt: isoTime(row.at),
        };
      });
      return { [`${type}s`]: shown, nextCursor: cursorAfter(page) };
    },
  }),
);
