import { z } from "zod";
import { isoTime } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { orNotFound } from "../../../../billing/core/refusal";
import { BALANCE_REASONS } from "../../../../billing/model/invoice";
import { shownTime } from "../../../../http/fields";
import type { Route } from "../../../../http/routing/route";
import { route } from "../../../../http/routing/route";
import { balanceTransactions, customers } from "../../../../store/schema/customers";
import { findRecord, listRecords } from "../../../../store/sql/records";
import type { Row } from "../../../../store/sql/statements";
import { cursorAfter, idParam, nextCursor, pageFor, paging } from "../../resource";

const schema = z
  .object({
    id: z.string(),
    customerId: z.string(),
    currency: z.string(),
    amountCents: z.int().describe("Negative when the balance was drawn on"),
    endingBalanceCents: z.int(),
    reason: z.enum(BALANCE_REASONS),
    invoiceId: z.string().nullable(),
    creditNoteId: z.string().nullable(),
    paymentId: z.string().nullable(),
    createdAt: shownTime,
  })
  .meta({ id: "BalanceTransaction" });

function present({
  currency,
  amountCents,
  endingBalanceCents,
  reason,
  ...row
}: Row<typeof balanceTransactions>): z.infer<typeof schema> {
  return {
    id: formatId("balanceTransaction", row.id),
    customerId: formatId("customer", row.customerId),
    currency,
    amountCents,
    endingBalanceCents,
    reason,
    invoiceId: formatId("invoice", row.invoiceId),
    creditNoteId: formatId("creditNote", row.creditNoteId),
    paymentId: formatId("payment", row.paymentId),
    createdAt: isoTime(row.createdAt),
  };
}

export const balanceTransactionRoutes: Route[] = [
  route({
    method: "get",
    path: "/api/customers/{id}/balance-transactions",
    summary: "List the movements of a customer's balance",
    description: "Oldest first. In each currency they add up to the balance.",
    access: { permission: "pull.invoices" },
    params: idParam("customer"),
    query: z.object(paging),
    reply: z.object({ balanceTransactions: z.array(schema), nextCursor }),
    async handle({ caller: { store }, params: { id }, query }) {
      orNotFound(await findRecord(store, customers, { id }), "Customer");
      const page = await listRecords(store, balanceTransactions, pageFor(query), { customerId: id });
      return { balanceTransactions: page.rows.map(present), nextCursor: cursorAfter(page) };
    },
  }),
];
