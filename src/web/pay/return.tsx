import { Hono } from "hono";
import { formatMoney } from "../../billing/core/money";
import { orNotFound } from "../../billing/core/refusal";
import type { Payment } from "../../billing/model/payment";
import { declineMessage } from "../../billing/model/payment";
import { recheckPayment } from "../../engine/payments/checkout-sessions";
import { readReturn } from "../../engine/payments/link-tokens";
import { finishSetup } from "../../engine/payments/method-setup";
import type { Authorized } from "../../http/auth/principal";
import type { App } from "../../http/context";
import { findPaymentReturningTo } from "../../store/payments/payments";
import { errorPage, render } from "../layout";
import { admitHolder, PayPage } from "./shared";

/** What a customer is told on coming back, unless the merchant has a page of its own for that. */
type Result = { title: string; text: string; destination?: string | null; resume?: string | null };

function wordsFor(payment: Payment): Result {
  const { status, stray, amountCents, currency, page } = payment;
  const amount = formatMoney(amountCents, currency);
  switch (status) {
    case "succeeded":
      return stray
        ? { title: "This payment was not needed", text: `${amount} is being refunded to you.` }
        : { title: "Thank you", text: `Your payment of ${amount} has been received.` };
    case "failed":
      return {
        title: "The payment was declined",
        text: `${declineMessage(payment).replace(/\.$/, "")}. To try again, open your link once more.`,
      };
    case "open":
      return { title: "You have not paid yet", text: `${amount} is still to be paid.`, resume: page?.url };
    case "canceled":
    case "closing":
      return {
        title: "The payment page has expired",
        text: "If there is still something to pay, open your link once more.",
      };
    default:
      return {
        title: "Your payment is on its way",
        text: `The payment provider has yet to confirm ${amount}. There is no need to pay again.`,
      };
  }
}

async function afterPayment(caller: Authorized, subscriptionId: number, token: string): Promise<Result> {
  const before = orNotFound(await findPaymentReturningTo(caller.store, subscriptionId, token), "Payment");
  const payment = before.status === "succeeded" ? before : await recheckPayment(caller, before);
  return { ...wordsFor(payment), destination: payment.page?.destination };
}

async function afterSetup(caller: Authorized, setupId: number): Promise<Result> {
  const { methodId, destination } = await finishSetup(caller, setupId);
  return methodId === null
    ? {
        title: "No payment method has been saved yet",
        text: "If you entered one, it is saved as soon as the payment provider confirms it.",
        destination,
      }
    : { title: "Your payment method has been saved", text: "It is used from now on.", destination };
}

/** Where every gateway sends a customer back to. Coming back proves nothing, so the gateway is asked. */
export const returnPages: Hono<App> = new Hono<App>()
  .get("/pay/return/:token", async (c) => {
    const token = c.req.param("token");
    const { caller, claims } = await admitHolder(c, await readReturn(c.env, token));
    const { title, text, destination, resume } =
      "setupId" in claims
        ? await afterSetup(caller, claims.setupId)
        : await afterPayment(caller, claims.subscriptionId, token);
    if (destination) return c.redirect(destination);
    return render(
      c,
      <PayPage merchant={caller.merchant} title={title}>
        <p>{text}</p>
        {resume && (
          <a class="button primary" href={resume}>
            Back to the payment page
          </a>
        )}
      </PayPage>,
    );
  })
  .onError(errorPage);
