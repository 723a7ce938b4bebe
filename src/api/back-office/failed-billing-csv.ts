import { toMajor } from "../../billing/core/money";
import type { Cell } from "../../csv/write";
import { CSV_PAGE_SIZE } from "../../csv/write";
import { csvDownload } from "../../http/responses/csv";
import type { Store } from "../../store/store";
import { listIds, type Selection } from "../../store/subscriptions/back-office-lists";
import { type BackOfficeView, findBackOfficeViews } from "../../store/subscriptions/back-office-views";
import { attributesOf } from "./attributes";
import { writtenTime } from "./fields";

const COLUMNS = [
  "Subscription ID",
  "Subscription Total Price",
  "Order ID",
  "Email",
  "Product ID",
  "Product Name",
  "Product SKU",
  "Payment ID",
  "Payment Status",
  "Payment Message",
  "Payment Date",
];

/** Its row, or none if it has been paid since the download began. */
function rowsOf(view: BackOfficeView): Cell[][] {
  const { subscription, email, plan, failureMessage } = view;
  const { id, orderId, terms, failure } = subscription;
  if (!failure) return [];
  const price = toMajor(attributesOf(view).total_price, terms.currency);
  const product = [terms.base.planId, plan?.name ?? null, plan?.sku ?? null];
  const payment = [failure.paymentId, "failed", failureMessage, writtenTime(failure.at)];
  return [[id, price, orderId, email, ...product, ...payment]];
}

async function* pagesOf(store: Store, ids: number[]): AsyncGenerator<Cell[][]> {
  for (let start = 0; start < ids.length; start += CSV_PAGE_SIZE) {
    yield (await findBackOfficeViews(store, ids.slice(start, start + CSV_PAGE_SIZE))).flatMap(rowsOf);
  }
}

/** Streams every subscription of the selection with its failed payment. */
export async function failedBillingCsv(store: Store, selection: Selection): Promise<Response> {
  const ids = await listIds(store, selection);
  const file = {
    filename: "failed-billing.csv",
    columns: COLUMNS,
    total: ids.length,
    pages: pagesOf(store, ids),
  };
  return csvDownload(file, "Ask for a shorter window.");
}
