import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { promisify } from "node:util";
import { createPerennial } from "perennial-billing";
import { root } from "../../cli/project.ts";
import { startServer } from "../../cli/server.mjs";
import { clientTypes, TYPES_FILE } from "../../scripts/client-types/generate.mjs";

const run = promisify(execFile);
const server = await startServer();
after(server.stop);

// Inside the checkout, so that "perennial-billing" resolves to it.
const folder = join(root, ".wrangler/readme");
const example = join(folder, "first.mjs");
mkdirSync(folder, { recursive: true });
const [, source] = readFileSync(join(root, "README.md"), "utf8").match(/```js\n(.*?)```/s);
writeFileSync(example, source);

test("the client's types are those of the OpenAPI document", async () => {
  assert.ok(
    readFileSync(TYPES_FILE, "utf8") === (await clientTypes(server.url)),
    "Run `npm run client:generate`.",
  );
});

test("the README's first example prints two paid invoices", async () => {
  const admin = createPerennial({ url: server.url, key: server.adminToken });
  const { data } = await admin.POST("/api/merchants", { body: { name: "Reader", mode: "sandbox" } });
  const env = { PERENNIAL_URL: server.url, PERENNIAL_KEY: data.secretKey };
  assert.equal((await run(process.execPath, [example], { env })).stdout, "3600 paid\n3600 paid\n");
});

test("that example type-checks, and a misspelt field does not", async () => {
  const typed = `declare const process: { env: Record<string, string> };\n${source}`;
  writeFileSync(join(folder, "right.mts"), typed);
  writeFileSync(
    join(folder, "wrong.mts"),
    typed.replace("planName", "planNam").replace("invoice.totalCents", "invoice.total"),
  );
  // The example takes every request to succeed, so it is checked without null checks.
  const compilerOptions = {
    module: "nodenext",
    target: "es2022",
    strictNullChecks: false,
    noEmit: true,
    types: [],
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["*.mts"] }));
  const { stdout } = await run(join(root, "node_modules/.bin/tsc"), ["-p", folder]).catch((error) => error);
  assert.doesNotMatch(stdout, /right\.mts|paths\.d\.mts/);
  assert.match(stdout, /wrong\.mts.*planNam/);
  assert.match(stdout, /wrong\.mts.*'total'/);
});
