import type { Time } from "../../billing/core/calendar";
import { refuse } from "../../billing/core/refusal";
import type { NotificationType } from "../../documents/emails/notification";
import type { Email } from "../../documents/emails/templates";
import { listEventsOf } from "../../store/outbox/notifications";
import type { Page, PageRequest } from "../../store/sql/records";
import type { Caller } from "../caller";
import { EVENT_OF, MAILED_EVENTS, readNotifications, writeEmail } from "./notifications";

/** An email that a sandbox would have sent. Its id is that of its event. */
export type SandboxEmail = Email & { id: number; type: NotificationType; createdAt: Time };

/** Not every event makes an email, so a page is topped up, this many times at most. */
const MAX_READS = 10;

/** A page of a sandbox's emails. They are written from its events on request, so they cost a billing run nothing. */
export async function listSandboxEmails(
  { env, store, merchant }: Pick<Caller, "env" | "store" | "merchant">,
  page: PageRequest,
  type?: NotificationType,
): Promise<Page<SandboxEmail>> {
  if (merchant.mode === "live")
    refuse("forbidden", "Only a sandbox keeps its emails; a live merchant sends them");
  const rows: SandboxEmail[] = [];
  let { cursor } = page;
  for (let reads = 0; reads < MAX_READS && rows.length < page.limit; reads++) {
    const events = await listEventsOf(store, type ? [EVENT_OF[type]] : MAILED_EVENTS, { ...page, cursor });
    const { notifications } = await readNotifications(store, events.rows);
    for (const notification of notifications.values()) {
      if (rows.length === page.limit) return { rows, next: rows.at(-1)?.id ?? null };
      const { id, createdAt } = notification.event;
      rows.push({
        id,
        type: notification.type,
        ...(await writeEmail(env, notification, merchant)),
        createdAt,
      });
    }
    if (events.next === null) return { rows, next: null };
    cursor = events.next;
  }
  return { rows, next: cursor ?? null };
}
