import type { Hono } from "hono";
import type { App } from "../../http/context";
import { serveSite } from "../site";
import { addOnScreens } from "./add-ons";
import { cancellationScreens } from "./cancellation";
import { homeScreen } from "./home";
import { invoiceScreens } from "./invoices";
import { payingScreens } from "./paying";
import { admitCustomer, entrances, sessionEnded, signOut } from "./session";
import { portalShell } from "./shell";

const screens = [
  homeScreen,
  ...cancellationScreens,
  ...addOnScreens,
  ...payingScreens,
  ...invoiceScreens,
  signOut,
];

/** The portal, where a customer helps themselves. */
export const portalApp: Hono<App> = serveSite(
  { root: "/portal", screens, admit: admitCustomer, turnAway: sessionEnded, shell: portalShell },
  entrances,
);
