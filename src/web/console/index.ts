import type { Hono } from "hono";
import type { App } from "../../http/context";
import { serveSite } from "../site";
import { cancellationScreens } from "./cancellation";
import { catalogueScreens } from "./catalogue";
import { changePlanScreens } from "./change-plan";
import { clockScreens } from "./clock";
import { customerScreens } from "./customers";
import { emailScreens } from "./emails";
import { exportScreens } from "./exports";
import { invoiceScreens } from "./invoices";
import { overviewScreen } from "./overview";
import { paymentScreens } from "./payments";
import type { ConsoleScreen } from "./screen";
import { searchScreen } from "./search";
import { admitStaff, askToSignIn, entrances, signOut } from "./session";
import { consoleShell } from "./shell";
import { subscriptionScreens } from "./subscriptions";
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
