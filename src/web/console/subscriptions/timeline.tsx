import type { Child } from "hono/jsx";
import { z } from "zod";
import { itemsOf } from "../../../billing/catalogue/items";
import { isoTime } from "../../../billing/core/calendar";
import type { Transition } from "../../../billing/model/event";
import type { Actor, Version } from "../../../billing/model/subscription";
import type { Permission } from "../../../engine/merchants/permissions";
import { can } from "../../../engine/merchants/permissions";
import { formatDate, formatDateTime } from "../../../i18n/dates";
import { formatAmount } from "../../../i18n/numbers";
import {
  readTimeline,
  TIMELINE_KINDS,
  type TimelineCursor,
  type TimelineEntry,
  type TimelineKind,
} from "../../../store/subscriptions/timeline";
import { parseFields } from "../../forms";
import type { Html } from "../../layout";
import { Badge, Card, Pager, toneOf } from "../../parts";
import type { Session } from "../../site";
import { END_REASONS, itemName, words } from "../../wording";
import { RefundLink, RetryButton } from "../payments";
import { pathTo } from "../screen";

const LIMIT = 30;

const PERMISSIONS: Record<TimelineKind, Permission> = {
  version: "pull.subscriptions",
  invoice: "pull.invoices",
  creditNote: "pull.credit-notes",
  payment: "pull.payments",
  refund: "pull.refunds",
  event: "pull.events",
};

const REASONS: Record<Version["reason"], string> = {
  created: "Subscribed",
  features: "Features changed",
  price: "Price overridden",
  change: "Plan changed",
  add_on: "Add-ons changed",
  coupon: "Coupon changed",
  amendment: "Terms amended",
};

const TURNS: Record<string, string> = {
  cancellation_scheduled: "Cancellation scheduled",
  cancellation_revoked: "Cancellation revoked",
  paused: "Paused",
  unpaused: "Unpaused",
} satisfies Record<Transition, string>;

/** The cursor is one position for each kind of entry, joined by dots. */
const query = z.object({
  cursor: z
    .string()
    .regex(/^(\d{0,15}\.){5}\d{0,15}$/, "is not a place in the timeline")
    .optional(),
});

function cursorIn({ c }: Session): TimelineCursor {
  const parts = parseFields(query, c.req.query()).cursor?.split(".") ?? [];
  return Object.fromEntries(
    TIMELINE_KINDS.flatMap((kind, index) => (parts[index] ? [[kind, Number(parts[index])]] : [])),
  );
}

type EntryText = { headline: Child; detail?: Child; status?: string; action?: Child };

function whoIs({ type, name }: Actor): string {
  if (type === "system") return "on schedule";
  return `by ${type === "customer" ? "the customer" : (name ?? "staff")}`;
}

function eventText({ type, data }: Extract<TimelineEntry, { kind: "event" }>["record"]): EntryText {
  if (type === "subscription.updated") return { headline: TURNS[data.reason ?? ""] };
  if (type === "subscription.ended") {
    const detail = Object.entries(END_REASONS).find(([reason]) => reason === data.reason)?.[1];
    return { headline: "Ended", detail };
  }
  const trial = type === "subscription.trial_ending";
  return {
    headline: trial ? "Trial notice" : "Renewal notice",
    detail: data.renewsAt && `${trial ? "The trial ends" : "Renews"} on ${formatDate(data.renewsAt)}`,
  };
}

function storyOf(session: Session, { kind, record }: TimelineEntry): EntryText {
  switch (kind) {
    case "version": {
      const { terms, reason, number, actor } = record;
      const held = [
        ...itemsOf(terms).map(itemName),
        ...(terms.coupon ? [`coupon ${terms.coupon.code}`] : []),
      ];
      return { headline: REASONS[reason], detail: `${held.join(", ")} · version ${number}, ${whoIs(actor)}` };
    }
    case "invoice":
      return {
        headline: [
          <a href={pathTo("invoice", record.id)}>Invoice {record.number}</a>,
          ` for ${formatAmount(record.totalCents, record.currency)}`,
        ],
        status: record.status,
        action: <RetryButton session={session} invoice={record} />,
      };
    case "creditNote":
      return {
        headline: [
          <a href={`${pathTo("creditNote", record.id)}/print`}>Credit note {record.number}</a>,
          ` for ${formatAmount(record.totalCents, record.currency)}`,
        ],
        detail: words(record.reason),
      };
    case "payment":
      return {
        headline: `Payment of ${formatAmount(record.amountCents, record.currency)}`,
        status: record.status,
        detail: record.chargedBackCents
          ? `${formatAmount(record.chargedBackCents, record.currency)} charged back`
          : record.message,
        action: <RefundLink session={session} payment={record} />,
      };
    case "refund":
      return {
        headline: `Refund of ${formatAmount(record.amountCents, record.currency)}`,
        status: record.status,
        detail: record.message ?? record.reason,
      };
    case "event":
      return eventText(record);
  }
}

/** All that happened to a subscription, as far as the visitor may see it. */
export async function timelineOf(session: Session, subscriptionId: number): Promise<Html> {
  const kinds = TIMELINE_KINDS.filter((kind) => can(session, PERMISSIONS[kind]));
  const page = { kinds, cursor: cursorIn(session), limit: LIMIT };
  const { entries, next } = await readTimeline(session.store, subscriptionId, page);
  return (
    <Card title="Timeline">
      <ol class="timeline">
        {entries.map((entry) => {
          const { headline, detail, status, action } = storyOf(session, entry);
          return (
            <li class={entry.kind === "version" ? "info" : toneOf(status ?? "")}>
              <div>
                <p>
                  {headline} {status && <Badge status={status} />}
                </p>
                <small>
                  <time datetime={isoTime(entry.at)}>{formatDateTime(entry.at)}</time>
                  {detail && [" · ", detail]}
                </small>
              </div>
              {action}
            </li>
          );
        })}
      </ol>
      <Pager session={session} next={next && TIMELINE_KINDS.map((kind) => next[kind] ?? "").join(".")} />
    </Card>
  );
}
