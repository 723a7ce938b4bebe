import { z } from "zod";
import { boundary, DAY, MONTHLY, startOfDay, type Time } from "../../../billing/core/calendar";
import { sum } from "../../../billing/core/money";
import { type CurrencyDay, MOVEMENTS, type Movement } from "../../../billing/reports/snapshots";
import { currency as currencyField } from "../../../engine/fields";
import { can } from "../../../engine/merchants/permissions";
import { mrrReport } from "../../../engine/reports/mrr";
import { requirePermission } from "../../../http/auth/access";
import { formatMonth } from "../../../i18n/dates";
import { formatAmount, formatNumber } from "../../../i18n/numbers";
import { readMrr } from "../../../store/reports/mrr";
import { parseFields } from "../../forms";
import type { Html } from "../../layout";
import { Card, Heading, Table } from "../../parts";
import type { Session, View } from "../../site";
import { words } from "../../wording";
import type { ConsoleScreen } from "../screen";
import { sectionsFor } from "../shell";
import { Legend, MovementChart, MrrChart, type MrrMonth } from "./charts";

const MONTHS_SHOWN = 12;
const RECENT_DAYS = 30;

type Day = CurrencyDay & { day: Time };

const query = z.object({ currency: currencyField.optional() });

function movementsOver(days: Day[]): Record<Movement, number> {
  const totals = { new: 0, expansion: 0, contraction: 0, churn: 0, reactivation: 0 };
  for (const movement of MOVEMENTS) totals[movement] = sum(days, ({ movements }) => movements[movement]);
  return totals;
}

function monthsOf(from: Time, all: Day[]): MrrMonth[] {
  return Array.from({ length: MONTHS_SHOWN }, (_, index) => {
    const [start, end] = [boundary(from, MONTHLY, index), boundary(from, MONTHLY, index + 1)];
    const days = all.filter(({ day }) => start <= day && day < end);
    return { start, end, days, movements: movementsOver(days) };
  });
}

function Figure({ name, value, note }: { name: string; value: string; note: string }): Html {
  return (
    <div class="card figure">
      <dt>{name}</dt>
      <dd class="amount">{value}</dd>
      <dd>
        <small>{note}</small>
      </dd>
    </div>
  );
}

function MonthTable({ months, currency }: { months: MrrMonth[]; currency: string }): Html {
  const moved = MOVEMENTS.map((movement) => ({
    head: words(movement),
    kind: "number",
    cell: ({ movements }: MrrMonth) =>
      movements[movement] === 0 ? "–" : formatAmount(movements[movement], currency),
  }));
  return (
    <Table
      rows={months.filter(({ days }) => days.length > 0).reverse()}
      empty="No revenue yet. It shows here from the first paid subscription."
      columns={[
        { head: "Month", kind: "whole", cell: ({ start }) => formatMonth(start) },
        {
          head: "Closing MRR",
          kind: "number",
          cell: ({ days }) => <strong>{formatAmount(days.at(-1)?.closingCents ?? 0, currency)}</strong>,
        },
        ...moved,
      ]}
    />
  );
}

async function overview({ c, store, merchant, now }: Session): Promise<View> {
  const today = new Date(now);
  const from = Date.UTC(today.getUTCFullYear(), today.getUTCMonth() - MONTHS_SHOWN + 1);
  const { currency = merchant.currency } = parseFields(query, c.req.query());
  const [totals, snapshots] = await Promise.all([
    readMrr(store),
    mrrReport(store, now, from, startOfDay(now)),
  ]);
  const everyDay = snapshots.flatMap(({ day, currencies }) => currencies.map((each) => ({ ...each, day })));
  const currencies = new Set([merchant.currency, ...everyDay.map((each) => each.currency)]);
  const days = everyDay.filter((each) => each.currency === currency);
  const months = monthsOf(from, days);
  const { cents = 0, subscriptions = 0 } = totals.find((total) => total.currency === currency) ?? {};
  const recent = movementsOver(days.filter(({ day }) => day > now - RECENT_DAYS * DAY));
  const net = sum(MOVEMENTS, (movement) => recent[movement]);
  const lately = `Last ${RECENT_DAYS} days`;
  const body = (
    <>
      <Heading title="Overview">
        {currencies.size > 1 && (
          <nav class="tabs" aria-label="Currency">
            {[...currencies].map((each) => (
              <a href={`/console?currency=${each}`} aria-current={each === currency ? "true" : undefined}>
                {each}
              </a>
            ))}
          </nav>
        )}
      </Heading>
      <dl class="figures">
        <Figure name="MRR" value={formatAmount(cents, currency)} note="Without tax or usage" />
        <Figure
          name="Net new MRR"
          value={`${net > 0 ? "+" : ""}${formatAmount(net, currency)}`}
          note={lately}
        />
        <Figure name="Churned MRR" value={formatAmount(Math.abs(recent.churn), currency)} note={lately} />
        <Figure name="Subscriptions" value={formatNumber(subscriptions)} note="Active or past due" />
      </dl>
      <Card
        title="Monthly recurring revenue"
        aside={<small>{`${currency}, since ${formatMonth(from)}`}</small>}
      >
        <MrrChart months={months} currency={currency} />
      </Card>
      <Card title="Movements" aside={<Legend />}>
        <MovementChart months={months} currency={currency} />
        <MonthTable months={months} currency={currency} />
      </Card>
    </>
  );
  return { title: "Overview", body };
}

/** The console's front page. Someone who may not see revenue starts at the first page that they may. */
export const overviewScreen: ConsoleScreen = {
  path: "",
  permission: null,
  async show(session) {
    const [first] = sectionsFor(session);
    if (first && !can(session, "pull.reports")) return session.c.redirect(first.path, 303);
    requirePermission(session, "pull.reports");
    return overview(session);
  },
};
