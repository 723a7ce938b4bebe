import { orNotFound } from "../billing/core/refusal";
import { creditNoteDocument, type DocumentFormat, invoiceDocument } from "../http/responses/documents";
import { creditNotes, invoices } from "../store/schema/invoices";
import { findRecord } from "../store/sql/records";
import { idIn, type Screen, type Session } from "./site";

type Kind = "invoice" | "creditNote";

const LISTS = { invoice: "invoices", creditNote: "credit-notes" } as const;
const FORMATS = { print: "html", pdf: "pdf" } as const;

async function download(session: Session, kind: Kind, format: DocumentFormat): Promise<Response> {
  const { store, actor } = session;
  const filter = {
    id: idIn(session, kind),
    customerId: actor.type === "customer" ? actor.customerId : undefined,
  };
  return kind === "invoice"
    ? invoiceDocument(orNotFound(await findRecord(store, invoices, filter), "Invoice"), format)
    : creditNoteDocument(
        store,
        orNotFound(await findRecord(store, creditNotes, filter), "Credit note"),
        format,
      );
}

/** A kind of document, to print and as a PDF. A customer reaches only their own. */
export function documentScreens(kind: Kind): Screen<Session>[] {
  return Object.entries(FORMATS).map(([name, format]) => ({
    path: `/${LISTS[kind]}/:id/${name}`,
    show: (session) => download(session, kind, format),
  }));
}
