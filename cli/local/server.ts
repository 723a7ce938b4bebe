// A local Perennial: secrets, migrations and `wrangler dev`, on loopback and with no Cloudflare account.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { readWorkerConfig } from "../cloudflare/worker-config";
import { runWrangler } from "../cloudflare/wrangler";
import { Failure, messageOf } from "../failure";
import { keepLocalSecrets, localAdminToken } from "../secrets";
import type { Server, ServerOptions } from "../server.mjs";
import { readJson, writeJson } from "../state";
import { spawnDev } from "./dev-process";
import { comesFree, freePort, isListening } from "./ports";
import { isRunning } from "./processes";

const START_TIMEOUT_MS = 120_000;

/** What a state folder remembers of the server that last ran on it. */
type LastServer = { pid: number; port: number; url: string };

/** Starts a server and waits until `GET /health` answers. It has no demo and fires no cron by itself. */
export async function startServer(options: ServerOptions = {}): Promise<Server> {
  const { vars, quiet = true, hides, signal } = options;
  const config = readWorkerConfig(options.config);
  const port = options.port || (await freePort());
  const url = `http://localhost:${port}`;
  const stateDir = resolve(options.stateDir ?? mkdtempSync(join(tmpdir(), "perennial-")));

  await claim(stateDir, port, url);
  const secretsFile = keepLocalSecrets(stateDir, options.adminToken);
  const local = ["--config", config.path, "--local", "--persist-to", join(stateDir, "data")];
  for (const database of config.databases) {
    await runWrangler(["d1", "migrations", "apply", database, ...local], { signal });
  }

  let started = false;
  const shows = (line: string): boolean =>
    started && !quiet && !line.includes("wrangler:info") && !hides?.(line);
  const allVars = { PUBLIC_URL: url, DEFAULT_MERCHANT_ID: "mer_1", ...vars };
  const dev = spawnDev(
    [
      ...[...local, ...config.buildArgs, "--env-file", secretsFile],
      ...[
        "--ip",
        "127.0.0.1",
        "--port",
        String(port),
        "--inspector-ip",
        "127.0.0.1",
        "--inspector-port",
        "0",
      ],
      ...["--log-level", quiet ? "warn" : "log"],
      ...Object.entries(allVars).flatMap(([name, value]) => ["--var", `${name}:${value}`]),
    ],
    { stateDir, onLine: (line) => shows(line) && console.log(line) },
  );
  const server: Server = {
    ...dev,
    url,
    port,
    stateDir,
    secretsFile,
    adminToken: localAdminToken(stateDir) ?? "",
    crons: config.crons,
    fireCron: (cron = "* * * * *", time = Date.now()) => fireCron(url, cron, time),
    async stop() {
      await dev.stop();
      if (!options.stateDir) rmSync(stateDir, { recursive: true, force: true });
    },
  };

  await untilHealthy(server, options);
  started = true;
  return server;
}

/** The address of the server that last ran on this state folder. */
export function lastLocalUrl(stateDir: string): string | undefined {
  return readJson<LastServer>(join(stateDir, "server.json"))?.url;
}

/** Two servers on one folder would each run their own Durable Object for the same subscription. */
async function claim(stateDir: string, port: number, url: string): Promise<void> {
  if (!(await comesFree(port))) {
    throw new Failure(`Port ${port} is taken. Stop what is listening there, or set PORT to another.`);
  }
  await refuseIfInUse(stateDir);
  writeJson(join(stateDir, "server.json"), { pid: process.pid, port, url });
}

/** Fails if a server is running on this state folder. */
export async function refuseIfInUse(stateDir: string): Promise<void> {
  const last = readJson<LastServer>(join(stateDir, "server.json"));
  if (last && isRunning(last.pid) && !(await comesFree(last.port))) {
    throw new Failure(
      `The server at ${last.url} is using ${stateDir}. Stop it, or set STATE_DIR to another.`,
    );
  }
}

/** Waits for the port, `onListening` and the health check, in that order. Leaves nothing running if one fails. */
async function untilHealthy(server: Server, { onListening, signal }: ServerOptions): Promise<void> {
  const failure = (reason: string): Failure => new Failure(`${reason}\n${server.output()}`.trim());
  const settled = new AbortController();
  const pause = (ms: number): Promise<void> => sleep(ms, undefined, { signal: settled.signal });
  const deadline = Date.now() + START_TIMEOUT_MS;

  const comeUp = async () => {
    while (!(await isListening(server.port))) await pause(10);
    await onListening?.(server);
    const response = await fetch(`${server.url}/health`);
    const text = await response.text();
    if (!response.ok) throw failure(`GET /health answered ${response.status}: ${text}`);
  };
  const giveUp = async () => {
    // After a failed build wrangler does not exit, but waits for the source to change.
    while (!/Build failed|runtime failed to start/.test(server.output()) && Date.now() < deadline) {
      signal?.throwIfAborted();
      await pause(100);
    }
    throw failure("The Worker did not start.");
  };
  const die = async () => {
    await server.exited;
    throw failure("Wrangler stopped before the Worker had started.");
  };

  try {
    await Promise.race([comeUp(), giveUp(), die()]);
  } catch (error) {
    await server.stop();
    throw error instanceof Failure ? error : failure(`The Worker did not start: ${messageOf(error)}`);
  } finally {
    settled.abort();
  }
}

async function fireCron(url: string, cron: string, time: number): Promise<void> {
  const response = await fetch(
    `${url}/cdn-cgi/local/scheduled?${new URLSearchParams({ cron, time: String(time) })}`,
  );
  const outcome = await response.text();
  if (!response.ok) throw new Failure(`The Cron Trigger "${cron}" failed: ${outcome}`);
}
