import type { Flags, Options } from "../command";
import { describeDemo, ensureDemo, finishDemo, readDemo } from "../demo/demo";
import { Failure } from "../failure";
import { scheduleCrons } from "../local/cron";
import { whenLauncherEnds } from "../local/processes";
import { startServer } from "../local/server";
import { stateDirFromEnv } from "../state";

export const help: string = `Usage: perennial dev [options]

Runs Perennial on this machine, with a demo merchant and no Cloudflare account.

Options:
  --config FILE        Another wrangler.toml

Environment:
  PORT                 The port to listen on (8787)
  STATE_DIR            Where data and secrets are kept (.perennial)
  ADMIN_TOKEN          The token that creates merchants (made up, and kept in STATE_DIR)
  DEFAULT_MERCHANT_ID  The merchant of requests that name none (the demo merchant)`;

export const options = { config: { type: "string" } } satisfies Options;

/** Serves until told to stop. */
export async function run({ config }: Flags<typeof options>): Promise<void> {
  const stateDir = stateDirFromEnv();
  const defaultMerchant = process.env.DEFAULT_MERCHANT_ID || readDemo(stateDir).account?.merchant.id;
  const signal = stopSignal();
  const stopRequested = new Promise((resolve) => signal.addEventListener("abort", resolve));

  let makingDemo = true;
  const server = await startServer({
    port: portFromEnv(),
    stateDir,
    config,
    signal,
    adminToken: process.env.ADMIN_TOKEN,
    vars: defaultMerchant ? { DEFAULT_MERCHANT_ID: defaultMerchant } : {},
    quiet: false,
    // The history's own requests would scroll the greeting away.
    hides: (line) => makingDemo && line.includes('"level":"info"'),
    onListening: ensureDemo,
  }).catch((error) => {
    if (!signal.aborted) throw error;
  });
  if (!server) return;

  const demo = await describeDemo(server).catch((error) => `The demo is not available: ${error.message}`);
  console.log(`Perennial is running at ${server.url}\n\n${demo}\n`);
  console.log(
    `The admin token, which creates merchants, is in ${server.secretsFile}\nPress Ctrl+C to stop.\n`,
  );

  const stopCrons = scheduleCrons(server);
  finishDemo(server, signal)
    .then(
      (news) => news && console.log(news),
      (error) =>
        signal.aborted || console.error(`The demo's history goes on at the next start: ${error.message}`),
    )
    .finally(() => {
      makingDemo = false;
    });
  await Promise.race([stopRequested, server.exited]);
  stopCrons();
  await server.stop();
  if (!signal.aborted) throw new Failure("Wrangler stopped unexpectedly. The data is safe; start again.");
}

function portFromEnv(): number {
  const text = process.env.PORT || "8787";
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new Failure(`PORT must be a number up to 65535, not "${text}".`);
}

function stopSignal(): AbortSignal {
  const controller = new AbortController();
  const stop = () => controller.abort();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, stop);
  // Whoever kills `npm start` or `npx` means to end the server, and npm cannot pass SIGKILL on.
  if (process.env.npm_lifecycle_event) whenLauncherEnds(stop);
  return controller.signal;
}
