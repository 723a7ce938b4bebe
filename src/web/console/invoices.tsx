import { z } from "zod";
import { orNotFound } from "../../billing/core/refusal";
import { INVOICE_STATUSES } from "../../billing/model/invoice";
import { idOf } from "../../engine/fields";
import { can } from "../../engine/merchants/permissions";
import { formatDate, formatDateTime } from "../../i18n/dates";
import { formatAmount } from "../../i18n/numbers";
import { listCreditNotes, listInvoices } from "../../store/invoices/invoices";
import { listPayments } from "../../store/payments/payments";
import { invoices } from "../../store/schema/invoices";
import { findRecord } from "../../store/sql/records";
import { documentScreens } from "../downloads";
import { parseFields } from "../forms";
import { Badge, Card, Facts, Heading, Lines, Pager, Table } from "../parts";
import { idIn, pageIn, type Session, type View } from "../site";
import { words } from "../wording";
import { ExportLink } from "./exports";
import { RefundLink, RetryButton } from "./payments";
import { type ConsoleScreen, pathTo } from "./screen";
import { InvoiceTable, Link, StatusTabs } from "./tables";

const RELATED = { limit: 100, newestFirst: true };

const filters = z.object({
  status: z.enum(INVOICE_STATUSES).optional(),
  customerId: idOf("customer").optional(),
});

async function invoicePage(session: Session): Promise<View> {
  const { store } = session;
  const invoice = orNotFound(await findRecord(store, invoices, { id: idIn(session, "invoice") }), "Invoice");
  const { id: invoiceId, buyer, currency } = invoice;
  const [payments, notes] = await Promise.all([
    can(session, "pull.payments") && listPayments(store, RELATED, { invoiceId }),
    can(session, "pull.credit-notes") && listCreditNotes(store, RELATED, { invoiceId }),
  ]);
  const title = `Invoice ${invoice.number}`;
  const body = (
    <>
      <Heading title={title} status={invoice.status} note={`Issued ${formatDate(invoice.issuedAt)}`}>
        <a class="button" href={`${pathTo("invoice", invoiceId)}/print`}>
          View document
        </a>
        <a class="button" href={`${pathTo("invoice", invoiceId)}/pdf`}>
          PDF
        </a>
      </Heading>
      <div class="columns">
        <div class="stack">
          <Card title="Lines">
            <Lines of={invoice} />
          </Card>
          {payments && (
            <Card title="Payments" aside={<RetryButton session={session} invoice={invoice} />}>
              <Table
                rows={payments.rows}
                empty="No payment has been tried."
                columns={[
                  {
                    head: "When",
                    cell: (row) => [formatDateTime(row.createdAt), <small>{row.message}</small>],
                  },
                  { head: "Status", cell: (row) => <Badge status={row.status} /> },
                  {
                    head: "Amount",
                    kind: "extra number",
                    cell: (row) => formatAmount(row.amountCents, currency),
                  },
                  {
                    head: "Actions",
                    kind: "actions",
                    cell: (row) => <RefundLink session={session} payment={row} />,
                  },
                ]}
              />
            </Card>
          )}
          {notes && notes.rows.length > 0 && (
            <Card title="Credit notes">
              <Table
                rows={notes.rows}
                empty=""
                columns={[
                  {
                    head: "Credit note",
                    cell: (row) => <a href={`${pathTo("creditNote", row.id)}/print`}>No. {row.number}</a>,
                  },
                  { head: "Reason", kind: "extra", cell: (row) => words(row.reason) },
                  { head: "Total", kind: "number", cell: (row) => formatAmount(row.totalCents, currency) },
                  {
                    head: "Download",
                    kind: "actions",
                    cell: (row) => <a href={`${pathTo("creditNote", row.id)}/pdf`}>PDF</a>,
                  },
                ]}
              />
            </Card>
          )}
        </div>
        <Card title="Details">
          <Facts
            of={{
              Customer: (
                <Link session={session} to="customer" id={invoice.customerId}>
                  {buyer.name ?? buyer.email}
                </Link>
              ),
              Subscription: <Link session={session} to="subscription" id={invoice.subscriptionId} />,
              Due: formatDate(invoice.dueAt),
              Paid: invoice.paidAt && formatDate(invoice.paidAt),
              Credited: invoice.creditedCents > 0 && formatAmount(invoice.creditedCents, currency),
              "Still owed": formatAmount(invoice.amountDueCents, currency),
            }}
          />
        </Card>
      </div>
    </>
  );
  return { title, body };
}

/** The list of invoices, an invoice's page, and the documents. */
export const invoiceScreens: ConsoleScreen[] = [
  {
    path: "/invoices",
    permission: "pull.invoices",
    async show(session) {
      const filter = parseFields(filters, session.c.req.query());
      const { rows, next } = await listInvoices(session.store, pageIn(session), filter);
      const body = (
        <>
          <Heading title="Invoices">
            <ExportLink of="invoices" />
          </Heading>
          {filter.customerId === undefined && <StatusTabs session={session} statuses={INVOICE_STATUSES} />}
          <Card>
            <InvoiceTable rows={rows} empty="No invoices here." />
          </Card>
          <Pager session={session} next={next} />
        </>
      );
      return { title: "Invoices", body };
    },
  },
  { path: "/invoices/:id", permission: "pull.invoices", show: invoicePage },
  ...documentScreens("invoice").map((screen) => ({ ...screen, permission: "pull.invoices" as const })),
  ...documentScreens("creditNote").map((screen) => ({ ...screen, permission: "pull.credit-notes" as const })),
];
