import { formatId } from "../../billing/core/ids";
import { defaultMethodOf } from "../../billing/payments/methods";
import { findCustomer } from "../../engine/customers/customers";
import { portalLink } from "../../engine/customers/portal-links";
import { can } from "../../engine/merchants/permissions";
import { formatDate } from "../../i18n/dates";
import { formatAmount } from "../../i18n/numbers";
import { balancesOf, type Customer } from "../../store/customers/customers";
import { listInvoices } from "../../store/invoices/invoices";
import { customers, paymentMethods } from "../../store/schema/customers";
import { listRecords } from "../../store/sql/records";
import { listViews } from "../../store/subscriptions/views";
import { ActionButton } from "../forms";
import type { Html } from "../layout";
import { Card, Facts, Heading, Pager, Table } from "../parts";
import { idIn, pageIn, type Session, type View } from "../site";
import { methodName, nameOf } from "../wording";
import { ExportLink } from "./exports";
import { type ConsoleScreen, pathTo } from "./screen";
import { CustomerTable, InvoiceTable, SubscriptionTable } from "./tables";

const LATEST = { limit: 10, newestFirst: true };

function Details({ customer, balances }: { customer: Customer; balances: Record<string, number> }): Html {
  const { billingAddressLine1, billingAddressLine2, billingPostalCode, billingCity } = customer;
  const street = [billingAddressLine1, billingAddressLine2, billingPostalCode, billingCity];
  const credit = Object.entries(balances).map(([currency, cents]) => formatAmount(cents, currency));
  return (
    <Facts
      of={{
        Id: <code>{formatId("customer", customer.id)}</code>,
        Email: customer.email,
        "User id": customer.userId,
        Username: customer.username,
        Address: [...street, customer.billingRegion, customer.billingCountry].filter(Boolean).join(", "),
        "Tax id": customer.taxId,
        Credit: credit.join(", ") || "None",
      }}
    />
  );
}

async function customerPage(session: Session): Promise<View> {
  const { store } = session;
  const customer = await findCustomer(store, idIn(session, "customer"));
  const own = { customerId: customer.id };
  const [balances, views, invoices, methods] = await Promise.all([
    balancesOf(store, [customer.id]),
    can(session, "pull.subscriptions") && listViews(store, LATEST, own),
    can(session, "pull.invoices") && listInvoices(store, LATEST, own),
    can(session, "pull.payment-methods") &&
      listRecords(store, paymentMethods, LATEST, { ...own, removedAt: null }),
  ]);
  const all = (list: string): Html => (
    <a href={`/console/${list}?customerId=${formatId("customer", customer.id)}`}>All {list}</a>
  );
  const body = (
    <>
      <Heading title={nameOf(customer)} note={`Customer since ${formatDate(customer.createdAt)}`}>
        {can(session, "*") && (
          <ActionButton session={session} action={`${pathTo("customer", customer.id)}/portal`}>
            Open their portal
          </ActionButton>
        )}
      </Heading>
      <div class="columns">
        <div class="stack">
          {views && (
            <Card title="Subscriptions" aside={views.next !== null && all("subscriptions")}>
              <SubscriptionTable own rows={views.rows} empty="No subscriptions." />
            </Card>
          )}
          {invoices && (
            <Card title="Invoices" aside={invoices.next !== null && all("invoices")}>
              <InvoiceTable own rows={invoices.rows} empty="No invoices." />
            </Card>
          )}
        </div>
        <div class="stack">
          <Card title="Details">
            <Details customer={customer} balances={balances.get(customer.id) ?? {}} />
          </Card>
          {methods && (
            <Card title="Payment methods">
              <Table
                rows={methods.rows}
                empty="None. Invoices stay open until they are paid."
                columns={[
                  { head: "Method", cell: methodName },
                  {
                    head: "Added",
                    kind: "number",
                    cell: (row) => [
                      formatDate(row.createdAt),
                      row === defaultMethodOf(methods.rows) && <small>Default</small>,
                    ],
                  },
                ]}
              />
            </Card>
          )}
        </div>
      </div>
    </>
  );
  return { title: nameOf(customer), body };
}

/** The list of customers, a customer's page, and the way into their portal. */
export const customerScreens: ConsoleScreen[] = [
  {
    path: "/customers",
    permission: "pull.customers",
    async show(session) {
      const { rows, next } = await listRecords(session.store, customers, pageIn(session));
      const body = (
        <>
          <Heading title="Customers">
            <ExportLink of="customers" />
          </Heading>
          <Card>
            <CustomerTable rows={rows} empty="No customers yet." />
          </Card>
          <Pager session={session} next={next} />
        </>
      );
      return { title: "Customers", body };
    },
  },
  { path: "/customers/:id", permission: "pull.customers", show: customerPage },
  {
    path: "/customers/:id/portal",
    permission: "*",
    async act(session) {
      const { c, env, store, merchant } = session;
      const { id } = await findCustomer(store, idIn(session, "customer"));
      const returnUrl = new URL(pathTo("customer", id), c.req.url).href;
      const grant = { merchantId: merchant.id, customerId: id, addOnPriceIds: [], returnUrl };
      return c.redirect(await portalLink(env, c.req.url, grant, 60), 303);
    },
  },
];
