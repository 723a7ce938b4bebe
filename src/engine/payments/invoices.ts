import type { Command } from "../../billing/commands";
import { refuse } from "../../billing/core/refusal";
import type { Caller } from "../caller";
import { executeOnRecord, requireNotDeclined } from "../commands/execute";

/** Charges an invoice now, or records money received for it. Refuses if the charge is declined or never attempted. */
export async function payInvoice(
  caller: Caller,
  command: Extract<Command, { type: "charge" | "pay_offline" }>,
): Promise<void> {
  const { invoiceId } = command;
  const { payments, invoices, made } = requireNotDeclined(await executeOnRecord(caller, command), invoiceId);
  const attempt = payments.find((payment) => payment.invoiceId === invoiceId && made.includes(payment.id));
  // An amount under the provider's minimum has been carried forward, which settles the invoice.
  const owed = invoices.some(({ id, amountDueCents }) => id === invoiceId && amountDueCents > 0);
  if (attempt?.status === "canceled" && owed)
    refuse("gateway_refused", attempt.message ?? "The gateway cannot take this payment");
}
