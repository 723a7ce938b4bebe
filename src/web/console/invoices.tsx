import { z } from "zod";
import { found } from "../../billing/core/refusal";
import { INVOICE_STATUSES } from "../../billing/model/invoice";
import { can } from "../../http/auth/principal";
import { idOf } from "../../http/fields";
import { listCreditNotes, listInvoices, listPayments } from "../../store/invoices/invoices";
import { invoices } from "../../store/schema/invoices";
import { findRecord } from "../../store/sql/records";
import { documentScreens } from "../downloads";
import { parseFields } from "../forms";
import { Badge, Card, Facts, Heading, Lines, Pager, Table } from "../parts";
import { idIn, pageIn, type View, type Visit } from "../site";
import { day, moment, money, words } from "../wording";
import { ExportLink } from "./exports";
import { RefundLink, RetryButton } from "./payments";
import { type ConsoleScreen, pathTo } from "./screen";
import { InvoiceTable, Link, StatusTabs } from "./tables";

const RELATED = { limit: 100, newestFirst: true };

const filters = z.object({
  status: z.enum(INVOICE_STATUSES).optional(),
  customerId: idOf("customer").optional(),
});

async function invoicePage(visit: Visit): Promise<View> {
  const { store } = visit;
  const invoice = found(await findRecord(store, invoices, { id: idIn(visit, "invoice") }), "Invoice");
  const { id: invoiceId, buyer, currency } = invoice;
  const [payments, notes] = await Promise.all([
    can(visit, "pull.payments") && listPayments(store, RELATED, { invoiceId }),
    can(visit, "pull.credit-notes") && listCreditNotes(store, RELATED, { invoiceId }),
  ]);
  const title = `Invoice ${invoice.number}`;
  const body = (
    <>
      <Heading title={title} status={invoice.status} note={`Issued ${day(invoice.issuedAt)}`}>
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
            <Card title="Payments" aside={<RetryButton visit={visit} invoice={invoice} />}>
              <Table
                rows={payments.rows}
                empty="No payment has been tried."
                columns={[
                  { head: "When", cell: (row) => [moment(row.createdAt), <small>{row.message}</small>] },
                  { head: "Status", cell: (row) => <Badge status={row.status} /> },
                  { head: "Amount", kind: "extra number", cell: (row) => money(row.amountCents, currency) },
                  {
                    head: "Actions",
                    kind: "actions",
                    cell: (row) => <RefundLink visit={visit} payment={row} />,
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
                  { head: "Total", kind: "number", cell: (row) => money(row.totalCents, currency) },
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
                <Link visit={visit} to="customer" id={invoice.customerId}>
                  {buyer.name ?? buyer.email}
                </Link>
              ),
              Subscription: <Link visit={visit} to="subscription" id={invoice.subscriptionId} />,
              Due: day(invoice.dueAt),
              Paid: invoice.paidAt && day(invoice.paidAt),
              Credited: invoice.creditedCents > 0 && money(invoice.creditedCents, currency),
              "Still owed": money(invoice.amountDueCents, currency),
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
    async show(visit) {
      const filter = parseFields(filters, visit.c.req.query());
      const { rows, next } = await listInvoices(visit.store, pageIn(visit), filter);
      const body = (
        <>
          <Heading title="Invoices">
            <ExportLink of="invoices" />
          </Heading>
          {filter.customerId === undefined && <StatusTabs visit={visit} statuses={INVOICE_STATUSES} />}
          <Card>
            <InvoiceTable rows={rows} empty="No invoices here." />
          </Card>
          <Pager visit={visit} next={next} />
        </>
      );
      return { title: "Invoices", body };
    },
  },
  { path: "/invoices/:id", permission: "pull.invoices", show: invoicePage },
  ...documentScreens("invoice").map((screen) => ({ ...screen, permission: "pull.invoices" })),
  ...documentScreens("creditNote").map((screen) => ({ ...screen, permission: "pull.credit-notes" })),
];
