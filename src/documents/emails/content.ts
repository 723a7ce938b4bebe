// What each email says, before it is laid out as text and as HTML.

import { formatMoney } from "../../billing/core/money";
import { declineMessage } from "../../billing/model/payment";
import { formatDate } from "../../i18n/dates";
import type { Notification } from "./notification";

/** What an email asks the customer to do. */
export type Action = "pay" | "add_method";

export type EmailContent = {
  subject: string;
  paragraphs: string[];
  rows?: [label: string, amount: string][];
  action?: Action;
  /** The invoice's footer, which is where a merchant gives their bank details. */
  footer?: string;
};

const ENDINGS: Record<string, string> = {
  unpaid: "It ended because a payment could not be collected.",
  completed: "It has run its course, and has been paid in full.",
};

/** Why an invoice is not charged automatically, by its event's `reason`. Paying offline needs no explanation. */
const OBSTACLES: Record<string, string> = {
  no_method: "We have no payment method for you.",
  blocked: "Your saved payment method can no longer be charged.",
  disputed: "Your bank has taken back the payment for this invoice.",
  not_chargeable: "We could not charge this invoice to your saved payment method.",
};

/** The invoice's lines and totals. With `dueCents`, they lead down to that amount. */
function invoiceRows({ invoice }: Notification, dueCents?: number): [label: string, amount: string][] {
  if (!invoice) return [];
  const {
    lines,
    discountCents,
    taxes,
    totalCents,
    carriedInCents,
    carriedOutCents,
    balanceAppliedCents,
    currency,
  } = invoice;
  const row = (label: string, cents: number): [string, string] => [label, formatMoney(cents, currency)];
  const unlessZero = (label: string, cents: number): [string, string][] =>
    cents === 0 ? [] : [row(label, cents)];
  const owedCents = totalCents + (carriedInCents ?? 0) - balanceAppliedCents - (carriedOutCents ?? 0);
  const settledCents = owedCents - (dueCents ?? owedCents);
  return [
    ...lines.map((line) => row(line.description, line.amountCents)),
    ...unlessZero("Discount", -discountCents),
    ...taxes.map((tax) =>
      row(`${tax.name} ${tax.percent}%${tax.included ? " (included)" : ""}`, tax.taxCents),
    ),
    row("Total", totalCents),
    ...unlessZero("Brought forward from earlier invoices", carriedInCents ?? 0),
    ...unlessZero("Paid from your balance", -balanceAppliedCents),
    ...unlessZero("Carried forward to your next invoice", -(carriedOutCents ?? 0)),
    ...(settledCents > 0
      ? [row("Already credited or paid", -settledCents), row("Left to pay", owedCents - settledCents)]
      : []),
  ];
}

/** What a renewal will cost, and how it will be paid. */
function costOf({ renewal, event }: Notification): Pick<EmailContent, "paragraphs" | "action"> {
  const { reason = "" } = event.data;
  const cost =
    renewal &&
    `As things stand, the invoice will come to ${formatMoney(renewal.totalCents, renewal.currency)}.`;
  const carried =
    renewal?.carriedInCents &&
    `${formatMoney(renewal.carriedInCents, renewal.currency)} from earlier invoices will be added to it.`;
  const payment = reason
    ? "We will send you the invoice, with a way to pay it."
    : "It will be charged to your saved payment method.";
  const obstacle = OBSTACLES[reason];
  return {
    paragraphs: [cost, carried, obstacle, payment].flatMap((line) => line || []),
    action: obstacle ? "add_method" : undefined,
  };
}

/** The wording of a notification. */
export function contentOf(notification: Notification, seller: string): EmailContent {
  const { type, event, invoice, payment, method } = notification;
  const { amountCents = 0, currency, reason = "", renewsAt, dueAt, expiresAt } = event.data;
  const yours = `${notification.itemName ?? notification.subscription.terms.base.name} subscription with ${seller}`;
  const day = formatDate(renewsAt ?? event.createdAt, "long");
  const amount = currency && formatMoney(amountCents, currency);
  const cost = costOf(notification);
  switch (type) {
    case "renewal_upcoming":
      return {
        ...cost,
        subject: `Your ${seller} subscription renews on ${day}`,
        paragraphs: [`Your ${yours} renews on ${day} (UTC).`, ...cost.paragraphs],
      };
    case "trial_ending":
      return {
        ...cost,
        subject: `Your ${seller} trial ends on ${day}`,
        paragraphs: [
          `The trial of your ${yours} ends on ${day} (UTC). Your first paid period starts then, unless you cancel before.`,
          ...cost.paragraphs,
        ],
      };
    case "receipt": {
      if (reason === "reinstated")
        return {
          subject: `Invoice ${invoice?.number} from ${seller} is paid`,
          paragraphs: [
            `Your bank has given us back your earlier payment for your ${yours}. Invoice ${invoice?.number} is paid, and you have not been charged again.`,
          ],
        };
      const paid = payment && formatMoney(payment.amountCents, payment.currency);
      return {
        subject: `Your receipt from ${seller} for invoice ${invoice?.number}`,
        paragraphs: [
          `Thank you. We received ${paid} on ${day} for your ${yours}. Invoice ${invoice?.number} is paid.`,
        ],
        rows: invoiceRows(notification),
      };
    }
    case "payment_failed":
      return {
        subject: `Your payment to ${seller} failed`,
        paragraphs: [
          `On ${day} we could not collect ${amount} for invoice ${invoice?.number} of your ${yours}.`,
          // A payment whose debit was returned stays succeeded.
          `The reason given: ${payment?.status === "failed" ? declineMessage(payment) : reason}`,
          invoice && invoice.amountDueCents > 0 && invoice.amountDueCents < amountCents
            ? `Only ${formatMoney(invoice.amountDueCents, invoice.currency)} is left to pay.`
            : [],
        ].flat(),
        action: invoice?.status === "void" ? "add_method" : "pay",
      };
    case "payment_requested":
    case "payment_reminder": {
      const when = dueAt === undefined ? "now" : `by ${formatDate(dueAt, "long")}`;
      const isReminder = type === "payment_reminder";
      return {
        subject: isReminder
          ? `Reminder: invoice ${invoice?.number} from ${seller} is overdue`
          : `Invoice ${invoice?.number} from ${seller}: ${amount} to pay`,
        paragraphs: [
          `Please pay ${amount} ${when} for invoice ${invoice?.number} of your ${yours}.`,
          OBSTACLES[reason] ?? [],
        ].flat(),
        rows: invoiceRows(notification, amountCents),
        action: "pay",
        footer: invoice?.seller.footer,
      };
    }
    case "card_expiring": {
      const card = (method?.id === event.data.paymentMethodId && method?.label) || "card";
      return {
        subject: `The card that you use with ${seller} expires soon`,
        paragraphs: [
          `The ${card} that pays for your ${yours} is valid until ${formatDate((expiresAt ?? 0) - 1000, "long")}.`,
          "Please add another payment method before then, so that your next payment does not fail.",
        ],
        action: "add_method",
      };
    }
    case "subscription_ended":
      return {
        subject: `Your ${seller} subscription has ended`,
        paragraphs: [`Your ${yours} has ended, and will not renew.`, ENDINGS[reason] ?? []].flat(),
      };
  }
}
