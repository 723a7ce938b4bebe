import { z } from "zod";
import { toMajor } from "../../billing/core/money";
import type { BackOfficeView } from "../../store/subscriptions/back-office-views";
import { attributesOf, INTERVAL_TYPES, linksOf, TYPES } from "./attributes";
import { writtenTime } from "./fields";

const time = z.string().nullable().describe("In UTC, as 2027-01-31 09:30:00");
const identifier = z.object({ type: z.string(), id: z.string() });

const resourceSchema = z
  .object({
    type: z.literal("subscription"),
    id: z.string(),
    attributes: z.object({
      brand: z.string().nullable(),
      type: z.enum(TYPES),
      is_active: z.boolean().describe("Trialing or active, with no cancellation"),
      start_date: time,
      paid_until: time,
      canceled_on: time,
      note: z.string().nullable(),
      total_price: z.number().describe("For one cycle, in major units, without tax"),
      tax: z.number(),
      currency: z.string(),
      interval_type: z.enum(INTERVAL_TYPES).nullable(),
      interval_count: z.int().nullable(),
      total_cycles_due: z.int().nullable(),
      total_cycles_paid: z.int(),
      deleted_at: time,
      created_at: time,
      updated_at: time,
    }),
    relationships: z
      .record(z.string(), z.object({ data: identifier }))
      .describe("Those that it has of product, user, order, paymentMethod and failedPayment"),
  })
  .meta({ id: "BackOfficeSubscription" });

const included = z.array(identifier.extend({ attributes: z.array(z.never()) }));

export const documentSchema = z.object({ data: resourceSchema, included }).meta({ id: "BackOfficeDocument" });

export const listSchema = z
  .object({
    data: z.array(resourceSchema),
    included,
    meta: z.object({
      pagination: z.object({
        total: z.int(),
        count: z.int(),
        per_page: z.int(),
        current_page: z.int(),
        total_pages: z.int(),
      }),
    }),
    links: z.object({
      self: z.string(),
      first: z.string(),
      prev: z.string().optional(),
      next: z.string().optional(),
      last: z.string(),
    }),
  })
  .meta({ id: "BackOfficeList" });

type Resource = z.infer<typeof resourceSchema>;

function relationshipsOf(view: BackOfficeView): Resource["relationships"] {
  const ids = { ...linksOf(view), failedPayment: view.subscription.failure?.paymentId ?? null };
  return Object.fromEntries(
    Object.entries(ids)
      .filter(([, id]) => id !== null)
      .map(([name, id]) => [
        name,
        { data: { type: name === "failedPayment" ? "payment" : name, id: String(id) } },
      ]),
  );
}

function resourceOf(view: BackOfficeView): Resource {
  const { id, deletedAt, createdAt, updatedAt } = view.subscription;
  const facts = attributesOf(view);
  return {
    type: "subscription",
    id: String(id),
    attributes: {
      ...facts,
      start_date: writtenTime(facts.start_date),
      paid_until: writtenTime(facts.paid_until),
      canceled_on: writtenTime(facts.canceled_on),
      total_price: Number(toMajor(facts.total_price, facts.currency)),
      tax: Number(toMajor(facts.tax, facts.currency)),
      deleted_at: writtenTime(deletedAt),
      created_at: writtenTime(createdAt),
      updated_at: writtenTime(updatedAt),
    },
    relationships: relationshipsOf(view),
  };
}

/** Each related record once. They carry no attributes, since reading them takes permissions of their own. */
function includedIn(resources: Resource[]): z.infer<typeof included> {
  const related = resources.flatMap(({ relationships }) => Object.values(relationships));
  return [...new Map(related.map(({ data }) => [data.id, { ...data, attributes: [] }])).values()];
}

/** The JSON:API document for one subscription. */
export function presentOne(view: BackOfficeView): z.infer<typeof documentSchema> {
  const data = resourceOf(view);
  return { data, included: includedIn([data]) };
}

/** The parameters that every link of a list spells out. */
type Paging = { page: number; limit: number; order_by_column: string; order_by_direction: string };

function linkTo(url: string, { page, limit, order_by_column, order_by_direction }: Paging): string {
  const { origin, pathname, searchParams } = new URL(url);
  const paging = { page: String(page), limit: String(limit), order_by_column, order_by_direction };
  const filters = [...searchParams].filter(([name]) => !Object.hasOwn(paging, name));
  return `${origin}${pathname}?${new URLSearchParams([...Object.entries(paging), ...filters])}`;
}

/** The JSON:API document for a page of the list that was asked for at `url`. */
export function presentPage(
  { views, total }: { views: BackOfficeView[]; total: number },
  paging: Paging,
  url: string,
): z.infer<typeof listSchema> {
  const { page, limit } = paging;
  const data = views.map(resourceOf);
  const pages = Math.ceil(total / limit);
  const link = (to: number): string => linkTo(url, { ...paging, page: to });
  return {
    data,
    included: includedIn(data),
    meta: {
      pagination: { total, count: data.length, per_page: limit, current_page: page, total_pages: pages },
    },
    links: {
      self: link(page),
      first: link(1),
      prev: page > 1 ? link(page - 1) : undefined,
      next: page < pages ? link(page + 1) : undefined,
      last: link(Math.max(pages, 1)),
    },
  };
}
