import type { PropsWithChildren } from "hono/jsx";
import { formatId } from "../../billing/core/ids";
import { exact, roundCents } from "../../billing/core/money";
import { can } from "../../engine/merchants/permissions";
import { formatDate } from "../../i18n/dates";
import { formatAmount } from "../../i18n/numbers";
import type { Customer } from "../../store/customers/customers";
import type { InvoiceRecord } from "../../store/invoices/invoices";
import type { SubscriptionView } from "../../store/subscriptions/views";
import type { Html } from "../layout";
import { Badge, Table } from "../parts";
import type { Session } from "../site";
import { itemName, nameOf, outlook, plural, words } from "../wording";
import { pathTo } from "./screen";

/** A link to a record's page, or plain text for someone who may not open it. */
export function Link({
  session,
  to,
  id,
  children = formatId(to, id),
}: PropsWithChildren<{ session: Session; to: "customer" | "subscription" | "invoice"; id: number }>): Html {
  return can(session, `pull.${to}s`) ? <a href={pathTo(to, id)}>{children}</a> : <span>{children}</span>;
}

/** Links that filter the list on this page by status. */
export function StatusTabs({
  session: { c },
  statuses,
}: {
  session: Session;
  statuses: readonly string[];
}): Html {
  const chosen = c.req.query("status") || undefined;
  return (
    <nav class="tabs" aria-label="Status">
      {[undefined, ...statuses].map((status) => (
        <a
          href={status ? `${c.req.path}?status=${status}` : c.req.path}
          aria-current={status === chosen ? "true" : undefined}
        >
          {words(status ?? "all")}
        </a>
      ))}
    </nav>
  );
}

/** A subscription's share of MRR, if it has one. */
export function mrrOf({ subscription: { mrr, terms } }: SubscriptionView): string | null {
  return mrr === null ? null : formatAmount(roundCents(exact(mrr)), terms.currency);
}

type Rows<T> = { rows: T[]; empty: string };

/** Customers, each leading to their page. */
export function CustomerTable({ rows, empty }: Rows<Customer>): Html {
  return (
    <Table
      rows={rows}
      empty={empty}
      columns={[
        {
          head: "Customer",
          cell: (row) => [
            <a href={pathTo("customer", row.id)}>{nameOf(row)}</a>,
            <small class="compact">{row.email}</small>,
          ],
        },
        { head: "Email", kind: "extra", cell: (row) => row.email },
        { head: "Country", kind: "extra", cell: (row) => row.billingCountry },
        { head: "Since", kind: "extra number", cell: (row) => formatDate(row.createdAt) },
      ]}
    />
  );
}

/** Subscriptions, each leading to its page. `own` leaves out whose they are. */
export function SubscriptionTable({ rows, empty, own }: Rows<SubscriptionView> & { own?: true }): Html {
  const planOf = ({ subscription: { id, terms } }: SubscriptionView): Html => (
    <>
      <a href={pathTo("subscription", id)}>{itemName(terms.base)}</a>
      {terms.addOns.length > 0 && <span class="muted"> + {plural(terms.addOns.length, "add-on")}</span>}
    </>
  );
  return (
    <Table
      rows={rows}
      empty={empty}
      columns={[
        { head: "Subscription", cell: planOf },
        !own && { head: "Customer", cell: (row) => nameOf(row.customer) },
        { head: "Status", cell: (row) => <Badge status={row.subscription.status} /> },
        { head: "Next", kind: "extra", cell: (row) => outlook(row.subscription) },
        { head: "MRR", kind: "extra number", cell: mrrOf },
      ]}
    />
  );
}

/** Invoices, each leading to its page. `own` leaves out whose they are. */
export function InvoiceTable({ rows, empty, own }: Rows<InvoiceRecord> & { own?: true }): Html {
  return (
    <Table
      rows={rows}
      empty={empty}
      columns={[
        {
          head: "Invoice",
          kind: "whole",
          cell: (row) => <a href={pathTo("invoice", row.id)}>No. {row.number}</a>,
        },
        !own && { head: "Customer", cell: ({ buyer }) => buyer.name ?? buyer.email ?? "Guest" },
        { head: "Issued", kind: "extra whole", cell: (row) => formatDate(row.issuedAt) },
        { head: "Status", cell: (row) => <Badge status={row.status} /> },
        { head: "Total", kind: "number", cell: (row) => formatAmount(row.totalCents, row.currency) },
      ]}
    />
  );
}
