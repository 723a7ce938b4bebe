import { orNotFound } from "../../billing/core/refusal";
import { htmlOf, STYLES } from "../../documents/invoices/html";
import { creditNoteView, type DocumentView, invoiceView } from "../../documents/invoices/view";
import type { CreditNoteRecord, InvoiceRecord } from "../../store/invoices/invoices";
import { invoices } from "../../store/schema/invoices";
import { findRecord } from "../../store/sql/records";
import type { Store } from "../../store/store";
import { safeHeaders } from "./headers";
/** The content type of each form that a document comes in. */
export const DOCUMENT_TYPES = { pdf: "application/pdf", html: "text/html; charset=utf-8" } as const;

export type DocumentFormat = keyof typeof DOCUMENT_TYPES;

/** Allows the page's own styles, by their hash, and nothing else. */
async function policy(): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(STYLES));
  const hash = btoa(String.fromCharCode(...new Uint8Array(digest)));
  return `default-src 'none'; style-src 'sha256-${hash}'; form-action 'none'; base-uri 'none'; frame-ancestors 'none'`;
}

async function respond(view: DocumentView, format: DocumentFormat): Promise<Response> {
  // Loading the PDF library takes longer than all the rest of the Worker's start-up.
  const body =
    format === "pdf" ? await (await import("../../documents/invoices/pdf")).pdfOf(view) : await htmlOf(view);
  return new Response(body, {
    headers: {
      ...safeHeaders(),
      // A browser's own PDF viewer is an embedded object, which a page's policy would block.
      "Content-Security-Policy": format === "pdf" ? "frame-ancestors 'none'" : await policy(),
      "Content-Type": DOCUMENT_TYPES[format],
      "Content-Disposition": `inline; filename="${view.filename}.${format}"`,
    },
  });
}

/** An invoice as a file. The caller has checked who may see it. */
export function invoiceDocument(invoice: InvoiceRecord, format: DocumentFormat): Promise<Response> {
  return respond(invoiceView(invoice), format);
}

/** The same for a credit note, which names the invoice that it corrects. */
export async function creditNoteDocument(
  store: Store,
  note: CreditNoteRecord,
  format: DocumentFormat,
): Promise<Response> {
  const invoice = orNotFound(await findRecord(store, invoices, { id: note.invoiceId }), "Invoice");
  return respond(creditNoteView(note, invoice), format);
}
