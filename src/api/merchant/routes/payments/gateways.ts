import { z } from "zod";
import { isoTime, timeOrNull } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { PROVIDERS, type ProviderName } from "../../../../billing/model/payment-method";
import type { Caller } from "../../../../engine/caller";
import { idOf, text } from "../../../../engine/fields";
import { urlFault } from "../../../../engine/merchants/url-guard";
import { receiveWebhook } from "../../../../engine/payments/gateway-webhooks";
import {
  type Credentials,
  connectProvider,
  disconnectProvider,
  findGateway,
  replaceCredentials,
} from "../../../../engine/payments/gateways";
import { dismissMismatch } from "../../../../engine/payments/reconcile";
import { sweepNow } from "../../../../engine/payments/sweep";
import { webhookUrlOf } from "../../../../gateways/provider/account";
import type { Access } from "../../../../http/auth/access";
import { MAX_BODY } from "../../../../http/body";
import { flag, shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { connectedGateways, type GatewayRecord } from "../../../../store/payments/gateways";
import { idParam, nextCursor } from "../../resource";

const access: Access = { permission: "*" };

const schema = z
  .object({
    id: z.string(),
    type: z.enum(PROVIDERS),
    mode: z.enum(["test", "live"]).describe("That of the key"),
    account: z.string().nullable().describe("The provider's id for the account, if the key may read it"),
    hint: z.string().describe("The key's last four characters"),
    webhookUrl: z.string().describe("Where the provider sends its webhooks"),
    webhooksReady: z
      .boolean()
      .describe("False if the key may not make Stripe's webhook endpoint, until you give a webhookSecret"),
    apiBase: z.string().nullable(),
    verifiedAt: shownTime.nullable().describe("Null if the provider could not be reached to try the key"),
    sweptAt: shownTime
      .nullable()
      .describe("When the last complete sweep of the provider's records began, by the real clock"),
    sweepFault: z.string().nullable().describe("What the provider refused the last sweep, if anything"),
    createdAt: shownTime,
  })
  .meta({ id: "Gateway" });

const reply = z.object({ gateway: schema });

/** Where a sandbox says that its provider is. Perennial calls it, so it is held to the rule for webhooks. */
export const apiBase: z.ZodType<string, string> = z
  .url({ protocol: /^https?$/, error: "must be an http or https URL", abort: true })
  .max(500)
  .refine((url) => !/[@?#]/.test(url), "must have no user, query or fragment")
  .superRefine((url, context) => {
    const fault = urlFault(url, "sandbox");
    if (fault) context.addIssue(fault);
  })
  .transform((url) => url.replace(/(\/v[12])?\/*$/, ""));

const credentials = z.object({
  secretKey: text().optional().describe("Stripe's secret or restricted key"),
  apiKey: text().optional().describe("Mollie's API key. Either name serves for either provider"),
  webhookSecret: text()
    .regex(/^whsec_\S+$/, "must be a signing secret, which starts with whsec_")
    .optional()
    .describe("The signing secret of the Stripe endpoint that points at webhookUrl"),
  apiBase: apiBase.optional().describe("Sandbox only: where a stand-in for the provider listens"),
});

function credentialsIn(
  { secretKey, apiKey, ...rest }: z.infer<typeof credentials>,
  type: ProviderName,
): Credentials {
  const usual = type === "stripe" ? "secretKey" : "apiKey";
  return { ...rest, key: secretKey ?? apiKey, keyField: secretKey ? "secretKey" : apiKey ? "apiKey" : usual };
}

function present(caller: Caller, gateway: GatewayRecord): z.infer<typeof schema> {
  const { type, mode, account, hint, apiBase } = gateway;
  return {
    id: formatId("gateway", gateway.id),
    type,
    mode,
    account,
    hint,
    webhookUrl: webhookUrlOf(caller, gateway),
    webhooksReady: type !== "stripe" || gateway.hasWebhookSecret,
    apiBase,
    verifiedAt: timeOrNull(gateway.verifiedAt),
    sweptAt: timeOrNull(gateway.sweptAt),
    sweepFault: gateway.sweepFault,
    createdAt: isoTime(gateway.createdAt),
  };
}

export const gatewayRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/gateways",
    summary: "Connect Stripe or Mollie",
    description: "The key is tried at once. Secrets are stored encrypted and never returned.",
    access,
    body: credentials.extend({ type: z.enum(PROVIDERS) }),
    status: 201,
    reply,
    async handle({ c, caller, body: { type, ...given } }) {
      const { origin } = new URL(c.req.url);
      return {
        gateway: present(caller, await connectProvider(caller, type, credentialsIn(given, type), origin)),
      };
    },
  }),
  route({
    method: "get",
    path: "/api/gateways",
    summary: "List the connected gateways",
    access,
    reply: z.object({ gateways: z.array(schema), nextCursor }),
    async handle({ caller }) {
      const connected = await connectedGateways(caller.store);
      return { gateways: connected.map((gateway) => present(caller, gateway)), nextCursor: null };
    },
  }),
  route({
    method: "get",
    path: "/api/gateways/{id}",
    summary: "Read one gateway",
    access,
    params: idParam("gateway"),
    reply,
    handle: async ({ caller, params }) => ({
      gateway: present(caller, await findGateway(caller, params.id)),
    }),
  }),
  route({
    method: "patch",
    path: "/api/gateways/{id}",
    summary: "Replace a gateway's credentials",
    description: "What is left out is kept. A new key must be for the same account.",
    access,
    params: idParam("gateway"),
    body: credentials,
    reply,
    async handle({ caller, params: { id }, body }) {
      const { type } = await findGateway(caller, id);
      return { gateway: present(caller, await replaceCredentials(caller, id, credentialsIn(body, type))) };
    },
  }),
  route({
    method: "delete",
    path: "/api/gateways/{id}",
    summary: "Disconnect a gateway",
    description: "Its secrets are erased. Charges on its methods wait until it is connected again.",
    access,
    params: idParam("gateway"),
    query: z.object({ force: flag.describe("Disconnect even though payments are unsettled") }),
    reply,
    async handle({ caller, params, query }) {
      return { gateway: present(caller, await disconnectProvider(caller, params.id, query.force)) };
    },
  }),
  route({
    method: "post",
    path: "/api/gateways/{id}/sweep",
    summary: "Compare the provider's records with the books now",
    description:
      "This also happens daily. It runs in the background, and sets sweptAt or sweepFault when it has finished.",
    access,
    params: idParam("gateway"),
    status: 202,
    reply,
    async handle({ caller, params }) {
      return { gateway: present(caller, await sweepNow(caller, await findGateway(caller, params.id))) };
    },
  }),
  route({
    method: "delete",
    path: "/api/gateways/{id}/mismatches/{reference}",
    summary: "Dismiss a mismatch",
    description: "The audit stops reporting the provider's payment with this id.",
    access,
    params: z.object({ id: idOf("gateway"), reference: text() }),
    reply: z.object({ dismissed: z.literal(true) }),
    async handle({ caller, params }) {
      await dismissMismatch(caller, params.id, params.reference);
      return { dismissed: true as const };
    },
  }),
  route({
    method: "post",
    path: "/api/gateway-webhooks/{merchantId}/{type}/{tag}",
    summary: "Receive a webhook from Stripe or Mollie",
    description:
      "This is a gateway's webhookUrl. Perennial reads the payment from the provider, whatever the body says.",
    access: "open",
    params: z.object({ merchantId: idOf("merchant"), type: z.enum(PROVIDERS), tag: text() }),
    upload: { contentType: "*/*", limit: MAX_BODY },
    reply: z.object({ received: z.literal(true) }),
    async handle({ c, params, bytes }) {
      const delivery = { body: new TextDecoder().decode(bytes), signature: c.req.header("stripe-signature") };
      await receiveWebhook(c.env, params, delivery);
      return { received: true as const };
    },
  }),
];
