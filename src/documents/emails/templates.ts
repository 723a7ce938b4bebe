import { html } from "hono/html";
import { formatMoney } from "../../billing/core/money";
import { formatDate } from "../../i18n/dates";
import type { Merchant } from "../../store/merchants/merchants";
import type { Notification } from "./notification";

/** A notification, ready to send. */
export type Email = { to: string; subject: string; text: string; html: string };

/** What an email says, before it is laid out as text and as HTML. */
type EmailContent = { subject: string; paragraphs: string[]; rows?: [label: string, amount: string][] };

const MAX_SUBJECT = 200;

const ENDINGS: Record<string, string> = {
  unpaid: "It ended because a payment could not be collected.",
  completed: "It has run its course, and has been paid in full.",
};

/** Text on one line, so that nothing in it can start a header of its own. */
function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\s]+/gu, " ").trim();
}

function receiptRows({ invoice }: Notification): EmailContent["rows"] {
  if (!invoice) return [];
  const { lines, discountCents, taxes, totalCents, balanceAppliedCents, currency } = invoice;
  const row = (label: string, cents: number): [string, string] => [label, formatMoney(cents, currency)];
  return [
    ...lines.map((line) => row(line.description, line.amountCents)),
    ...(discountCents > 0 ? [row("Discount", -discountCents)] : []),
    ...taxes.map((tax) =>
      row(`${tax.name} ${tax.percent}%${tax.included ? " (included)" : ""}`, tax.taxCents),
    ),
    row("Total", totalCents),
    ...(balanceAppliedCents > 0 ? [row("Paid from your balance", -balanceAppliedCents)] : []),
  ];
}

function contentOf(notification: Notification, seller: string): EmailContent {
  const { event, invoice, payment, renewal } = notification;
  const yours = `${notification.itemName ?? notification.subscription.terms.base.name} subscription with ${seller}`;
  const day = formatDate(event.data.renewsAt ?? event.createdAt, "long");
  const paid = payment && formatMoney(payment.amountCents, payment.currency);
  const cost = renewal
    ? [`As things stand, the invoice will come to ${formatMoney(renewal.totalCents, renewal.currency)}.`]
    : [];
  switch (notification.type) {
    case "renewal_upcoming":
      return {
        subject: `Your ${seller} subscription renews on ${day}`,
        paragraphs: [`Your ${yours} renews on ${day} (UTC).`, ...cost, "To keep it, you need do nothing."],
      };
    case "trial_ending":
      return {
        subject: `Your ${seller} trial ends on ${day}`,
        paragraphs: [
          `The trial of your ${yours} ends on ${day} (UTC). Your first paid period starts then, unless you cancel before.`,
          ...cost,
        ],
      };
    case "receipt":
      return {
        subject: `Your receipt from ${seller} for invoice ${invoice?.number}`,
        paragraphs: [
          `Thank you. We received ${paid} on ${day} for your ${yours}. Invoice ${invoice?.number} is paid.`,
        ],
        rows: receiptRows(notification),
      };
    case "payment_failed":
      return {
        subject: `Your payment to ${seller} failed`,
        paragraphs: [
          `On ${day} we could not collect ${paid} for invoice ${invoice?.number} of your ${yours}.`,
          ...(event.data.reason ? [`The reason given: ${event.data.reason}`] : []),
        ],
      };
    case "subscription_ended":
      return {
        subject: `Your ${seller} subscription has ended`,
        paragraphs: [
          `Your ${yours} has ended, and will not renew.`,
          ENDINGS[event.data.reason ?? ""] ?? [],
        ].flat(),
      };
  }
}

/** The name that the merchant's customers know it by. */
export function sellerOf({ name, settings }: Merchant): string {
  return oneLine(settings.invoiceDetails.name ?? name);
}

/** Writes a notification as text and as HTML, with a button for `payUrl` if there is one. */
export async function renderEmail(
  notification: Notification,
  merchant: Merchant,
  payUrl: string | null,
): Promise<Email> {
  const seller = sellerOf(merchant);
  const content = contentOf(notification, seller);
  const subject = oneLine(content.subject).slice(0, MAX_SUBJECT).toWellFormed();
  const name = notification.customer?.name;
  const paragraphs = [name ? `Hello ${name},` : "Hello,", ...content.paragraphs].map(oneLine);
  const rows = content.rows ?? [];
  const text = [
    ...paragraphs,
    rows.map(([label, amount]) => `${oneLine(label)}: ${amount}`).join("\n"),
    payUrl && `Pay the invoice: ${payUrl}`,
    seller,
  ];
  // Mail clients drop style sheets, so the styles are inline.
  const page = await html`<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${subject}</title></head>
<body style="margin:0 auto;padding:24px;max-width:560px;font:16px/1.5 system-ui,sans-serif;color:#1c2321">
${paragraphs.map((paragraph) => html`<p>${paragraph}</p>\n`)}${
  rows.length > 0 &&
  html`<table style="width:100%;border-collapse:collapse">\n${rows.map(
    ([label, amount]) =>
      html`<tr style="border-top:1px solid #d9dfdc"><td style="padding:6px 0">${label}</td><td style="text-align:right;white-space:nowrap">${amount}</td></tr>\n`,
  )}</table>\n`
}${
  payUrl &&
  html`<p><a href="${payUrl}" style="display:inline-block;padding:10px 18px;border-radius:6px;background:#1f6f4a;color:#fff;text-decoration:none">Pay the invoice</a></p>\n`
}<p style="color:#56635e">${seller}</p>
</body>
</html>`;
  return { to: notification.to, subject, text: `${text.filter(Boolean).join("\n\n")}\n`, html: String(page) };
}
