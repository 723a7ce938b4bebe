import { getter, type NewMerchant, poster } from "../api";
import type { Flags, Options } from "../command";
import { Failure, messageOf } from "../failure";
import { type Check, STEPS } from "../gateway-check/steps";
import { stateDirFromEnv } from "../state";
import { adminTokenFor, targetUrl } from "../target";

export const help: string = `Usage: perennial gateway check [stripe|mollie] [options]

Takes a sandbox through saving a method, a charge, a renewal, a decline, a refund and a sweep
at the provider, and says which step failed and why. No real money moves. Mollie's test mode
needs you at its pages: the command prints each address, and waits.

With a merchant's key it uses that sandbox, and moves its clock on by a day. Without one it
creates a sandbox of its own, which takes the admin token.

Options:
  --gateway-key KEY  The provider's test key (better given as GATEWAY_KEY). Not needed if the
                     sandbox has that provider connected
  --key KEY          A sandbox's secret key (better given as PERENNIAL_KEY)
  --url URL          The server (PERENNIAL_URL, or else the local one)
  --currency CODE    The currency to charge in (the sandbox's, and for a new one EUR)
  --wait SECONDS     How long to wait for each step (300)
  --api-base URL     Where a stand-in for the provider listens`;

export const takesArguments = true;

export const options = {
  "gateway-key": { type: "string" },
  key: { type: "string" },
  url: { type: "string" },
  currency: { type: "string" },
  wait: { type: "string", default: "300" },
  "api-base": { type: "string" },
} satisfies Options;

function providerIn(words: string[], gatewayKey: string | undefined): Check["provider"] | undefined {
  const [named] = words;
  if (words.length > 1 || (named !== undefined && named !== "stripe" && named !== "mollie"))
    throw new Failure(`The provider must be stripe or mollie, not "${words.join(" ")}".`);
  if (gatewayKey && !/^([sr]k_)?test_/.test(gatewayKey))
    throw new Failure(
      "The provider's key must be a test key, which starts with sk_test_, rk_test_ or test_.",
    );
  return named ?? (gatewayKey ? (gatewayKey.startsWith("test_") ? "mollie" : "stripe") : undefined);
}

async function createSandbox(url: string, currency = "EUR"): Promise<string> {
  const post = poster(url, adminTokenFor(url, stateDirFromEnv()));
  const { merchant, secretKey } = await post<NewMerchant>("/api/merchants", {
    name: "Gateway check",
    mode: "sandbox",
    currency,
  });
  console.log(`Created the sandbox ${merchant.id} for this check.`);
  return secretKey;
}

async function prepare(flags: Flags<typeof options>, words: string[]): Promise<Check> {
  const { "gateway-key": gatewayKey = process.env.GATEWAY_KEY, key: givenKey = process.env.PERENNIAL_KEY } =
    flags;
  const named = providerIn(words, gatewayKey);
  if (!/^[1-9]\d{0,4}$/.test(flags.wait))
    throw new Failure(`--wait must be a number of seconds, not "${flags.wait}".`);
  if (!gatewayKey && !givenKey)
    throw new Failure("Set GATEWAY_KEY to your test key at Stripe or Mollie, or pass --gateway-key.");

  const url = targetUrl(flags.url, stateDirFromEnv());
  const key = givenKey || (await createSandbox(url, flags.currency));
  const [get, post] = [getter(url, key), poster(url, key)];
  const { merchant } = await get<Pick<NewMerchant, "merchant">>("/api/merchant");
  if (merchant.mode !== "sandbox")
    throw new Failure("The check needs a sandbox's key, and this is a live merchant's.");
  const { gateways } = await get<{ gateways: { type: Check["provider"]; hint: string }[] }>("/api/gateways");
  const provider = named ?? gateways[0]?.type;
  const connected = gateways.find(({ type }) => type === provider);
  if (!provider || (!connected && !gatewayKey))
    throw new Failure(
      `The sandbox has not connected ${provider ?? "a provider"}. Set GATEWAY_KEY to a test key, or pass --gateway-key.`,
    );
  if (connected && gatewayKey && !gatewayKey.endsWith(connected.hint))
    throw new Failure(
      `The sandbox has connected ${provider} with another key, which ends in ${connected.hint}. Leave out the provider's key to check that one, or the sandbox's key to check yours.`,
    );
  return {
    ...{ url, get, post, provider },
    credentials: connected ? null : { apiKey: gatewayKey, apiBase: flags["api-base"] },
    currency: flags.currency ?? merchant.currency,
    patience: Number(flags.wait) * 1000,
  };
}

/** Takes the steps in order, and stops at the first that fails. */
export async function run(flags: Flags<typeof options>, words: string[]): Promise<void> {
  const check = await prepare(flags, words);
  for (const { name, take } of STEPS) {
    try {
      console.log(`ok      ${name}: ${await take(check)}`);
    } catch (error) {
      console.log(`FAILED  ${name}`);
      throw new Failure(`The step "${name}" failed: ${messageOf(error)}`);
    }
  }
  console.log("Every step passed.");
}
