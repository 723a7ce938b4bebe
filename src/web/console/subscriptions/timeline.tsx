import type { Child } from "hono/jsx";
import { z } from "zod";
import { itemsOf } from "../../../billing/catalogue/items";
import { isoTime } from "../../../billing/core/calendar";
import type { Turn } from "../../../billing/model/event";
import type { Actor, Version } from "../../../billing/model/subscription";
import { can } from "../../../http/auth/principal";
import {
  readTimeline,
  STRANDS,
  type Strand,
  type TimelineCursor,
  type TimelineEntry,
} from "../../../store/subscriptions/timeline";
import { parseFields } from "../../forms";
import type { Html } from "../../layout";
import { Badge, Card, Pager, toneOf } from "../../parts";
import type { Visit } from "../../site";
import { day, END_REASONS, itemName, moment, money, words } from "../../wording";
import { RefundLink, RetryButton } from "../payments";
import { pathTo } from "../screen";

const LIMIT = 30;

const PERMISSIONS: Record<Strand, string> = {
  version: "pull.subscriptions",
  invoice: "pull.invoices",
  creditNote: "pull.credit-notes",
  payment: "pull.payments",
  refund: "pull.refunds",
  notice: "pull.events",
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
} satisfies Record<Turn, string>;

/** The cursor is each strand's own, joined by dots. */
const query = z.object({
  cursor: z
    .string()
    .regex(/^(\d{0,15}\.){5}\d{0,15}$/, "is not a place in the timeline")
    .optional(),
});

function cursorIn({ c }: Visit): TimelineCursor {
  const parts = parseFields(query, c.req.query()).cursor?.split(".") ?? [];
  return Object.fromEntries(
    STRANDS.flatMap((strand, index) => (parts[index] ? [[strand, Number(parts[index])]] : [])),
  );
}

type Story = { headline: Child; detail?: Child; status?: string; action?: Child };

function whoIs({ type, name }: Actor): string {
  if (type === "system") return "on schedule";
  return `by ${type === "customer" ? "the customer" : (name ?? "staff")}`;
}

function noticeStory({ type, data }: Extract<TimelineEntry, { strand: "notice" }>["record"]): Story {
  if (type === "subscription.updated") return { headline: TURNS[data.reason ?? ""] };
  if (type === "subscription.ended") {
    const detail = Object.entries(END_REASONS).find(([reason]) => reason === data.reason)?.[1];
    return { headline: "Ended", detail };
  }
  const trial = type === "subscription.trial_ending";
  return {
    headline: trial ? "Trial notice" : "Renewal notice",
    detail: data.renewsAt && `${trial ? "The trial ends" : "Renews"} on ${day(data.renewsAt)}`,
  };
}

function storyOf(visit: Visit, { strand, record }: TimelineEntry): Story {
  switch (strand) {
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
          ` for ${money(record.totalCents, record.currency)}`,
        ],
        status: record.status,
        action: <RetryButton visit={visit} invoice={record} />,
      };
    case "creditNote":
      return {
        headline: [
          <a href={`${pathTo("creditNote", record.id)}/print`}>Credit note {record.number}</a>,
          ` for ${money(record.totalCents, record.currency)}`,
        ],
        detail: words(record.reason),
      };
    case "payment":
      return {
        headline: `Payment of ${money(record.amountCents, record.currency)}`,
        status: record.status,
        detail: record.chargedBackCents
          ? `${money(record.chargedBackCents, record.currency)} charged back`
          : record.message,
        action: <RefundLink visit={visit} payment={record} />,
      };
    case "refund":
      return {
        headline: `Refund of ${money(record.amountCents, record.currency)}`,
        status: record.status,
        detail: record.message ?? record.reason,
      };
    case "notice":
      return noticeStory(record);
  }
}

/** All that happened to a subscription, as far as the visitor may see it. */
export async function timelineOf(visit: Visit, subscriptionId: number): Promise<Html> {
  const strands = STRANDS.filter((strand) => can(visit, PERMISSIONS[strand]));
  const page = { strands, cursor: cursorIn(visit), limit: LIMIT };
  const { entries, next } = await readTimeline(visit.store, subscriptionId, page);
  return (
    <Card title="Timeline">
      <ol class="timeline">
        {entries.map((entry) => {
          const { headline, detail, status, action } = storyOf(visit, entry);
          return (
            <li class={entry.strand === "version" ? "info" : toneOf(status ?? "")}>
              <div>
                <p>
                  {headline} {status && <Badge status={status} />}
                </p>
                <small>
                  <time datetime={isoTime(entry.at)}>{moment(entry.at)}</time>
                  {detail && [" · ", detail]}
                </small>
              </div>
              {action}
            </li>
          );
        })}
      </ol>
      <Pager visit={visit} next={next && STRANDS.map((strand) => next[strand] ?? "").join(".")} />
    </Card>
  );
}
