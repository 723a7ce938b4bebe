import { z } from "zod";
import { fromMajor, toMajor } from "../../billing/core/money";
import { orNotFound, refuse } from "../../billing/core/refusal";
import { isUnsettled, type Payment } from "../../billing/model/payment";
import { refundableCents } from "../../billing/payments/refunds";
import { executeOnRecord } from "../../engine/commands/execute";
import { decimal, text } from "../../engine/fields";
import { can } from "../../engine/merchants/permissions";
import { formatDate } from "../../i18n/dates";
import { formatAmount } from "../../i18n/numbers";
import type { InvoiceRecord } from "../../store/invoices/invoices";
import { listPayments } from "../../store/payments/payments";
import { invoices } from "../../store/schema/invoices";
import { payments } from "../../store/schema/payments";
import { findRecord, findRecords } from "../../store/sql/records";
import { chargeOutcome } from "../charges";
import { ActionButton, type Fields, Form, parseFields } from "../forms";
import type { Html } from "../layout";
import { Badge, Card, Heading, Pager, Table } from "../parts";
import { type ActionResult, idIn, pageIn, type Session, type View } from "../site";
import { words } from "../wording";
import { type ConsoleScreen, pathTo } from "./screen";
import { Link } from "./tables";

const refundFields = z.object({ amount: decimal(4), reason: text().optional() });

/** Charges an invoice that is still owed. */
export function RetryButton({ session, invoice }: { session: Session; invoice: InvoiceRecord }): Html | null {
  const owed = invoice.status === "open" || invoice.status === "uncollectible";
  if (!owed || !can(session, "update.invoice")) return null;
  return (
    <ActionButton session={session} action={`${pathTo("invoice", invoice.id)}/retry`} look="small">
      Retry now
    </ActionButton>
  );
}

/** Leads to the refund form, for a payment that has something left. */
export function RefundLink({ session, payment }: { session: Session; payment: Payment }): Html | null {
  if (refundableCents(payment, null) === 0 || !can(session, "create.refund")) return null;
  return (
    <a class="button small" href={`${pathTo("payment", payment.id)}/refund`}>
      Refund
    </a>
  );
}

async function failedPayments(session: Session): Promise<View> {
  const { rows, next } = await listPayments(session.store, pageIn(session), { status: "failed" });
  const seesInvoices = can(session, "pull.invoices");
  const invoiceIds = seesInvoices ? rows.flatMap(({ invoiceId }) => invoiceId ?? []) : [];
  const billed = await findRecords(session.store, invoices, invoiceIds);
  const failures = rows.map((payment) => ({ payment, invoice: billed.get(payment.invoiceId ?? 0) }));
  const isLatest = ({ id, invoiceId }: Payment): boolean =>
    rows.find((row) => row.invoiceId === invoiceId)?.id === id;
  const body = (
    <>
      <Heading title="Failed payments" note="Every attempt that failed, and where its invoice stands now.">
        {can(session, "pull.subscriptions") && (
          <a class="button" href="/console/subscriptions?status=past_due">
            Past-due subscriptions
          </a>
        )}
      </Heading>
      <Card>
        <Table
          rows={failures}
          empty="No payment has failed."
          columns={[
            {
              head: "Subscription",
              cell: ({ payment, invoice }) => [
                <Link session={session} to="subscription" id={payment.subscriptionId}>
                  {invoice?.buyer.name ?? invoice?.buyer.email}
                </Link>,
                <small>{`${formatDate(payment.createdAt)} · ${payment.message ?? words(payment.failureCode ?? "declined")}`}</small>,
              ],
            },
            {
              head: "Amount",
              kind: "number",
              cell: ({ payment }) => formatAmount(payment.amountCents, payment.currency),
            },
            seesInvoices && {
              head: "Invoice",
              kind: "extra whole",
              cell: ({ invoice }) =>
                invoice && [
                  <a href={pathTo("invoice", invoice.id)}>No. {invoice.number}</a>,
                  " ",
                  <Badge status={invoice.status} />,
                ],
            },
            {
              head: "Actions",
              kind: "actions",
              cell: ({ payment, invoice }) =>
                invoice && isLatest(payment) && <RetryButton session={session} invoice={invoice} />,
            },
          ]}
        />
      </Card>
      <Pager session={session} next={next} />
    </>
  );
  return { title: "Failed payments", body };
}

async function paymentIn(session: Session): Promise<Payment> {
  return orNotFound(await findRecord(session.store, payments, { id: idIn(session, "payment") }), "Payment");
}

async function refundPage(session: Session): Promise<View> {
  const payment = await paymentIn(session);
  const { currency, amountCents, createdAt, subscriptionId } = payment;
  const invoice = await findRecord(session.store, invoices, { id: payment.invoiceId ?? 0 });
  const left = refundableCents(payment, invoice ?? null);
  const body = (
    <div class="narrow stack">
      <Heading
        title="Refund"
        note={`The payment of ${formatAmount(amountCents, currency)} on ${formatDate(createdAt)}`}
      />
      <Card>
        <Form session={session} action={session.c.req.path} layout="stack">
          <label>
            Amount in {currency}
            <input name="amount" inputmode="decimal" required value={toMajor(left, currency)} />
            <small>{formatAmount(left, currency)} is left to refund.</small>
          </label>
          <label>
            Reason
            <input name="reason" maxlength={255} />
            <small>Optional. It is printed on the credit note.</small>
          </label>
          <div class="row">
            <button type="submit" class="danger">
              Refund
            </button>
            <a class="button" href={pathTo("subscription", subscriptionId)}>
              Back
            </a>
          </div>
        </Form>
      </Card>
    </div>
  );
  return { title: "Refund", body };
}

async function refund(session: Session, fields: Fields): Promise<ActionResult> {
  const { id: paymentId, currency, subscriptionId } = await paymentIn(session);
  const { amount, reason = null } = parseFields(refundFields, fields);
  const amountCents =
    fromMajor(amount, currency) ||
    refuse("invalid_request", `amount: must be more than 0, with no more decimals than ${currency} has`);
  const { refunds, made } = await executeOnRecord(session, {
    type: "refund",
    paymentId,
    amountCents,
    reason,
  });
  const sent = orNotFound(
    refunds.find(({ id }) => made.includes(id)),
    "Refund",
  );
  const subject = `The refund of ${formatAmount(amountCents, currency)}`;
  const to = pathTo("subscription", subscriptionId);
  if (sent.status === "succeeded") return { said: `${subject} has been made.`, to };
  if (isUnsettled(sent)) return { tone: "warn", said: `${subject} is on its way.`, to };
  return { tone: "bad", said: `${subject} failed: ${sent.message ?? "the gateway refused it"}`, to };
}

/** Failed payments, retrying and refunding. */
export const paymentScreens: ConsoleScreen[] = [
  { path: "/failed-payments", permission: "pull.payments", show: failedPayments },
  {
    path: "/invoices/:id/retry",
    permission: "update.invoice",
    act: async (session) =>
      chargeOutcome(await executeOnRecord(session, { type: "charge", invoiceId: idIn(session, "invoice") })),
  },
  { path: "/payments/:id/refund", permission: "create.refund", show: refundPage },
  { path: "/payments/:id/refund", permission: "create.refund", act: refund },
];
