import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { freePort } from "../../cli/local/ports.ts";
import { keepLocalSecrets } from "../../cli/secrets.ts";
import { perennial, scratchFolder } from "./support/perennial.mjs";
import { standIn } from "./support/stand-in.mjs";

for (const command of ["", "dev", "deploy", "rotate-key", "merchant create", "import", "backup", "restore"]) {
  test(`perennial ${command} --help`, async (t) => {
    const { status, stdout } = await perennial(`${command} --help`.trim().split(" "), {
      cwd: scratchFolder(t),
    });
    assert.equal(status, 0);
    assert.ok(stdout.startsWith(`Usage: perennial ${command}`));
  });
}

const MISTAKES = [
  ["bill", /"bill" is not a command/],
  ["dev --fast", /Unknown option '--fast'/],
  ["dev", /PORT must be a number/, { PORT: "eighty" }],
  ["deploy --dry-run --config none.toml", /There is no file .*none\.toml/],
  ["rotate-key", /Give either --local or --remote/],
  ["rotate-key --remote --wait soon", /--wait must be a number/],
  ["rotate-key --local", /There is no local Perennial/],
  ["merchant create", /Give one name/],
  ["merchant create Acme --url localhost:1", /--url must be an address/],
  ["import none.csv", /There is no file none\.csv/],
  ["import a.csv", /Set PERENNIAL_KEY/],
  ["import a.csv --date-order ymd", /--date-order must be dmy or mdy/],
  ["import a.csv --price price_1", /--price must look like/],
  ["backup a.sql", /Give either --local/],
  ["backup none/a.sql --local", /There is no folder none/],
  ["backup a.sql --local", /There is no database in/],
  ["restore a.csv --local --remote", /Give either --local/],
  ["restore none.sql --local", /There is no file none\.sql/],
];
for (const [command, message, env] of MISTAKES) {
  test(`perennial ${command} fails with a sentence`, async (t) => {
    const cwd = scratchFolder(t);
    writeFileSync(join(cwd, "a.csv"), "id,email\n");
    const { status, stderr } = await perennial(command.split(" "), { cwd, env });
    assert.equal(status, 1);
    assert.match(stderr, message);
    assert.doesNotMatch(stderr, /\n\s+at /);
  });
}

test("a server that is down is named", async (t) => {
  const url = `http://127.0.0.1:${await freePort()}`;
  const options = { cwd: scratchFolder(t), env: { ADMIN_TOKEN: "token" } };
  const { status, stderr } = await perennial(["merchant", "create", "Acme", "--url", url], options);
  assert.equal(status, 1);
  assert.ok(stderr.includes(`No answer from ${url}`));
});

test("the local admin token is not sent to another server", async (t) => {
  const cwd = scratchFolder(t);
  keepLocalSecrets(join(cwd, ".perennial"));
  const url = await standIn(t, () => assert.fail("A request was sent"));
  const { status, stderr } = await perennial(["merchant", "create", "Acme", "--url", url], { cwd });
  assert.equal(status, 1);
  assert.match(stderr, /Set ADMIN_TOKEN/);
});

test("a port that is taken is named", async (t) => {
  const { port } = new URL(await standIn(t, () => new Response()));
  const { status, stderr } = await perennial(["dev"], { cwd: scratchFolder(t), env: { PORT: port } });
  assert.equal(status, 1);
  assert.ok(stderr.includes(`Port ${port} is taken`));
});
