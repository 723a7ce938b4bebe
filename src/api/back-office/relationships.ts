import { z } from "zod";
import type { FieldError } from "../../http/problem";
import type { PlanRecord } from "../../store/catalogue/catalogue";
import { plans } from "../../store/schema/catalogue";
import { customers, orders, paymentMethods } from "../../store/schema/customers";
import { findRecord } from "../../store/sql/records";
import type { Store } from "../../store/store";
import type { Links } from "./attributes";
import { relationship } from "./requests";

/** The product that a request names, and what is wrong with any of its relationships. */
export type Related = { plan: PlanRecord | undefined; errors: FieldError[] };

/** Looks up the records that a request names. A payment method must be that of `ownerId`, if it is known. */
export async function findRelated(store: Store, links: Partial<Links>, ownerId?: number): Promise<Related> {
  const find = <T>(id: number | null | undefined, lookUp: (id: number) => Promise<T>): Promise<T> | null =>
    typeof id === "number" ? lookUp(id) : null;
  const [user, product, order, paymentMethod] = await Promise.all([
    find(links.user, (id) => findRecord(store, customers, { id })),
    find(links.product, (id) => findRecord(store, plans, { id })),
    find(links.order, (id) => findRecord(store, orders, { id })),
    find(links.paymentMethod, (id) => findRecord(store, paymentMethods, { id, removedAt: null })),
  ]);
  const foreignMethod = ownerId !== undefined && paymentMethod?.customerId !== ownerId;
  const errors = Object.entries({ user, product, order, paymentMethod }).flatMap(([name, record]) => {
    const field = `data.relationships.${name}.data.id`;
    if (record === undefined) return { field, message: "must name a record that exists" };
    const foreign = name === "paymentMethod" && record !== null && user !== undefined && foreignMethod;
    return foreign ? { field, message: "must belong to the subscription's user" } : [];
  });
  return { plan: product ?? undefined, errors };
}

const readable = relationship.catch(undefined);
const readableLinks = z.object({
  data: z.object({
    relationships: z.object({ user: readable, product: readable, order: readable, paymentMethod: readable }),
  }),
});

/** The same errors in a body that has others too, as far as its ids can be read. */
export async function relationshipFaults(store: Store, sent: unknown): Promise<FieldError[]> {
  const links = readableLinks.safeParse(sent).data?.data.relationships ?? {};
  return (await findRelated(store, links)).errors;
}
