// The main journeys in a real browser, on the demo merchant and its year of history.
// SCREENSHOTS=folder also saves a picture of every page that they pass.
import assert from "node:assert/strict";
import { EventEmitter, once } from "node:events";
import { after, before, test } from "node:test";
import { getter, poster } from "../../cli/api.ts";
import { describeDemo, ensureDemo, finishDemo, readDemo } from "../../cli/demo/demo.ts";
import { startServer } from "../../cli/server.mjs";
import { paste } from "../cli/support/paste.mjs";
import { standIn } from "../cli/support/stand-in.mjs";
import { DESKTOP, launch, openTab, PHONE } from "./chromium.mjs";

let server;
let browser;
let get;
let post;
let signInLink;

before(async () => {
  server = await startServer({ onListening: ensureDemo });
  const { secretKey } = readDemo(server.stateDir).account;
  [get, post] = [getter(server.url, secretKey), poster(server.url, secretKey)];
  [signInLink] = (await describeDemo(server)).match(/http\S+sign-in\S+/);
  browser = await launch();
  // Stopped between a request and the note that it is done, as a crash would leave it.
  await assert.rejects(finishDemo(server, AbortSignal.timeout(500)));
  await finishDemo(server);
});

after(async () => {
  await browser?.close();
  await server?.stop();
});

async function customerNamed(name) {
  return (await get("/api/customers")).customers.find((customer) => customer.name === name);
}

async function portalOf(name, options) {
  const { id: customerId } = await customerNamed(name);
  return (await post("/api/portal-links", { customerId, ...options })).portalLink.url;
}

test("the demo has a year of history that ends today, with every kind of movement", async () => {
  const { merchant } = await get("/api/merchant");
  assert.ok(Math.abs(Date.parse(merchant.now) - Date.now()) < 86_400_000);
  const { snapshots } = await get(`/api/reports/mrr?from=${merchant.createdAt}`);
  assert.ok(snapshots.length > 355);
  for (const movement of ["new", "expansion", "contraction", "churn", "reactivation"]) {
    assert.ok(
      snapshots.some(({ movements }) => movements[movement] !== 0),
      movement,
    );
  }
  const { subscriptions } = await get("/api/subscriptions");
  const statuses = Object.entries(Object.groupBy(subscriptions, ({ status }) => status));
  assert.deepEqual(Object.fromEntries(statuses.map(([status, all]) => [status, all.length])), {
    active: 20,
    past_due: 2,
    trialing: 1,
    ended: 5,
  });
  const { invoices } = await get("/api/invoices?limit=1000");
  assert.ok(invoices.some(({ taxCents }) => taxCents > 0));
  assert.ok(invoices.some(({ discountCents }) => discountCents > 0));
  assert.ok(
    invoices.some(({ lines }) =>
      lines.some((line) => /api_calls/.test(line.description) && line.amountCents > 0),
    ),
  );
});

for (const [device, viewport] of Object.entries({ desktop: DESKTOP, phone: PHONE })) {
  test(`every part of the console fits a ${device}`, async (t) => {
    const tab = await openTab(t, browser, viewport);
    await tab.open(`${server.url}/console`, "Sign in to the console");
    await tab.open(signInLink, "Overview");
    assert.ok((await tab.page.locator(".chart polyline").boundingBox()).width > viewport.width / 2);
    for (const part of [
      "Customers",
      "Subscriptions",
      "Failed payments",
      "Catalogue",
      "Webhooks",
      "Clock",
      "Emails",
      "Invoices",
    ]) {
      await tab.follow(part, part);
    }
    await tab.follow(/^No\. /, /^Invoice \d+/);
    await tab.open(
      `${server.url}/console/customers/${(await customerNamed("Teapot Robotics")).id}`,
      "Teapot Robotics",
    );
    await tab.follow("Business", "Business");
    await tab.open(`${server.url}/docs/self-service`, "Self-service API");
  });
}

test("staff find a customer, preview and make a change, refund it, cancel and revoke", async (t) => {
  const tab = await openTab(t, browser, DESKTOP);
  const { page } = tab;
  await tab.open(`${server.url}/console/customers`, "Sign in to the console");
  await page.getByLabel("Secret key").fill(readDemo(server.stateDir).account.secretKey);
  await tab.press("Sign in", "Customers");
  await page.getByRole("searchbox").fill("origami");
  await page.keyboard.press("Enter");
  await tab.arrive("Results for “origami”");
  await tab.follow("Team × 20", "Team × 20");

  await tab.follow("Change plan", "Change plan");
  await page.getByLabel("Quantity").fill("25");
  await tab.press("Preview", "Change plan");
  const previewed = await page.locator(".lines .total td").textContent();
  await tab.press("Change to Team × 25", "Team × 25");
  await tab.says(`The payment of ${previewed} went through.`);

  await tab.follow("Refund", "Refund");
  await page.getByLabel("Amount in USD").fill("2.50");
  await page.getByRole("button", { name: "Refund" }).dblclick();
  await tab.arrive("Team × 25");
  assert.deepEqual(
    (await get("/api/sandbox/refunds")).refunds.map(({ amountCents }) => amountCents),
    [250],
  );

  await tab.follow("Cancel", "Cancel subscription");
  await tab.press("Cancel subscription", "Team × 25");
  await tab.press("Revoke cancellation", "Team × 25");
  await tab.says("The cancellation has been revoked.");
  await tab.follow("Origami Shipyards", "Origami Shipyards");
  await tab.press("Open their portal", "Your billing");
});

test("a customer on a phone pays what is due, and changes their payment method", async (t) => {
  const tab = await openTab(t, browser, PHONE);
  await tab.open(await portalOf("Gravity Optional"), "Your billing");
  await tab.press("Pay now", /^Pay invoice/);
  await tab.press(/^Pay /, /./);
  await tab.press(/^Pay/, "Your billing");
  assert.equal(await tab.page.getByText("To pay").count(), 0);
  await tab.page.getByText("Active", { exact: true }).waitFor();

  await tab.open(await portalOf("Nocturnal Sundials"), "Your billing");
  await tab.press("Change payment method", "Add a payment method");
  await tab.press("Continue", /./);
  await tab.press(/^Save/, "Your billing");
  await tab.page.getByText("Sandbox (ok)").waitFor();
  assert.deepEqual((await get("/api/invoices?status=open")).invoices, []);
  await tab.follow("All documents", "Invoices");
});

test("a customer with only a keyboard adds an add-on, cancels, and thinks again", async (t) => {
  const { prices } = await get("/api/prices");
  const storage = prices.find(({ pricingData }) => pricingData.components[0].amount_cents === 1500);
  const tab = await openTab(t, browser, PHONE);
  await tab.open(
    await portalOf("Moonbeam Logistics", { addOnPriceIds: [storage.id], returnUrl: server.url }),
    "Your billing",
  );
  await tab.tabTo("Add Extra storage", "Add Extra storage");
  await tab.tabTo("Add Extra storage", "Your billing");
  await tab.says("Extra storage has been added.");
  await tab.tabTo("Cancel subscription", "Cancel Business?");
  await tab.tabTo("Yes, cancel it", "Your billing");
  await tab.tabTo("Keep my subscription", "Your billing");
  await tab.says("Your subscription will go on.");
  await tab.tabTo("Sign out", "You are signed out");
});

test("moving the clock renews subscriptions, whose emails can be read", async (t) => {
  const tab = await openTab(t, browser, DESKTOP);
  const newest = (await get("/api/invoices?limit=1000")).invoices.length;
  await tab.open(signInLink, "Overview");
  await tab.follow("Clock", "Clock");
  await tab.press("Forward a month", "Clock");
  await tab.follow("Emails", "Emails");
  const receipt = tab.page.locator("details", { hasText: "Your receipt" }).first();
  await receipt.locator("summary").click();
  assert.ok(Number((await receipt.locator("p").innerText()).match(/Invoice (\d+) is paid/)[1]) > newest);
});

test("staff replay a webhook that its receiver refused", async (t) => {
  const received = new EventEmitter();
  const url = await standIn(t, (request) => {
    received.emit("webhook", request.headers.get("webhook-id"));
    return new Response(null, { status: 500 });
  });
  await post("/api/webhook-endpoints", { url, description: "Provisioning", types: ["subscription.updated"] });
  const tab = await openTab(t, browser, DESKTOP);
  const { subscriptions } = await get("/api/subscriptions");
  const { id } = subscriptions.find(({ status, cancelAt }) => status === "active" && !cancelAt);
  await Promise.all([
    once(received, "webhook"),
    post(`/api/subscriptions/${id}/cancel`, { when: "period_end" }),
  ]);
  await tab.open(`${signInLink}&next=/console/webhooks`, "Webhooks");
  await tab.press("Replay", "Webhooks");
  await tab.says("The subscription.updated webhook is being sent again.");
});

test("the printed requests work once the history is there", async () => {
  const [, , { invoices }] = await paste(await describeDemo(server));
  assert.ok(invoices.length >= 2);
  assert.ok(invoices.every(({ status, totalCents }) => status === "paid" && totalCents === 2900));
});
