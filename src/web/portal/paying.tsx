import { z } from "zod";
import { formatId } from "../../billing/core/ids";
import { execute } from "../../engine/commands/execute";
import { findOwnInvoice, gatewayFor } from "../../engine/payments/checkout-sessions";
import { type Link, paymentLink } from "../../engine/payments/payment-links";
import { idOf } from "../../http/fields";
import type { InvoiceRecord } from "../../store/invoices/invoices";
import { chargeOutcome } from "../charges";
import { ActionButton, parseFields } from "../forms";
import type { Html } from "../layout";
import { Card } from "../parts";
import { idIn } from "../site";
import { day, money } from "../wording";
import { ownSubscription } from "./cancellation";
import type { PortalScreen, PortalVisit } from "./session";

const LINK_SECONDS = 3600;

const methodFields = z.object({ subscriptionId: idOf("subscription").optional() });

/** The invoices that are still owed, each with the ways to pay it. */
export function AmountsDue(props: {
  visit: PortalVisit;
  invoices: InvoiceRecord[];
  chargeable: boolean;
}): Html | null {
  const { visit, invoices, chargeable } = props;
  if (invoices.length === 0) return null;
  return (
    <Card title="To pay">
      <ul class="items">
        {invoices.map(({ id, number, amountDueCents, currency, dueAt }) => {
          const path = `/portal/invoices/${formatId("invoice", id)}`;
          return (
            <li class="spread">
              <div>
                <p class="amount">{money(amountDueCents, currency)}</p>
                <small>
                  <a href={`${path}/print`}>Invoice {number}</a>, due {day(dueAt)}
                </small>
              </div>
              <div class="row">
                <ActionButton visit={visit} action={`${path}/pay`} look="primary">
                  Pay now
                </ActionButton>
                {chargeable && (
                  <ActionButton visit={visit} action={`${path}/retry`}>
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
  visit: PortalVisit,
  purpose: Pick<Link, "invoiceId" | "subscriptionId">,
): Promise<Response> {
  const { c, env, merchantId, customerId } = visit;
  const { origin } = new URL(c.req.url);
  // A merchant with no gateway is found out here, where the portal can say so.
  await gatewayFor(visit, customerId, undefined);
  const link = { ...purpose, merchantId, customerId, returnUrl: `${origin}/portal` };
  return c.redirect(await paymentLink(env, origin, { ...link, expiresIn: LINK_SECONDS }), 303);
}

function invoiceIn(visit: PortalVisit): Promise<InvoiceRecord> {
  return findOwnInvoice(visit, visit.customerId, idIn(visit, "invoice"));
}

/** Paying an invoice, and changing the payment method. */
export const payingScreens: PortalScreen[] = [
  {
    path: "/invoices/:id/pay",
    act: async (visit) => toGateway(visit, { invoiceId: (await invoiceIn(visit)).id }),
  },
  {
    path: "/invoices/:id/retry",
    async act(visit) {
      const { id, subscriptionId } = await invoiceIn(visit);
      return chargeOutcome(await execute(visit, subscriptionId, { type: "charge", invoiceId: id }));
    },
  },
  {
    path: "/payment-method",
    async act(visit, fields) {
      const { subscriptionId } = parseFields(methodFields, fields);
      if (subscriptionId !== undefined) await ownSubscription(visit, subscriptionId);
      return toGateway(visit, { subscriptionId });
    },
  },
];
