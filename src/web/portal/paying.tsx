import { z } from "zod";
import { formatId } from "../../billing/core/ids";
import { execute } from "../../engine/commands/execute";
import { idOf } from "../../engine/fields";
import { findOwnInvoice, gatewayFor } from "../../engine/payments/checkout-sessions";
import { type PaymentLinkClaims, paymentLink } from "../../engine/payments/link-tokens";
import { formatDate } from "../../i18n/dates";
import { formatAmount } from "../../i18n/numbers";
import type { InvoiceRecord } from "../../store/invoices/invoices";
import { chargeOutcome } from "../charges";
import { ActionButton, parseFields } from "../forms";
import type { Html } from "../layout";
import { Card } from "../parts";
import { idIn } from "../site";
import { ownSubscription } from "./cancellation";
import type { PortalScreen, PortalSession } from "./session";

const LINK_SECONDS = 3600;

const methodFields = z.object({ subscriptionId: idOf("subscription").optional() });

/** The invoices that are still owed, each with the ways to pay it. */
export function AmountsDue(props: {
  session: PortalSession;
  invoices: InvoiceRecord[];
  chargeable: boolean;
}): Html | null {
  const { session, invoices, chargeable } = props;
  if (invoices.length === 0) return null;
  return (
    <Card title="To pay">
      <ul class="items">
        {invoices.map(({ id, number, amountDueCents, currency, dueAt }) => {
          const path = `/portal/invoices/${formatId("invoice", id)}`;
          return (
            <li class="spread">
              <div>
                <p class="amount">{formatAmount(amountDueCents, currency)}</p>
                <small>
                  <a href={`${path}/print`}>Invoice {number}</a>, due {formatDate(dueAt)}
                </small>
              </div>
              <div class="row">
                <ActionButton session={session} action={`${path}/pay`} look="primary">
                  Pay now
                </ActionButton>
                {chargeable && (
                  <ActionButton session={session} action={`${path}/retry`}>
                    Try my saved method
                  </ActionButton>
                )}
              </div>
            </li>
          );
        })}
      </ul>
    </Card>
  );
}

/** Sends the customer towards the gateway's page, from which they come back to the portal. */
async function toGateway(
  session: PortalSession,
  purpose: Pick<PaymentLinkClaims, "invoiceId" | "subscriptionId">,
): Promise<Response> {
  const { c, env, merchantId, customerId } = session;
  const { origin } = new URL(c.req.url);
  // A merchant with no gateway is found out here, where the portal can say so.
  await gatewayFor(session, customerId, undefined);
  const link = { ...purpose, merchantId, customerId, returnUrl: `${origin}/portal` };
  return c.redirect(await paymentLink(env, origin, { ...link, expiresIn: LINK_SECONDS }), 303);
}

function invoiceIn(session: PortalSession): Promise<InvoiceRecord> {
  return findOwnInvoice(session, session.customerId, idIn(session, "invoice"));
}

/** Paying an invoice, and changing the payment method. */
export const payingScreens: PortalScreen[] = [
  {
    path: "/invoices/:id/pay",
    act: async (session) => toGateway(session, { invoiceId: (await invoiceIn(session)).id }),
  },
  {
    path: "/invoices/:id/retry",
    async act(session) {
      const { id, subscriptionId } = await invoiceIn(session);
      return chargeOutcome(await execute(session, subscriptionId, { type: "charge", invoiceId: id }));
    },
  },
  {
    path: "/payment-method",
    async act(session, fields) {
      const { subscriptionId } = parseFields(methodFields, fields);
      if (subscriptionId !== undefined) await ownSubscription(session, subscriptionId);
      return toGateway(session, { subscriptionId });
    },
  },
];
