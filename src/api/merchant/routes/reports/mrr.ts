import { z } from "zod";
import { DAY, isoDate, isoTime, startOfDay } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { roundCents, sum, toMajor } from "../../../../billing/core/money";
import { refuse } from "../../../../billing/core/refusal";
import { type CurrencyDay, closeDay, MOVEMENTS } from "../../../../billing/reports/snapshots";
import { time } from "../../../../engine/fields";
import { customerMovements, mrrReport } from "../../../../engine/reports/mrr";
import type { Access } from "../../../../http/auth/access";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { readMrr } from "../../../../store/reports/mrr";
import { cursorAfter, nextCursor, pageFor, paging } from "../../resource";

const MAX_DAYS = 3660;

const access: Access = { permission: "pull.reports" };
const day = time.transform(startOfDay);
const figure = z.object({ amount_cents: z.int(), amount: z.number(), active_subscriptions_count: z.int() });

const currencyDay = z.object({
  currency: z.string(),
  openingCents: z.int(),
  closingCents: z.int(),
  movements: z.record(z.enum(MOVEMENTS), z.int()).describe("Contraction and churn are negative"),
});

function presentFigure(currency: string, cents: number, subscriptions: number): z.infer<typeof figure> {
  return {
    amount_cents: cents,
    amount: Number(toMajor(cents, currency)),
    active_subscriptions_count: subscriptions,
  };
}

function presentDay({ exactClosing: _exactClosing, ...shown }: CurrencyDay): z.infer<typeof currencyDay> {
  return shown;
}

export const reportRoutes: Route[] = [
  route({
    method: "get",
    path: "/api/subscriptions/mrr",
    summary: "Read MRR",
    description:
      "The amount is in the merchant's currency, and currencies are never added together. The count covers them all.",
    access,
    reply: z.object({
      mrr: figure.extend({
        currency: z.string(),
        by_currency: z.record(z.string(), figure),
        calculated_at: shownTime,
      }),
    }),
    async handle({ caller: { store, merchant, now } }) {
      const totals = await readMrr(store);
      const own = totals.find(({ currency }) => currency === merchant.currency);
      return {
        mrr: {
          ...presentFigure(
            merchant.currency,
            own?.cents ?? 0,
            sum(totals, ({ subscriptions }) => subscriptions),
          ),
          currency: merchant.currency,
          by_currency: Object.fromEntries(
            totals.map(({ currency, cents, subscriptions }) => [
              currency,
              presentFigure(currency, cents, subscriptions),
            ]),
          ),
          calculated_at: isoTime(now),
        },
      };
    },
  }),
  route({
    method: "get",
    path: "/api/reports/mrr",
    summary: "List daily MRR snapshots",
    description:
      "One for each day from `from` to `to` since the merchant was created; the last 30 days unless given. Today's is not final.",
    access,
    query: z.object({ from: day.optional(), to: day.optional() }),
    reply: z.object({
      snapshots: z.array(
        currencyDay.extend({ date: z.iso.date(), final: z.boolean(), byCurrency: z.array(currencyDay) }),
      ),
    }),
    async handle({ caller: { store, merchant, now }, query }) {
      const { to = startOfDay(now), from = to - 29 * DAY } = query;
      if (from > to) refuse("invalid_request", "from must not be after to", "from");
      if (to - from >= MAX_DAYS * DAY)
        refuse("invalid_request", `A report covers at most ${MAX_DAYS} days`, "from");
      const snapshots = (await mrrReport(store, now, from, to)).flatMap(({ day, currencies, final }) => {
        const own = [...currencies, ...closeDay([], { [merchant.currency]: {} })].find(
          ({ currency }) => currency === merchant.currency,
        );
        return own
          ? { date: isoDate(day), ...presentDay(own), final, byCurrency: currencies.map(presentDay) }
          : [];
      });
      return { snapshots };
    },
  }),
  route({
    method: "get",
    path: "/api/reports/mrr/movements",
    summary: "List how each customer's MRR moved on a day",
    access,
    query: z.object({ date: day, ...paging }),
    reply: z.object({
      movements: z.array(
        z.object({
          customerId: z.string(),
          currency: z.string(),
          movement: z.enum(MOVEMENTS),
          amountCents: z.int(),
        }),
      ),
      nextCursor,
    }),
    async handle({ caller, query }) {
      const page = await customerMovements(caller.store, query.date, query.cursor ?? 0, pageFor(query).limit);
      const movements = page.rows.map(({ customerId, amount, ...rest }) => ({
        customerId: formatId("customer", customerId),
        ...rest,
        amountCents: roundCents(amount),
      }));
      return { movements, nextCursor: cursorAfter(page) };
    },
  }),
];
