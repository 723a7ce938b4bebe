// A local Perennial: secrets, migrations and `wrangler dev`, on loopback and with no Cloudflare account.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { spawnDev } from "./dev-process.mjs";
import { Failure } from "./failure.mjs";
import { comesFree, freePort, isListening } from "./ports.mjs";
import { isRunning } from "./processes.mjs";
import { keepLocalSecrets, localAdminToken } from "./secrets.mjs";
import { readJson, writeJson } from "./state.mjs";
import { readWorkerConfig } from "./worker-config.mjs";
import { runWrangler } from "./wrangler.mjs";

const START_TIMEOUT_MS = 120_000;

/**
 * @typedef {object} Server
 * @property {string} url
 * @property {number} port
 * @property {number} pid Wrangler's, which is also the id of the process group that holds workerd.
 * @property {string} stateDir
 * @property {string} adminToken
 * @property {string} secretsFile
 * @property {string[]} crons The Cron Triggers of the configuration.
 * @property {(cron?: string, time?: number) => Promise<void>} fireCron Runs a trigger, by default the
 *   every-minute one, and waits for its handler. Work that the handler queued may still be under way.
 * @property {() => string} output The last lines that wrangler and the Worker printed.
 * @property {Promise<void>} exited Settles when the server has ended, for whatever reason.
 * @property {() => Promise<void>} stop Ends it in good order, and deletes a temporary state folder.
 * @property {() => Promise<void>} kill Ends it with SIGKILL, and leaves the state folder for a restart.
 */

/**
 * Starts a server and waits until `GET /health` answers. It has no demo and fires no cron by itself.
 *
 * @param {object} [options]
 * @param {number} [options.port] By default a free one.
 * @param {string} [options.stateDir] By default a temporary folder.
 * @param {string} [options.adminToken] By default the one kept in the state folder, or a new one.
 * @param {string} [options.config] Another wrangler.toml.
 * @param {Record<string, string>} [options.vars] More variables for the Worker. Not for secrets.
 * @param {boolean} [options.quiet] False prints the Worker's log.
 * @param {(line: string) => boolean} [options.hides] Picks lines of that log to leave out.
 * @param {AbortSignal} [options.signal] Abandons the start.
 * @param {(server: Server) => Promise<void>} [options.onListening] Runs the moment the port opens. Wrangler
 *   holds requests until the Worker has loaded, so the first one made here is at the head of the line.
 * @returns {Promise<Server>}
 */
export async function startServer(options = {}) {
  const { vars, quiet = true, hides, signal, onListening } = options;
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
  const shows = (line) => started && !quiet && !line.includes("wrangler:info") && !hides?.(line);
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
  const server = {
    ...dev,
    url,
    port,
    stateDir,
    secretsFile,
    adminToken: localAdminToken(stateDir),
    crons: config.crons,
    fireCron: (cron = "* * * * *", time = Date.now()) => fireCron(url, cron, time),
    async stop() {
      await dev.stop();
      if (!options.stateDir) rmSync(stateDir, { recursive: true, force: true });
    },
  };

  await untilHealthy(server, onListening, signal);
  started = true;
  return server;
}

/** The address of the server that last ran on this state folder. */
export function lastLocalUrl(stateDir) {
  return readJson(join(stateDir, "server.json"))?.url;
}

/** Two servers on one folder would each run their own Durable Object for the same subscription. */
async function claim(stateDir, port, url) {
  if (!(await comesFree(port))) {
    throw new Failure(`Port ${port} is taken. Stop what is listening there, or set PORT to another.`);
  }
  const file = join(stateDir, "server.json");
  const last = readJson(file);
  if (last && isRunning(last.pid) && !(await comesFree(last.port))) {
    throw new Failure(
      `The server at ${last.url} is using ${stateDir}. Stop it, or set STATE_DIR to another.`,
    );
  }
  writeJson(file, { pid: process.pid, port, url });
}

/** Waits for the port, `onListening` and the health check, in that order. Leaves nothing running if one fails. */
async function untilHealthy(server, onListening, signal) {
  const failure = (reason) => new Failure(`${reason}\n${server.output()}`.trim());
  const settled = new AbortController();
  const pause = (ms) => sleep(ms, undefined, { signal: settled.signal });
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
    throw error instanceof Failure ? error : failure(`The Worker did not start: ${error.message}`);
  } finally {
    settled.abort();
  }
}

async function fireCron(url, cron, time) {
  const response = await fetch(`${url}/cdn-cgi/local/scheduled?${new URLSearchParams({ cron, time })}`);
  const outcome = await response.text();
  if (!response.ok) throw new Failure(`The Cron Trigger "${cron}" failed: ${outcome}`);
}
