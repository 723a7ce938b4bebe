// A backup holds gateway credentials and webhook secrets as they are stored: encrypted, and without the key.
import { createHash } from "node:crypto";
import { compactDecrypt } from "jose";
import { count } from "../progress";
import type { Sqlite } from "./sqlite";

const SEALED_QUERY = `SELECT secrets AS sealed FROM gateways WHERE secrets <> ''
  UNION ALL SELECT secret FROM destinations WHERE channel = 'webhook' AND secret <> ''`;

/** What to tell the operator, unless the Worker's `kept` keys are known to open every secret in the copy. */
export async function keyWarning(
  copy: Sqlite,
  kept: Record<string, string>,
  place: "--local" | "--remote",
): Promise<string | undefined> {
  const secrets = copy.prepare<{ sealed: string }>(SEALED_QUERY).all();
  if (secrets.length === 0) return undefined;
  const remedy =
    `Before you resume billing, run \`perennial rotate-key ${place} --recover\` with OLD_ENCRYPTION_KEY set to the key of the backup. ` +
    "If that key is lost, connect each gateway again and rotate each webhook secret.";
  if (kept.ENCRYPTION_KEY === undefined) {
    return `No copy of the Worker's ENCRYPTION_KEY is kept here, so it was not checked against the backup's gateway and webhook secrets. Nothing more is needed if the key is the same as when the backup was made. Otherwise they cannot be read.\n${remedy}`;
  }

  const keys = [kept.ENCRYPTION_KEY, kept.SPARE_ENCRYPTION_KEY]
    .filter((key) => key !== undefined)
    .map((key) => createHash("sha256").update(key).digest());
  let closed = 0;
  for (const { sealed } of secrets) {
    await Promise.any(keys.map((key) => compactDecrypt(sealed, key))).catch(() => closed++);
  }
  if (closed === 0) return undefined;
  return `The ENCRYPTION_KEY that is kept here cannot open ${count(closed)} of the backup's ${count(secrets.length)} gateway and webhook secrets, so those gateways cannot charge and those webhooks cannot be signed.\n${remedy}`;
}
