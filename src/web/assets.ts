import { Hono } from "hono";
import { etag } from "hono/etag";
import type { App } from "../http/context";
import { base } from "./styles/base";
import { charts } from "./styles/charts";
import { records } from "./styles/records";
import { reference } from "./styles/reference";
import { shells } from "./styles/shells";

/** Where every page finds its styles. */
export const STYLESHEET_PATH = "/assets/perennial.css";

/** Where every page finds the leaf. */
export const LOGO_PATH = "/assets/logo.svg";

const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="8" fill="#176b4a"/><path d="M24 8c0 9-3 14-10 14-2.5 0-4-1.5-4-4 0-7 5-10 14-10Z" fill="#fff"/><path d="m8 24 5-5" stroke="#fff" stroke-width="2" stroke-linecap="round"/><path d="m13 19 6-6" stroke="#176b4a" stroke-width="1.5" stroke-linecap="round"/></svg>`;

const FILES = [
  {
    path: STYLESHEET_PATH,
    type: "text/css; charset=utf-8",
    body: [base, records, shells, charts, reference].join(""),
  },
  { path: LOGO_PATH, type: "image/svg+xml", body: LOGO },
];

/** The stylesheet and the logo. Browsers revalidate them, so a new release shows at once. */
export const assets: Hono<App> = new Hono<App>();

for (const { path, type, body } of FILES) {
  assets.get(path, etag(), (c) =>
    c.body(body, 200, {
      "Content-Type": type,
      "Cache-Control": "no-cache",
      "X-Content-Type-Options": "nosniff",
    }),
  );
}
