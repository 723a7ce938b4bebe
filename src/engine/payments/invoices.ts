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
  const { payments, made } = requireNotDeclined(await executeOnRecord(caller, command), invoiceId);
  const attempt = payments.find((payment) => payment.invoiceId === invoiceId && made.includes(payment.id));
  if (attempt?.status === "canceled")
    refuse("gateway_refused", attempt.message ?? "The gateway cannot take this payment");
}
