import { Hono } from "hono";
import { formatMoney } from "../../billing/core/money";
import { notFound, orNotFound } from "../../billing/core/refusal";
import { findPurchase } from "../../engine/checkout/purchases";
import { admitByToken } from "../../http/auth/guests";
import { allowedDestination } from "../../http/auth/redirects";
import type { App } from "../../http/context";
import { errorPage, render } from "../layout";
import { PayPage } from "./shared";

/** What stands in for a gateway's page when a purchase is paid offline. */
export const instructionPages: Hono<App> = new Hono<App>()
  .get("/pay/instructions/:token", async (c) => {
    const { id, caller } = orNotFound(await admitByToken(c, "purchase", c.req.param("token")), "Purchase");
    const destination = allowedDestination(caller.merchant, c.req.query("redirect"));
    const { subscription, payments, option } = await findPurchase(caller, id);
    if (option?.gateway !== "offline") notFound("Purchase");
    const { name, instructions } = option;
    const due = payments.find(({ status }) => status === "new");
    return render(
      c,
      <PayPage merchant={caller.merchant} title={name}>
        {due ? (
          <>
            <dl class="facts">
              <dt>Amount</dt>
              <dd>{formatMoney(due.amountCents, due.currency)}</dd>
              <dt>Reference</dt>
              <dd>{id}</dd>
            </dl>
            {instructions && <p class="text">{instructions}</p>}
          </>
        ) : (
          <p>
            {subscription.purchase?.completedAt
              ? "Your payment has been received."
              : "This purchase has ended. There is nothing to pay."}
          </p>
        )}
        {destination && (
          <a class="button primary" href={destination}>
            Continue
          </a>
        )}
      </PayPage>,
    );
  })
  .onError(errorPage);
