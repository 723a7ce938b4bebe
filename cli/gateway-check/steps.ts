// The steps of `perennial gateway check`. Each uses the merchant API, as an application would.
import { setTimeout as sleep } from "node:timers/promises";
import { ApiError, type Send } from "../api";
import type { components } from "../client/paths.mjs";
import { Failure } from "../failure";

type Schemas = components["schemas"];
type Payment = Schemas["Payment"];

/** What the steps share. Each fills in what the later ones need. */
export type Check = {
  url: string;
  get: Send;
  post: Send;
  provider: "stripe" | "mollie";
  /** Null if the provider is connected already. */
  credentials: { apiKey?: string; apiBase?: string } | null;
  currency: string;
  /** How many ms a step may wait. */
  patience: number;
  price?: Schemas["Price"];
  customerId?: string;
  paid?: Payment;
};

/** Above every provider's minimum in every currency, and a multiple of every step. */
const AMOUNT_CENTS = 20_000;

const POLL_MS = 1000;

async function waitFor<T>({ patience }: Check, what: string, look: () => Promise<T | undefined>): Promise<T> {
  for (const deadline = Date.now() + patience; ; await sleep(POLL_MS)) {
    const found = await look();
    if (found !== undefined) return found;
    if (Date.now() > deadline) throw new Failure(`${what} after ${patience / 1000} seconds.`);
  }
}

async function newCustomer({ post }: Check): Promise<string> {
  const details = { name: "Gateway check", email: "gateway-check@example.com" };
  return (await post<{ customer: { id: string } }>("/api/customers", details)).customer.id;
}

/** Presses the button of a link that saves a method, and returns the address of the provider's page. */
async function openPage({ url, post, provider }: Check, customerId: string): Promise<string> {
  const { paymentLink } = await post<{ paymentLink: { url: string } }>("/api/payment-links", {
    customerId,
    gateway: provider,
    // The link's own page is for customers, and would not give the provider's reason.
    tryPage: true,
  });
  const response = await fetch(url + new URL(paymentLink.url).pathname, {
    method: "POST",
    redirect: "manual",
  });
  const page = response.headers.get("location");
  if (!page)
    throw new Failure(
      `The provider opened no page (HTTP ${response.status}). The Worker's log has its reason, under gateway.failed.`,
    );
  return page;
}

/** Stripe has test methods that need no page. */
async function attach({ post }: Check, customerId: string, token: string): Promise<string | null> {
  const path = `/api/customers/${customerId}/payment-methods`;
  return (await post<{ paymentMethod: Schemas["PaymentMethod"] }>(path, { gateway: "stripe", token }))
    .paymentMethod.label;
}

async function saveMethod(check: Check): Promise<string> {
  const customerId = await newCustomer(check);
  check.customerId = customerId;
  const page = await openPage(check, customerId);
  if (check.provider === "stripe")
    return `a page opens, and ${await attach(check, customerId, "pm_card_visa")} is saved`;
  console.log(`        Open ${page} and pay with the test card, with the status Paid.`);
  const { label } = await waitFor(check, "No method was saved", async () => {
    const path = `/api/customers/${customerId}/payment-methods`;
    return (await check.get<{ paymentMethods: Schemas["PaymentMethod"][] }>(path)).paymentMethods[0];
  });
  return `${label} is saved`;
}

/** Waits for the result of the customer's nth payment, from 1, and requires it to be the expected one. */
async function resultOf(
  check: Check,
  customerId: string | undefined,
  nth: number,
  expected: "succeeded" | "failed",
): Promise<Payment> {
  const { payments } = await check.get<{ payments: Payment[] }>(`/api/payments?customerId=${customerId}`);
  let payment = payments[nth - 1];
  if (!payment) throw new Failure("No payment was made.");
  const { id, status, message } = payment;
  if (status === "processing" && message)
    console.log(`        ${message} and choose ${expected === "failed" ? "Failed" : "Paid"}.`);
  // A payment that is pending has been turned away, and waiting would not change that.
  if (status === "processing" || status === "unknown") {
    payment = await waitFor(check, `${id} was still ${status}`, async () => {
      const latest = (await check.post<{ payment: Payment }>(`/api/payments/${id}/refresh`)).payment;
      return latest.status === "processing" || latest.status === "unknown" ? undefined : latest;
    });
  }
  if (payment.status !== expected)
    throw new Failure(
      `${id} is ${payment.status}, and should have ${expected}. ${payment.message ?? ""}`.trim(),
    );
  return payment;
}

/** A decline is answered with 402, and is then found among the payments like any other result. */
async function subscribe({ post, price }: Check, customerId: string | undefined): Promise<void> {
  const body = { customerId, planId: price?.planId, effectivePriceId: price?.id, allowMultiple: true };
  await post("/api/subscriptions", body).catch((error) => {
    if (!(error instanceof ApiError && error.status === 402)) throw error;
  });
}

async function connect({ post, get, provider, credentials }: Check): Promise<string> {
  if (credentials) await post("/api/gateways", { type: provider, ...credentials });
  const { gateways } = await get<{ gateways: Schemas["Gateway"][] }>("/api/gateways");
  const { account, webhooksReady } = gateways.find(({ type }) => type === provider) ?? {};
  return `${provider}${account ? ` account ${account}` : ""}${webhooksReady ? "" : ", with no webhook endpoint yet"}`;
}

async function charge(check: Check): Promise<string> {
  const { post, currency, customerId } = check;
  const { plan } = await post<{ plan: { id: string } }>("/api/plans", { planName: "Gateway check" });
  const components = [{ type: "fixed", amount_cents: AMOUNT_CENTS, recurrence_rule: "FREQ=DAILY;COUNT=2" }];
  check.price = (
    await post<{ price: Schemas["Price"] }>("/api/prices", {
      planId: plan.id,
      currency,
      pricingData: { components },
    })
  ).price;
  await subscribe(check, customerId);
  check.paid = await resultOf(check, customerId, 1, "succeeded");
  return `${check.paid.reference}`;
}

/** At Mollie the same mandate is charged again, and its user chooses the result. */
async function decline(check: Check): Promise<string> {
  const customerId = check.provider === "stripe" ? await newCustomer(check) : check.customerId;
  if (check.provider === "stripe") await attach(check, `${customerId}`, "pm_card_chargeCustomerFail");
  await subscribe(check, customerId);
  const nth = check.provider === "stripe" ? 1 : 3;
  const { failureCode, message, reference } = await resultOf(check, customerId, nth, "failed");
  if (!reference)
    throw new Failure(`The provider refused the request, and never tried the method. ${message}`);
  return `${failureCode} (${message})`;
}

async function renew(check: Check): Promise<string> {
  const { get, post, customerId, paid } = check;
  const { subscription } = await get<{ subscription: { currentPeriodEnd: string } }>(
    `/api/subscriptions/${paid?.subscriptionId}`,
  );
  await post("/api/clock/advance", { to: subscription.currentPeriodEnd });
  return `${(await resultOf(check, customerId, 2, "succeeded")).reference}`;
}

/** A provider can take days to send a refund, so one that it has accepted passes. */
async function refund({ post, paid }: Check): Promise<string> {
  const { status, reference, message } = (
    await post<{ refund: Schemas["Refund"] }>(`/api/payments/${paid?.id}/refund`, {})
  ).refund;
  if (status !== "succeeded" && status !== "processing")
    throw new Failure(`The refund is ${status}. ${message ?? ""}`.trim());
  return `${reference} is ${status}`;
}

/** A restricted key can move money and yet be unable to read refunds or disputes. */
async function sweep(check: Check): Promise<string> {
  const { get, post, provider } = check;
  const { gateways } = await get<{ gateways: Schemas["Gateway"][] }>("/api/gateways");
  const path = `/api/gateways/${gateways.find(({ type }) => type === provider)?.id}`;
  const { gateway: before } = await post<{ gateway: Schemas["Gateway"] }>(`${path}/sweep`);
  const { sweepFault } = await waitFor(check, "The sweep had not finished", async () => {
    const { gateway } = await get<{ gateway: Schemas["Gateway"] }>(path);
    return gateway.sweepFault || gateway.sweptAt !== before.sweptAt ? gateway : undefined;
  });
  if (sweepFault) throw new Failure(sweepFault);
  return "payments, refunds and disputes can be read";
}

/** Each step returns what it saw, or throws. */
export const STEPS: { name: string; take(check: Check): Promise<string> }[] = [
  { name: "connect", take: connect },
  { name: "save a method", take: saveMethod },
  { name: "charge", take: charge },
  { name: "renewal", take: renew },
  // At Mollie a decline can block the only mandate, so no charge comes after it.
  { name: "decline", take: decline },
  { name: "refund", take: refund },
  { name: "sweep", take: sweep },
];
