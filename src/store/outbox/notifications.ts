import { sql } from "drizzle-orm";
import type { EventType } from "../../billing/model/event";
import { customers } from "../schema/customers";
import { invoices } from "../schema/invoices";
import { payments } from "../schema/payments";
import { events, subscriptions, versions } from "../schema/subscriptions";
import { type Page, type PageRequest, pageOf } from "../sql/records";
import { compile, MERCHANT, type Row, readAll, rowsOf } from "../sql/statements";
import type { Store } from "../store";
import type { EventRecord } from "./deliveries";

/** An event, with the records that an email about it quotes. */
export type NotificationRecords = {
  event: EventRecord;
  customer: Row<typeof customers> | undefined;
  /** What was subscribed to when it happened. */
  itemName: string | undefined;
  /** The invoice that it names, or the one that has since billed the renewal that it announces. */
  invoice: Row<typeof invoices> | undefined;
  payment: Row<typeof payments> | undefined;
  /** Whether an older subscription of the customer's has announced the same expiry of their default card. */
  repeated: boolean;
};

type IdRange = { type: EventType; after: number; before: number; limit: number };

const selectOfType = (direction: "asc" | "desc"): ReturnType<typeof compile<IdRange>> =>
  compile<IdRange>(
    () => sql`select * from ${events} indexed by events_by_type where merchant_id = ${MERCHANT} and type = ${sql.placeholder("type")}
      and id > ${sql.placeholder("after")} and id < ${sql.placeholder("before")} order by id ${sql.raw(direction)} limit ${sql.placeholder("limit")}`,
  );
const [oldestOfType, newestOfType] = [selectOfType("asc"), selectOfType("desc")];

/** A page of the events of some types. Each type is read from its own index, however rare it is. */
export async function listEventsOf(
  store: Store,
  types: EventType[],
  { cursor, limit, newestFirst }: PageRequest,
): Promise<Page<EventRecord>> {
  const span = { after: 0, before: Number.MAX_SAFE_INTEGER, limit: limit + 1 };
  if (cursor !== undefined) span[newestFirst ? "before" : "after"] = cursor;
  const select = newestFirst ? newestOfType : oldestOfType;
  const results = await store.d1.batch(types.map((type) => select(store, { ...span, type })));
  const rows = results
    .flatMap((result) => rowsOf(events, result))
    .sort((a, b) => (newestFirst ? b.id - a.id : a.id - b.id));
  return pageOf(rows, limit, ({ id }) => id);
}

const EACH = sql`json_each(${sql.placeholder("wanted")}) as each`;
const wanted = (key: string): ReturnType<typeof sql.raw> => sql.raw(`(each.value ->> '${key}')`);
const named = (
  table: typeof customers | typeof invoices | typeof payments,
  key: string,
): ReturnType<typeof sql> =>
  sql`select * from ${table} where id in (select ${wanted(key)} from ${EACH}) and +merchant_id = ${MERCHANT}`;

type Wanted = { wanted: string };

const selectCustomers = compile<Wanted>(() => named(customers, "customerId"));
const selectPayments = compile<Wanted>(() => named(payments, "paymentId"));
const selectInvoices = compile<Wanted>(
  () => sql`${named(invoices, "invoiceId")}
    union all select invoice.* from ${EACH} cross join ${invoices} as invoice indexed by invoices_once_per_renewal
      where merchant_id = ${MERCHANT} and subscription_id = ${wanted("subscriptionId")} and boundary = ${wanted("renewsAt")}`,
);
const selectNames = compile<Wanted>(
  () => sql`select ${wanted("eventId")} as eventId, terms ->> '$.base.name' as name from ${EACH} cross join ${versions}
    where merchant_id = ${MERCHANT} and subscription_id = ${wanted("subscriptionId")} and number = ${wanted("versionNumber")}`,
);

const selectRepeated = compile<Wanted>(
  () => sql`select ${wanted("eventId")} as eventId from ${EACH} where ${wanted("expiresAt")} is not null and exists (
    select 1 from ${subscriptions} as other indexed by subscriptions_by_customer
    where merchant_id = ${MERCHANT} and customer_id = ${wanted("customerId")} and other.id < ${wanted("subscriptionId")}
      and payment_method_id is null and state ->> 'expiryNoticeFor' = ${wanted("expiresAt")})`,
);

/** Reads what the emails about these events quote, in one round trip. */
export async function readNotificationRecords(
  store: Store,
  about: EventRecord[],
): Promise<NotificationRecords[]> {
  if (about.length === 0) return [];
  const values = {
    wanted: JSON.stringify(
      about.map(({ id, subscriptionId, data }) => ({ ...data, eventId: id, subscriptionId })),
    ),
  };
  const results = await readAll(store, {
    customers: selectCustomers(store, values),
    invoices: selectInvoices(store, values),
    payments: selectPayments(store, values),
    names: selectNames(store, values),
    repeated: selectRepeated(store, values),
  });
  const byId = <T extends { id: number }>(rows: T[]): Map<number | undefined, T> =>
    new Map(rows.map((row) => [row.id, row]));
  const buyers = byId(rowsOf(customers, results.customers));
  const billed = byId(rowsOf(invoices, results.invoices));
  const paid = byId(rowsOf(payments, results.payments));
  const renewals = new Map([...billed.values()].map((row) => [`${row.subscriptionId} ${row.boundary}`, row]));
  const names = (results.names?.results ?? []) as { eventId: number; name: string }[];
  const nameOf = new Map(names.map(({ eventId, name }) => [eventId, name]));
  const repeated = (results.repeated?.results ?? []) as { eventId: number }[];
  return about.map((event) => ({
    event,
    customer: buyers.get(event.data.customerId),
    itemName: nameOf.get(event.id),
    invoice:
      billed.get(event.data.invoiceId) ?? renewals.get(`${event.subscriptionId} ${event.data.renewsAt}`),
    payment: paid.get(event.data.paymentId),
    repeated: repeated.some(({ eventId }) => eventId === event.id),
  }));
}
