import { html } from "hono/html";
import type { Merchant } from "../../store/merchants/merchants";
import type { Action } from "./content";
import { contentOf } from "./content";
import type { Notification } from "./notification";

/** A notification, ready to send. */
export type Email = { to: string; subject: string; text: string; html: string };

const MAX_SUBJECT = 200;

const BUTTONS: Record<Action, string> = { pay: "Pay the invoice", add_method: "Add a payment method" };

/** Text on one line, so that nothing in it can start a header of its own. */
function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\s]+/gu, " ").trim();
}

/** The name that the merchant's customers know it by. */
export function sellerOf({ name, settings }: Merchant): string {
  return oneLine(settings.invoiceDetails.name ?? name);
}

/** Writes a notification as text and as HTML. `linkTo` gives the address of its button, or null if there is none. */
export async function renderEmail(
  notification: Notification,
  merchant: Merchant,
  linkTo: (action: Action) => Promise<string | null>,
): Promise<Email> {
  const seller = sellerOf(merchant);
  const content = contentOf(notification, seller);
  const url = content.action && (await linkTo(content.action));
  const button = content.action && url ? { url, label: BUTTONS[content.action] } : null;
  const closing = [
    !button && content.action === "pay" && "To arrange payment, please reply to this email.",
    content.footer,
  ].flatMap((line) => (line ? oneLine(line) : []));
  const subject = oneLine(content.subject).slice(0, MAX_SUBJECT).toWellFormed();
  const name = notification.customer?.name;
  const paragraphs = [name ? `Hello ${name},` : "Hello,", ...content.paragraphs].map(oneLine);
  const rows = content.rows ?? [];
  const text = [
    ...paragraphs,
    rows.map(([label, amount]) => `${oneLine(label)}: ${amount}`).join("\n"),
    button && `${button.label}: ${button.url}`,
    ...closing,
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
  button &&
  html`<p><a href="${button.url}" style="display:inline-block;padding:10px 18px;border-radius:6px;background:#1f6f4a;color:#fff;text-decoration:none">${button.label}</a></p>\n`
}${closing.map((line) => html`<p>${line}</p>\n`)}<p style="color:#56635e">${seller}</p>
</body>
</html>`;
  return { to: notification.to, subject, text: `${text.filter(Boolean).join("\n\n")}\n`, html: String(page) };
}
