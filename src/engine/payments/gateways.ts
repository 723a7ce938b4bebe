import { orNotFound, refuse, wrongState } from "../../billing/core/refusal";
import type { ProviderName } from "../../billing/model/payment-method";
import { connect, providerFor } from "../../gateways/connect";
import { type ProviderAccount, type Secrets, secretsOf, TITLES } from "../../gateways/provider/account";
import { CallFailure } from "../../gateways/provider/calls";
import { logError } from "../../log";
import { encrypt, randomToken } from "../../secrets";
import type { Customer } from "../../store/customers/customers";
import { connectedGateways, type GatewayRecord, hasUnsettledPayment } from "../../store/payments/gateways";
import { gateways } from "../../store/schema/gateways";
import { findRecord, type NewRecord } from "../../store/sql/records";
import { writeOnce } from "../../store/write/once";
import { createRecord, updateRecord, updateStatement } from "../../store/write/records";
import type { Caller } from "../caller";
import { deleteWebhookEndpoint, withWebhookEndpoint } from "./webhook-endpoint";

/** Credentials as a merchant gives them. `keyField` is what they called the key, for a refusal to name. */
export type Credentials = Partial<Omit<Secrets, "webhookEndpoint">> & { keyField: string; apiBase?: string };

/** Credentials that the provider has not refused. */
type Checked = ProviderAccount & Pick<GatewayRecord, "verifiedAt">;

const KEYS = {
  stripe: { pattern: /^[sr]k_(test|live)_[\w-]+$/, starts: "sk_test_, sk_live_, rk_test_ or rk_live_" },
  mollie: { pattern: /^(test|live)_[\w-]+$/, starts: "test_ or live_" },
};

function modeOf({ merchant }: Caller, type: ProviderName, key: string, field: string): GatewayRecord["mode"] {
  const { pattern, starts } = KEYS[type];
  const mode = pattern.exec(key)?.[1];
  if (!mode)
    refuse(
      "gateway_credentials",
      `These are not ${TITLES[type]} credentials: ${field} starts with ${starts}`,
      field,
    );
  if (mode === "test" && merchant.mode === "live")
    refuse(
      "invalid_request",
      `A live merchant may not use a test ${field}: its invoices would be marked paid with no money. Use a sandbox`,
      field,
    );
  if (mode === "test") return "test";
  if (merchant.mode === "sandbox")
    refuse(
      "invalid_request",
      `A sandbox may not use a live ${field}: its clock could bill real money`,
      field,
    );
  return "live";
}

/**
 * Tries the key. A restricted key may not be allowed to read its account, and an outage does not show that a key
 * is wrong.
 */
async function verify(
  caller: Caller,
  account: ProviderAccount,
  field: string,
): Promise<Pick<GatewayRecord, "account" | "verifiedAt">> {
  try {
    return { account: await (await providerFor(caller, account)).identify(), verifiedAt: caller.now };
  } catch (error) {
    if (!(error instanceof CallFailure)) throw error;
    const { status } = error.about;
    if (status === 401) refuse("gateway_credentials", error.message, field);
    return { account: null, verifiedAt: status === 403 ? caller.now : null };
  }
}

async function check(
  caller: Caller,
  { type, tag, origin, apiBase }: Pick<GatewayRecord, "type" | "tag" | "origin" | "apiBase">,
  { key, webhookSecret, keyField }: Credentials,
): Promise<Checked> {
  if (apiBase && caller.merchant.mode === "live")
    refuse("invalid_request", "Only a sandbox may name an apiBase", "apiBase");
  if (webhookSecret && type !== "stripe")
    refuse("invalid_request", "Only Stripe has a webhookSecret", "webhookSecret");
  if (!key) refuse("invalid_request", `${keyField} is required`, keyField);
  const secrets = { key, ...(webhookSecret && { webhookSecret }) };
  const place = { type, tag, origin, apiBase, mode: modeOf(caller, type, key, keyField) };
  return { ...place, secrets, ...(await verify(caller, { ...place, secrets, account: null }, keyField)) };
}

/** The columns of a gateway. It is given a webhook endpoint here, once nothing can refuse the request any more. */
async function columnsOf(
  caller: Caller,
  checked: Checked,
): Promise<Omit<NewRecord<typeof gateways>, "generation" | "createdAt">> {
  const secrets = await withWebhookEndpoint(caller, checked);
  return {
    ...checked,
    secrets: await encrypt(caller.env, JSON.stringify(secrets)),
    hint: secrets.key.slice(-4),
    hasWebhookSecret: Boolean(secrets.webhookSecret),
  };
}

/** The connected gateway with that id. */
export async function findGateway({ store }: Caller, id: number): Promise<GatewayRecord> {
  return orNotFound(
    (await connectedGateways(store)).find((gateway) => gateway.id === id),
    "Gateway",
  );
}

/** A retry would be refused once this has been written, so it leaves an idempotency record that lets the retry through. */
async function updateGateway(
  caller: Caller,
  id: number,
  values: Partial<GatewayRecord>,
): Promise<GatewayRecord> {
  const { store } = caller;
  await writeOnce(caller, () => ({ id, statements: [updateStatement(store, gateways, id, values)] }));
  return orNotFound(await findRecord(store, gateways, { id }), "Gateway");
}

/** Connects the merchant's account at a provider. `origin` is where this Worker was reached. */
export async function connectProvider(
  caller: Caller,
  type: ProviderName,
  credentials: Credentials,
  origin: string,
): Promise<GatewayRecord> {
  const { store, now } = caller;
  const earlier = await findRecord(store, gateways, { type });
  if (earlier && caller.idempotency.resumed) return earlier;
  if (earlier?.secrets)
    refuse(
      "already_exists",
      `${TITLES[type]} is connected already; replace its credentials or disconnect it`,
      "type",
    );
  const place = { type, tag: earlier?.tag ?? randomToken(), origin, apiBase: credentials.apiBase ?? null };
  const checked = await check(caller, place, credentials);
  const columns = { ...(await columnsOf(caller, checked)), connectedAt: Date.now() };
  if (!earlier) return createRecord(caller, gateways, { ...columns, generation: 0, createdAt: now });
  const generation = earlier.generation + (isAnotherAccount(earlier, checked) ? 1 : 0);
  return updateGateway(caller, earlier.id, { ...columns, generation, sweptAt: null, sweepFault: null });
}

function isAnotherAccount(before: GatewayRecord, { mode, account }: Checked): boolean {
  return mode !== before.mode || Boolean(account && before.account && account !== before.account);
}

/**
 * Replaces the secrets that are given. The account must stay the same: another would have no record of earlier
 * payments.
 */
export async function replaceCredentials(
  caller: Caller,
  id: number,
  given: Credentials,
): Promise<GatewayRecord> {
  const { keyField, apiBase } = given;
  const before = await findGateway(caller, id);
  // Otherwise anyone who may edit the gateway could learn the stored key by pointing it at their own server.
  if (apiBase && !given.key)
    refuse("invalid_request", `A new apiBase needs the ${keyField} with it`, keyField);
  const kept = await secretsOf(caller.env, before).catch((): Partial<Secrets> => ({}));
  const checked = await check(
    caller,
    { ...before, apiBase: apiBase ?? before.apiBase },
    { keyField, key: given.key ?? kept.key, webhookSecret: given.webhookSecret ?? kept.webhookSecret },
  );
  const title = TITLES[before.type];
  if (isAnotherAccount(before, checked))
    wrongState(
      "different_gateway_account",
      `This ${keyField} is for another ${title} account or mode; disconnect the gateway to change that`,
      keyField,
    );
  if (given.key && before.account && checked.verifiedAt === null)
    refuse(
      "gateway_unavailable",
      `${title} did not answer, so the new ${keyField} could not be checked; try again shortly`,
    );
  const secrets = { ...checked.secrets, webhookEndpoint: kept.webhookEndpoint };
  // A merchant who gives a secret has made an endpoint of their own.
  if (given.webhookSecret && given.webhookSecret !== kept.webhookSecret) {
    await deleteWebhookEndpoint(caller, { ...checked, secrets });
    secrets.webhookEndpoint = undefined;
  }
  const values = {
    ...(await columnsOf(caller, { ...checked, secrets })),
    account: checked.account ?? before.account,
    verifiedAt: checked.verifiedAt ?? before.verifiedAt,
  };
  return orNotFound(await updateRecord(caller.store, gateways, id, values), "Gateway");
}

/** Erases the secrets. Charges on the provider's methods then wait until it is connected again. */
export async function disconnectProvider(caller: Caller, id: number, force: boolean): Promise<GatewayRecord> {
  const { store } = caller;
  if (caller.idempotency.resumed) return orNotFound(await findRecord(store, gateways, { id }), "Gateway");
  const gateway = await findGateway(caller, id);
  const { type } = gateway;
  if (!force && (await hasUnsettledPayment(store, type)))
    refuse(
      "payment_in_progress",
      `Payments at ${TITLES[type]} are still unsettled; wait for them, or add force=true`,
    );
  const secrets = await secretsOf(caller.env, gateway).catch(() => null);
  if (secrets) await deleteWebhookEndpoint(caller, { ...gateway, secrets });
  return updateGateway(caller, id, { secrets: null });
}

/** Gives the customer a record at Stripe, if that is connected. Should this fail, their first payment makes it. */
export async function createStripeCustomer(caller: Caller, customer: Customer): Promise<void> {
  if (!(await connectedGateways(caller.store)).some(({ type }) => type === "stripe")) return;
  try {
    await (await connect("stripe", caller)).enrol?.(customer);
  } catch (error) {
    logError("gateway.not_enrolled", error, { merchantId: caller.merchant.id, customerId: customer.id });
  }
}
