import type { Command } from "../../billing/commands";
import { orNotFound, Refusal, refuse, wrongState } from "../../billing/core/refusal";
import type { Payment } from "../../billing/model/payment";
import type { GatewayName } from "../../billing/model/payment-method";
import { connect, hostedGateway } from "../../gateways/connect";
import type { InvoiceRecord } from "../../store/invoices/invoices";
import { defaultGatewayOf } from "../../store/payments/payments";
import { invoices } from "../../store/schema/invoices";
import { findRecord } from "../../store/sql/records";
import type { Caller } from "../caller";
import { execute } from "../commands/execute";

/** The gateway whose page this customer is sent to when nobody has said, if there is one. */
export async function usualGateway(caller: Caller, customerId: number): Promise<GatewayName | null> {
  return hostedGateway(caller, await defaultGatewayOf(caller.store, customerId));
}

/**
 * The gateway for this customer's checkout session: the one named, if the merchant can use it, or else the usual
 * one.
 */
export async function gatewayFor(
  caller: Caller,
  customerId: number,
  named?: GatewayName,
): Promise<GatewayName> {
  const name =
    named ??
    (await usualGateway(caller, customerId)) ??
    refuse("gateway_not_connected", "No gateway with a payment page is connected", "gateway");
  await connect(name, caller);
  return name;
}

/** The invoice, if it was issued to this customer. */
export async function findOwnInvoice(
  { store }: Caller,
  customerId: number,
  id: number,
): Promise<InvoiceRecord> {
  return orNotFound(await findRecord(store, invoices, { id, customerId }), "Invoice", "invoiceId");
}

/** Opens a checkout session, or reuses the open one, and returns its address. */
export async function checkoutSessionUrl(
  caller: Caller,
  subscriptionId: number,
  command: Extract<Command, { page: unknown }>,
): Promise<string> {
  const invoiceId = "invoiceId" in command ? command.invoiceId : null;
  const attempt = async (): Promise<Payment | undefined> => {
    const { payments, invoices } = await execute(caller, subscriptionId, command);
    if (
      invoices.some(
        ({ id, amountDueCents, carriedOutCents }) =>
          id === invoiceId && amountDueCents === 0 && carriedOutCents,
      )
    )
      wrongState(
        "invoice_not_owed",
        "The amount is too small to pay by itself, so it goes on your next invoice",
      );
    return payments.findLast((payment) => payment.page && payment.invoiceId === invoiceId);
  };
  const first = await attempt();
  // An earlier session may turn out to have expired or been paid. A paid purchase's payment then has an invoice.
  const outlived = !first || (first.page?.url && first.status !== "open");
  const payment = outlived ? await attempt() : first;
  if (payment?.status === "open" && payment.page?.url) return payment.page.url;
  if (payment?.status === "canceled" || payment?.status === "failed")
    wrongState(
      "payment_refused_by_gateway",
      "The payment provider cannot take this payment; please contact the seller",
    );
  return refuse("gateway_unavailable", "The payment provider did not answer; try again shortly");
}

/** Whether the provider would not open a page for the payment. */
export function isRefusedByGateway(error: unknown): boolean {
  return error instanceof Refusal && error.details.reason === "payment_refused_by_gateway";
}

/**
 * The address of a page that pays an invoice. Mollie's page that keeps the method offers only those that can be charged
 * again. If none of them can take the amount, a page that keeps nothing may, as by bank transfer.
 */
export async function invoicePageUrl(
  caller: Caller,
  subscriptionId: number,
  command: Extract<Command, { type: "open_page" }>,
): Promise<string> {
  const { gateway, page } = command;
  try {
    return await checkoutSessionUrl(caller, subscriptionId, command);
  } catch (error) {
    if (gateway !== "mollie" || !page.saveMethod || !isRefusedByGateway(error)) throw error;
    return checkoutSessionUrl(caller, subscriptionId, { ...command, page: { ...page, saveMethod: false } });
  }
}

/** Asks the gateway how a payment stands, and returns it as it is then. */
export async function recheckPayment(caller: Caller, { id, subscriptionId }: Payment): Promise<Payment> {
  const { payments } = await execute(caller, subscriptionId, { type: "recheck", paymentId: id });
  return orNotFound(
    payments.find((payment) => payment.id === id),
    "Payment",
  );
}
