import { Hono } from "hono";
import { formatMoney } from "../../billing/core/money";
import {
  findOwnInvoice,
  gatewayFor,
  invoicePageUrl,
  isRefusedByGateway,
  usualGateway,
} from "../../engine/payments/checkout-sessions";
import { type PaymentLinkClaims, readLink, returnLink } from "../../engine/payments/link-tokens";
import { currencyFor, startSetup } from "../../engine/payments/method-setup";
import type { Authorized } from "../../http/auth/principal";
import type { App } from "../../http/context";
import type { InvoiceRecord } from "../../store/invoices/invoices";
import { findView } from "../../store/subscriptions/views";
import { errorPage, type Html, render } from "../layout";
import { admitHolder, LEADS_ELSEWHERE, PayPage } from "./shared";

/** The invoice that a link pays. The method used is kept unless there is nothing left to renew. */
type Debt = { invoice: InvoiceRecord; saveMethod: boolean };

async function debtOf(
  caller: Authorized,
  { customerId, invoiceId }: PaymentLinkClaims,
): Promise<Debt | null> {
  if (invoiceId === undefined) return null;
  const invoice = await findOwnInvoice(caller, customerId, invoiceId);
  const view = await findView(caller.store, invoice.subscriptionId);
  return { invoice, saveMethod: view?.customer.id === customerId && view.subscription.status !== "ended" };
}

function Continue({ label }: { label: string }): Html {
  return (
    <form method="post" class="stack">
      <button type="submit" class="primary">
        {label}
      </button>
    </form>
  );
}

/** How the link's holder can pay. Mollie saves a card on one page and a bank account on another, in euros only. */
type Ways = { online: boolean; bankAccount: boolean };

async function waysFor(caller: Authorized, link: PaymentLinkClaims): Promise<Ways> {
  const gateway = link.gateway ?? (await usualGateway(caller, link.customerId));
  const savesAtMollie = gateway === "mollie" && link.invoiceId === undefined;
  return {
    online: gateway !== null,
    bankAccount: savesAtMollie && (await currencyFor(caller, link)) === "EUR",
  };
}

/** How to pay without the provider. The invoice's footer is where a merchant gives their bank details. */
function PayOffline({
  caller: { merchant },
  debt,
  why,
}: {
  caller: Authorized;
  debt: Debt;
  why?: string;
}): Html {
  const { number, amountDueCents, currency } = debt.invoice;
  const { footer, email } = merchant.settings.invoiceDetails;
  return (
    <PayPage merchant={merchant} title={`Pay invoice ${number}`}>
      {why && <p>{why}</p>}
      <p>
        {formatMoney(amountDueCents, currency)} is due. Please quote the invoice's number with your payment.
      </p>
      <p class="text">{footer ?? `Ask ${email ?? merchant.name} how to pay.`}</p>
    </PayPage>
  );
}

function Offer({ caller, debt, ways }: { caller: Authorized; debt: Debt | null; ways: Ways }): Html {
  const { merchant } = caller;
  if (!debt) {
    return (
      <PayPage merchant={merchant} title="Add a payment method">
        <p>
          You enter it on the payment provider's page. It is then used for renewals, and for anything that is
          owed now.
        </p>
        <Continue label={ways.bankAccount ? "Use a card or PayPal" : "Continue"} />
        {ways.bankAccount && (
          <form method="post" action="?method=bank" class="stack">
            <button type="submit">Use a bank account, through iDEAL or Bancontact</button>
            <small>You pay EUR 0.01 to confirm the account. It is taken off your next invoice.</small>
          </form>
        )}
      </PayPage>
    );
  }
  const { number, status, amountDueCents, currency } = debt.invoice;
  if (amountDueCents === 0) {
    return (
      <PayPage merchant={merchant} title={`Invoice ${number} is ${status}`}>
        <p>There is nothing left to pay.</p>
      </PayPage>
    );
  }
  if (!ways.online) return <PayOffline caller={caller} debt={debt} />;
  return (
    <PayPage merchant={merchant} title={`Pay invoice ${number}`}>
      <p>
        You pay on the payment provider's page.
        {debt.saveMethod && " The method that you use is kept for renewals."}
      </p>
      <Continue label={`Pay ${formatMoney(amountDueCents, currency)}`} />
    </PayPage>
  );
}

/** Opens the gateway's page for what the link asks, and returns its address. */
async function gatewayPage(
  caller: Authorized,
  origin: string,
  link: PaymentLinkClaims,
  debt: Debt | null,
  bankAccount: boolean,
): Promise<string> {
  const { merchantId, customerId, returnUrl: destination } = link;
  const gateway = await gatewayFor(caller, customerId, link.gateway);
  if (!debt) {
    const returnUrlFor = (setupId: number): Promise<string> =>
      returnLink(caller.env, origin, { merchantId, setupId });
    const { subscriptionId } = link;
    return (
      await startSetup(caller, {
        customerId,
        subscriptionId,
        gateway,
        destination,
        bankAccount,
        returnUrlFor,
      })
    ).url;
  }
  const { id: invoiceId, number, subscriptionId } = debt.invoice;
  const page = {
    returnUrl: await returnLink(caller.env, origin, { merchantId, subscriptionId }),
    destination,
    description: `Invoice ${number}`,
    saveMethod: debt.saveMethod,
  };
  return invoicePageUrl(caller, subscriptionId, { type: "open_page", invoiceId, gateway, page });
}

/** Where a payment link leads. Mail scanners fetch links, so only a press of the button changes anything. */
export const linkPages: Hono<App> = new Hono<App>()
  .on(["GET", "POST"], "/pay/:token", async (c) => {
    const { caller, claims: link } = await admitHolder(c, await readLink(c.env, c.req.param("token")));
    const debt = await debtOf(caller, link);
    const ways = await waysFor(caller, link);
    if (c.req.method !== "POST" || debt?.invoice.amountDueCents === 0)
      return render(c, <Offer caller={caller} debt={debt} ways={ways} />, LEADS_ELSEWHERE);
    const bankAccount = ways.bankAccount && c.req.query("method") === "bank";
    try {
      return c.redirect(await gatewayPage(caller, new URL(c.req.url).origin, link, debt, bankAccount), 303);
    } catch (error) {
      if (!debt || !isRefusedByGateway(error)) throw error;
      const why = "The payment provider cannot take this payment.";
      return render(c, <PayOffline caller={caller} debt={debt} why={why} />, { status: 409 });
    }
  })
  .onError(errorPage);
