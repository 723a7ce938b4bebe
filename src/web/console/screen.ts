import { formatId } from "../../billing/core/ids";
import type { Permission } from "../../engine/merchants/permissions";
import type { Screen, Session } from "../site";

/** A console page or action. Each names the permission that it needs; null is anyone who is signed in. */
export type ConsoleScreen = Screen<Session> & { permission: Permission | null };

const LISTS = {
  customer: "customers",
  subscription: "subscriptions",
  invoice: "invoices",
  creditNote: "credit-notes",
  payment: "payments",
  delivery: "webhooks",
  email: "emails",
} as const;

/** The kinds of record that have an address in the console. */
export type Linked = keyof typeof LISTS;

/** A record's address in the console. */
export function pathTo(kind: Linked, id: number): string {
  return `/console/${LISTS[kind]}/${formatId(kind, id)}`;
}
