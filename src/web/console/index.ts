import type { Hono } from "hono";
import type { App } from "../../http/context";
import { serveSite } from "../site";
import { catalogueScreens } from "./catalogue";
import { customerScreens } from "./customers";
import { exportScreens } from "./exports";
import { invoiceScreens } from "./invoices";
import { paymentScreens } from "./payments";
import { overviewScreen } from "./reports/overview";
import { clockScreens } from "./sandbox/clock";
import { emailScreens } from "./sandbox/emails";
import type { ConsoleScreen } from "./screen";
import { searchScreen } from "./search";
import { admitStaff, askToSignIn, entrances, signOut } from "./session";
import { consoleShell } from "./shell";
import { cancellationScreens } from "./subscriptions/cancellation";
import { changePlanScreens } from "./subscriptions/change-plan";
import { subscriptionScreens } from "./subscriptions/pages";
import { webhookScreens } from "./webhooks";

/** Every page and action of the console. */
export const consoleScreens: ConsoleScreen[] = [
  overviewScreen,
  searchScreen,
  ...customerScreens,
  ...subscriptionScreens,
  ...changePlanScreens,
  ...cancellationScreens,
  ...invoiceScreens,
  ...paymentScreens,
  ...catalogueScreens,
  ...exportScreens,
  ...webhookScreens,
  ...clockScreens,
  ...emailScreens,
  signOut,
];

/** The console, for the merchant's staff. */
export const consoleApp: Hono<App> = serveSite(
  {
    root: "/console",
    screens: consoleScreens,
    admit: admitStaff,
    turnAway: askToSignIn,
    shell: consoleShell,
  },
  entrances,
);
