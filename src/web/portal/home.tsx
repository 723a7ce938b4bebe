import { defaultMethodOf, isBlocked } from "../../billing/payments/methods";
import { upcoming } from "../../engine/commands/execute";
import { findCustomer } from "../../engine/customers/customers";
import { formatAmount } from "../../i18n/numbers";
import { balancesOf } from "../../store/customers/customers";
import { listInvoices } from "../../store/invoices/invoices";
import { paymentMethods } from "../../store/schema/customers";
import { listRecords } from "../../store/sql/records";
import { listViews, type SubscriptionView } from "../../store/subscriptions/views";
import { ActionButton } from "../forms";
import type { Html } from "../layout";
import { Card, Heading, Pager } from "../parts";
import { pageIn, type View } from "../site";
import { methodName } from "../wording";
import { offeredAddOns } from "./add-ons";
import { InvoiceList } from "./invoices";
import { AmountsDue } from "./paying";
import type { PortalScreen, PortalSession } from "./session";
import { SubscriptionCard } from "./subscription-card";

/** Each one's next charge is a read of its own. */
const SUBSCRIPTIONS = 10;
const RECENT_INVOICES = 5;
const UNPAID_INVOICES = 20;
const METHODS = 20;

const hasEnded = ({ subscription }: SubscriptionView): boolean => subscription.status === "ended";

async function subscriptionCards(session: PortalSession): Promise<Html> {
  const { store, customerId } = session;
  const [{ rows, next }, offered] = await Promise.all([
    listViews(store, { ...pageIn(session), limit: SUBSCRIPTIONS }, { customerId }),
    offeredAddOns(session),
  ]);
  const cards = await Promise.all(
    rows
      .sort((a, b) => Number(hasEnded(a)) - Number(hasEnded(b)))
      .map(async (view) => {
        const invoice = hasEnded(view) ? null : await upcoming(session, view.subscription.id);
        return <SubscriptionCard session={session} view={view} next={invoice} offered={offered} />;
      }),
  );
  return (
    <>
      {cards.length === 0 ? <p class="card empty">You have no subscriptions.</p> : cards}
      <Pager session={session} next={next} />
    </>
  );
}

async function home(session: PortalSession): Promise<View> {
  const { store, customerId } = session;
  const unpaid = (status: "open" | "uncollectible") =>
    listInvoices(store, { limit: UNPAID_INVOICES }, { customerId, status });
  const [customer, cards, open, writtenOff, recent, methods, balances] = await Promise.all([
    findCustomer(store, customerId),
    subscriptionCards(session),
    unpaid("open"),
    unpaid("uncollectible"),
    listInvoices(store, { limit: RECENT_INVOICES, newestFirst: true }, { customerId }),
    listRecords(
      store,
      paymentMethods,
      { limit: METHODS, newestFirst: true },
      { customerId, removedAt: null },
    ),
    balancesOf(store, [customerId]),
  ]);
  const method = defaultMethodOf(methods.rows);
  const usable = methods.rows.filter((row) => row === method || row.dedicated);
  const credits = Object.entries(balances.get(customerId) ?? {}).filter(([, cents]) => cents > 0);
  const body = (
    <>
      <Heading title="Your billing" note={[customer.name, customer.email].filter(Boolean).join(" · ")} />
      <AmountsDue
        session={session}
        invoices={[...writtenOff.rows, ...open.rows]}
        chargeable={usable.some((method) => method.gateway !== "offline" && !isBlocked(method))}
      />
      {credits.map(([currency, cents]) => (
        <p class="notice">
          You have {formatAmount(cents, currency)} of credit, which goes towards your next invoice.
        </p>
      ))}
      {cards}
      <Card title="Payment method">
        <div class="spread">
          <p>{method ? methodName(method) : "You have not saved one."}</p>
          <ActionButton session={session} action="/portal/payment-method">
            {method ? "Change" : "Add a"} payment method
          </ActionButton>
        </div>
      </Card>
      <Card title="Invoices" aside={recent.rows.length > 0 && <a href="/portal/invoices">All documents</a>}>
        <InvoiceList rows={recent.rows} />
      </Card>
    </>
  );
  return { title: "Your billing", body };
}

/** What is due, the subscriptions, the payment method and the latest invoices, on one page. */
export const homeScreen: PortalScreen = { path: "", show: home };
