import type { Permission } from "../../engine/merchants/permissions";
import { can } from "../../engine/merchants/permissions";
import { recentControls } from "../../engine/operations/controls";
import { describePause } from "../../engine/operations/pause";
import { sizeWarning } from "../../engine/operations/room";
import type { Env } from "../../env";
import { formatDateTime } from "../../i18n/dates";
import { ActionButton } from "../forms";
import { type Html, Logo, Page } from "../layout";
import { Main } from "../parts";
import type { Flash, Session, View } from "../site";

type Section = { name: string; path: string; permission: Permission; sandbox?: true };

const SECTIONS: Section[] = [
  { name: "Overview", path: "/console", permission: "pull.reports" },
  { name: "Customers", path: "/console/customers", permission: "pull.customers" },
  { name: "Subscriptions", path: "/console/subscriptions", permission: "pull.subscriptions" },
  { name: "Invoices", path: "/console/invoices", permission: "pull.invoices" },
  { name: "Failed payments", path: "/console/failed-payments", permission: "pull.payments" },
  { name: "Catalogue", path: "/console/catalogue", permission: "pull.plans" },
  { name: "Webhooks", path: "/console/webhooks", permission: "*" },
  { name: "Clock", path: "/console/clock", permission: "update.clock", sandbox: true },
  { name: "Emails", path: "/console/emails", permission: "pull.emails", sandbox: true },
];

/** The parts of the console that this visitor may open. */
export function sectionsFor(session: Session): Section[] {
  return SECTIONS.filter(
    ({ permission, sandbox }) =>
      can(session, permission) && (!sandbox || session.merchant.mode === "sandbox"),
  );
}

/** What is wrong with the deployment as a whole. A page is shown even if that cannot be learned. */
async function alertsOf(env: Env): Promise<string[]> {
  const controls = await recentControls(env).catch(() => null);
  if (!controls) return [];
  const { pause, databaseBytes } = controls;
  return [pause && describePause(pause).replaceAll("`", '"'), sizeWarning(env, databaseBytes)].filter(
    (alert) => alert !== null,
  );
}

/** The navigation and the search box around every console page. */
export async function consoleShell(
  session: Session,
  { title, body }: View,
  flash: Flash | null,
): Promise<Html> {
  const alerts = await alertsOf(session.env);
  const { c, merchant, actor, now } = session;
  const here = c.req.path.split("/").slice(0, 3).join("/");
  return (
    <Page title={`${title} · ${merchant.name}`}>
      <a class="skip" href="#main">
        Skip to the content
      </a>
      <div class="console">
        <header class="sidebar">
          <Logo />
          <p class="merchant">
            <strong>{merchant.name}</strong>
            <span class={`badge ${merchant.mode === "live" ? "good" : "warn"}`}>
              {merchant.mode === "live" ? "Live" : "Sandbox"}
            </span>
          </p>
          <nav aria-label="Console">
            {sectionsFor(session).map(({ name, path }) => (
              <a href={path} aria-current={path === here ? "page" : undefined}>
                {name}
              </a>
            ))}
            <a href="/docs">API reference</a>
          </nav>
          <div class="account spread">
            <small>{actor.name ?? "Staff"}</small>
            <ActionButton session={session} action="/console/sign-out" look="small">
              Sign out
            </ActionButton>
          </div>
        </header>
        <div class="workspace">
          <div class="toolbar spread">
            {(can(session, "pull.customers") || can(session, "pull.subscriptions")) && (
              <search>
                <form action="/console/search">
                  <input
                    type="search"
                    name="q"
                    value={c.req.query("q")}
                    maxlength={255}
                    aria-label="Search customers and subscriptions"
                    placeholder="Search by name, email or id"
                  />
                </form>
              </search>
            )}
            <small>{formatDateTime(now)} UTC</small>
          </div>
          <Main flash={flash}>
            {alerts.map((alert) => (
              <p class="notice warn" role="alert">
                {alert}.
              </p>
            ))}
            {body}
          </Main>
        </div>
      </div>
    </Page>
  );
}
