// Another process takes the port after the server has found it free, and before wrangler binds it.
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { freePort } from "../../cli/local/ports.ts";
import { perennial, scratchFolder, startPerennial } from "./support/perennial.mjs";

const config = fileURLToPath(new URL("fixture/wrangler.toml", import.meta.url));

for (const host of ["127.0.0.1", "::1"]) {
  test(`a server that takes the port on ${host} during the start is sent nothing`, async (t) => {
    const options = { cwd: scratchFolder(t), env: { PORT: await freePort() } };
    const dev = startPerennial(["dev", "--config", config], options);
    t.after(() => dev.child.kill("SIGKILL"));
    // This file is written after the port has been checked, and the migrations have yet to run.
    while (!existsSync(join(options.cwd, ".perennial/secrets.env")) && dev.child.exitCode === null)
      await sleep(5);

    const requests = [];
    const rival = createServer((request, response) => {
      requests.push(request.url);
      response.end('{"ok":true}');
    });
    t.after(() => rival.close().closeAllConnections());
    const error = await once(rival.listen(options.env.PORT, host), "listening").catch((error) => error);
    if (["EADDRNOTAVAIL", "EAFNOSUPPORT"].includes(error.code)) return t.skip("This machine has no IPv6");

    const { status, stderr } = await dev.ended;
    assert.equal(status, 1);
    assert.ok(stderr.includes(`Port ${options.env.PORT} is taken`), stderr);
    assert.match((await perennial(["merchant", "create", "Acme"], options)).stderr, /Set ADMIN_TOKEN/);
    assert.deepEqual(requests, []);
  });
}
