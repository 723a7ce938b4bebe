import { formatId } from "../../billing/core/ids";
import type { Permission } from "../../engine/merchants/permissions";
import { can } from "../../engine/merchants/permissions";
import { formatDate } from "../../i18n/dates";
import { formatNumber } from "../../i18n/numbers";
import { type PlanRecord, type PriceRecord, pricesOfPlans } from "../../store/catalogue/catalogue";
import { coupons, features, plans, taxRates } from "../../store/schema/catalogue";
import { findRecords, listRecords } from "../../store/sql/records";
import type { Html } from "../layout";
import { Badge, Card, Heading, Pager, Table } from "../parts";
import { pageIn, type Session, type View } from "../site";
import { offer, plural, pricing } from "../wording";
import type { ConsoleScreen } from "./screen";

const MAX_PRICES = 1000;

const TABS: { name: string; path: string; permission: Permission }[] = [
  { name: "Plans", path: "/console/catalogue", permission: "pull.plans" },
  { name: "Coupons", path: "/console/catalogue/coupons", permission: "pull.coupons" },
  { name: "Tax rates", path: "/console/catalogue/tax-rates", permission: "pull.tax-rates" },
];

function catalogueView(session: Session, table: Html, next: number | null): View {
  const body = (
    <>
      <Heading title="Catalogue" note="What you sell. It is changed through the merchant API." />
      <nav class="tabs" aria-label="Catalogue">
        {TABS.filter(({ permission }) => can(session, permission)).map(({ name, path }) => (
          <a href={path} aria-current={path === session.c.req.path ? "true" : undefined}>
            {name}
          </a>
        ))}
      </nav>
      <Card>{table}</Card>
      <Pager session={session} next={next} />
    </>
  );
  return { title: "Catalogue", body };
}

function archived({ archivedAt }: { archivedAt: number | null }): Html | false {
  return archivedAt !== null && <Badge status="archived" />;
}

function Price({ price }: { price: PriceRecord }): Html {
  return (
    <p>
      {pricing(price, price.currency)}
      {price.taxInclusive && ", tax included"} <code>{formatId("price", price.id)}</code> {archived(price)}
    </p>
  );
}

async function plansPage(session: Session): Promise<View> {
  const { store } = session;
  const { rows, next } = await listRecords(store, plans, pageIn(session));
  const planIds = rows.map(({ id }) => id);
  const featureIds = rows.flatMap((plan) => plan.features.map(({ featureId }) => featureId));
  const [prices, known] = await Promise.all([
    can(session, "pull.prices") && pricesOfPlans(store, planIds, MAX_PRICES),
    findRecords(store, features, can(session, "pull.features") ? [...new Set(featureIds)] : []),
  ]);
  const included = (plan: PlanRecord): string[] => [
    ...(plan.trialDays > 0 ? [`A trial of ${plural(plan.trialDays, "day")}`] : []),
    ...plan.credits.map(({ meter, amount }) => `${formatNumber(amount)} ${meter}`),
    ...plan.features.flatMap(({ featureId, value }) => {
      const feature = known.get(featureId);
      const held = value ?? feature?.defaultValue ?? "true";
      return feature ? `${feature.displayName}${held === "true" ? "" : `: ${held}`}` : [];
    }),
  ];
  const table = (
    <Table
      rows={rows}
      empty="No plans yet."
      columns={[
        {
          head: "Plan",
          cell: (plan) => [
            <strong>{plan.name}</strong>,
            " ",
            archived(plan),
            <small>{plan.description}</small>,
          ],
        },
        prices && {
          head: "Prices",
          cell: ({ id }) =>
            prices.filter(({ planId }) => planId === id).map((price) => <Price price={price} />),
        },
        { head: "Includes", kind: "extra", cell: (plan) => included(plan).map((line) => <p>{line}</p>) },
      ]}
    />
  );
  return catalogueView(session, table, next);
}

async function couponsPage(session: Session): Promise<View> {
  const { rows, next } = await listRecords(session.store, coupons, pageIn(session));
  const table = (
    <Table
      rows={rows}
      empty="No coupons yet."
      columns={[
        { head: "Code", cell: (row) => [<code>{row.code}</code>, " ", archived(row)] },
        { head: "Gives", cell: offer },
        {
          head: "Expires",
          kind: "extra",
          cell: ({ expiresAt }) => (expiresAt === null ? "Never" : formatDate(expiresAt)),
        },
        {
          head: "Used",
          kind: "number",
          cell: ({ redemptions, maxRedemptions: most }) =>
            formatNumber(redemptions) + (most === null ? "" : ` of ${formatNumber(most)}`),
        },
      ]}
    />
  );
  return catalogueView(session, table, next);
}

async function taxRatesPage(session: Session): Promise<View> {
  const { rows, next } = await listRecords(session.store, taxRates, pageIn(session));
  const table = (
    <Table
      rows={rows}
      empty="No tax rates yet."
      columns={[
        { head: "Name", cell: (row) => [row.name, " ", archived(row)] },
        { head: "Where", cell: ({ country, region }) => (region ? `${country}, ${region}` : country) },
        { head: "Rate", kind: "number", cell: (row) => `${row.percent}%` },
      ]}
    />
  );
  return catalogueView(session, table, next);
}

/** Plans with their prices, coupons, and tax rates. */
export const catalogueScreens: ConsoleScreen[] = [
  { path: "/catalogue", permission: "pull.plans", show: plansPage },
  { path: "/catalogue/coupons", permission: "pull.coupons", show: couponsPage },
  { path: "/catalogue/tax-rates", permission: "pull.tax-rates", show: taxRatesPage },
];
