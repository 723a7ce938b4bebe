import { formatId } from "../../billing/core/ids";
import { formatDate } from "../../i18n/dates";
import { formatAmount } from "../../i18n/numbers";
import {
  type CreditNoteRecord,
  type InvoiceRecord,
  listCreditNotes,
  listInvoices,
} from "../../store/invoices/invoices";
import { documentScreens } from "../downloads";
import type { Html } from "../layout";
import { Badge, Card, Heading, Pager, Table } from "../parts";
import { pageIn, type View } from "../site";
import type { PortalScreen, PortalSession } from "./session";

type Issued = InvoiceRecord | CreditNoteRecord;

function describe(row: Issued): { name: string; path: string } {
  return "status" in row
    ? { name: `Invoice ${row.number}`, path: `/portal/invoices/${formatId("invoice", row.id)}` }
    : { name: `Credit note ${row.number}`, path: `/portal/credit-notes/${formatId("creditNote", row.id)}` };
}

/** Invoices or credit notes, each to read and to download. */
export function InvoiceList({ rows }: { rows: Issued[] }): Html {
  return (
    <Table
      rows={rows.map((row) => ({ row, ...describe(row) }))}
      empty="There are none yet."
      columns={[
        {
          head: "Document",
          cell: ({ row, name, path }) => [
            <a href={`${path}/print`}>{name}</a>,
            <small>{formatDate(row.issuedAt)}</small>,
          ],
        },
        rows.some((row) => "status" in row) && {
          head: "Status",
          cell: ({ row }) => "status" in row && <Badge status={row.status} />,
        },
        { head: "Total", kind: "number", cell: ({ row }) => formatAmount(row.totalCents, row.currency) },
        {
          head: "Download",
          kind: "actions",
          cell: ({ name, path }) => (
            <a href={`${path}/pdf`} aria-label={`${name} as PDF`}>
              PDF
            </a>
          ),
        },
      ]}
    />
  );
}

const LISTS = [
  { title: "Invoices", path: "/invoices", list: listInvoices },
  { title: "Credit notes", path: "/credit-notes", list: listCreditNotes },
];

async function listPage(session: PortalSession, { title, list }: (typeof LISTS)[number]): Promise<View> {
  const { rows, next } = await list(session.store, pageIn(session), { customerId: session.customerId });
  const body = (
    <>
      <Heading title={title} note={<a href="/portal">Back to your billing</a>} />
      <nav class="tabs" aria-label="Documents">
        {LISTS.map((tab) => (
          <a href={`/portal${tab.path}`} aria-current={tab.title === title ? "true" : undefined}>
            {tab.title}
          </a>
        ))}
      </nav>
      <Card>
        <InvoiceList rows={rows} />
      </Card>
      <Pager session={session} next={next} />
    </>
  );
  return { title, body };
}

/** All of a customer's invoices and credit notes, and the documents themselves. */
export const invoiceScreens: PortalScreen[] = [
  ...LISTS.map((each) => ({ path: each.path, show: (session: PortalSession) => listPage(session, each) })),
  ...documentScreens("invoice"),
  ...documentScreens("creditNote"),
];
