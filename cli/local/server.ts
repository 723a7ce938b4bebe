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
import { comesFree, freePort, isListeningOn } from "./ports";
import { isRunning } from "./processes";

const START_TIMEOUT_MS = 120_000;

/**
 * What a state folder remembers of the server that last ran on it. Other commands send the kept admin token
 * to `url`, so it is recorded only once that server holds the port.
 */
type LastServer = { pid: number; port: number; url?: string };

const serverFile = (stateDir: string): string => join(stateDir, "server.json");

const portTaken = (port: number): Failure =>
  new Failure(`Port ${port} is taken. Stop what is listening there, or set PORT to another.`);

/** Starts a server and waits until `GET /health` answers. It has no demo and fires no cron by itself. */
export async function startServer(options: ServerOptions = {}): Promise<Server> {
  const { vars, quiet = true, hides, signal } = options;
  const config = readWorkerConfig(options.config);
  const port = options.port || (await freePort());
  const url = `http://localhost:${port}`;
  const stateDir = resolve(options.stateDir ?? mkdtempSync(join(tmpdir(), "perennial-")));

  await claim(stateDir, port);
  const secretsFile = keepLocalSecrets(stateDir, options.adminToken);
  const local = ["--config", config.path, "--local", "--persist-to", join(stateDir, "data")];
  for (const database of config.databases) {
    await runWrangler(["d1", "migrations", "apply", database, ...local], { signal });
  }

  let started = false;
  const shows = (line: string): boolean =>
    started && !quiet && !line.includes("wrangler:info") && !hides?.(line);
  const allVars = { PUBLIC_URL: url, DEFAULT_MERCHANT_ID: "mer_1", ...vars };
  const { bound, ...dev } = spawnDev(
    [
      ...[...local, ...config.buildArgs, "--env-file", secretsFile],
      ...["--inspector-ip", "127.0.0.1", "--inspector-port", "0"],
      ...["--log-level", quiet ? "warn" : "log"],
      ...Object.entries(allVars).flatMap(([name, value]) => ["--var", `${name}:${value}`]),
    ],
    { port, stateDir, onLine: (line) => shows(line) && console.log(line) },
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

  await untilHealthy(server, bound, options);
  started = true;
  return server;
}

/** The address of the server that last ran on this state folder. */
export function lastLocalUrl(stateDir: string): string | undefined {
  return readJson<LastServer>(serverFile(stateDir))?.url;
}

/** Two servers on one folder would each run their own Durable Object for the same subscription. */
async function claim(stateDir: string, port: number): Promise<void> {
  if (!(await comesFree(port))) throw portTaken(port);
  await refuseIfInUse(stateDir);
  writeJson(serverFile(stateDir), { pid: process.pid, port });
}

/** Fails if a server is running on this state folder. */
export async function refuseIfInUse(stateDir: string): Promise<void> {
  const last = readJson<LastServer>(serverFile(stateDir));
  if (last && isRunning(last.pid) && !(await comesFree(last.port))) {
    throw new Failure(
      `The server at http://localhost:${last.port} is using ${stateDir}. Stop it, or set STATE_DIR to another.`,
    );
  }
}

/**
 * Waits for the port, `onListening` and the health check, in that order. Leaves nothing running if one fails.
 * Another process may have taken the port since `claim` looked, so nothing is sent until wrangler says that it has it.
 */
async function untilHealthy(
  server: Server,
  bound: Promise<void>,
  { onListening, signal }: ServerOptions,
): Promise<void> {
  const { port, url, stateDir } = server;
  const failure = (reason: string): Failure =>
    server.output().includes("Address already in use")
      ? portTaken(port)
      : new Failure(`${reason}\n${server.output()}`.trim());
  const settled = new AbortController();
  const pause = (ms: number): Promise<void> => sleep(ms, undefined, { signal: settled.signal });
  const deadline = Date.now() + START_TIMEOUT_MS;

  const comeUp = async () => {
    await bound;
    // Wrangler holds only the IPv4 address, and `localhost` may lead to the IPv6 one first.
    if (await isListeningOn("::1", port)) throw portTaken(port);
    writeJson(serverFile(stateDir), { pid: process.pid, port, url });
    await onListening?.(server);
    const response = await fetch(`${url}/health`);
    const text = await response.text();
    if (!response.ok) throw failure(`GET /health answered ${response.status}: ${text}`);
  };
  const giveUp = async () => {
    // After a failed build wrangler does not exit, but waits for the source to change.
    while (
      !/Build failed|runtime failed to start|Address already in use/.test(server.output()) &&
      Date.now() < deadline
    ) {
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
