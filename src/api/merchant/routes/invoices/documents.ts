import { orNotFound } from "../../../../billing/core/refusal";
import { creditNoteDocument, DOCUMENT_TYPES, invoiceDocument } from "../../../../http/responses/documents";
import { type Route, route } from "../../../../http/routing/route";
import { creditNotes, invoices } from "../../../../store/schema/invoices";
import { findRecord } from "../../../../store/sql/records";
import { idParam } from "../../resource";

/** Invoices and credit notes, for people to read. */
export const documentRoutes: Route[] = (["pdf", "html"] as const).flatMap((format) => [
  route({
    method: "get",
    path: `/api/invoices/{id}/${format}`,
    summary: `Read an invoice as ${format.toUpperCase()}`,
    access: { permission: "pull.invoices" },
    params: idParam("invoice"),
    produces: DOCUMENT_TYPES[format],
    handle: async ({ caller: { store }, params: { id } }) =>
      invoiceDocument(orNotFound(await findRecord(store, invoices, { id }), "Invoice"), format),
  }),
  route({
    method: "get",
    path: `/api/credit-notes/{id}/${format}`,
    summary: `Read a credit note as ${format.toUpperCase()}`,
    access: { permission: "pull.credit-notes" },
    params: idParam("creditNote"),
    produces: DOCUMENT_TYPES[format],
    handle: async ({ caller: { store }, params: { id } }) =>
      creditNoteDocument(
        store,
        orNotFound(await findRecord(store, creditNotes, { id }), "Credit note"),
        format,
      ),
  }),
]);
