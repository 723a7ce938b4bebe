// A backup holds gateway credentials and webhook secrets as they are stored: encrypted, and without the key.
import { createHash } from "node:crypto";
import { compactDecrypt } from "jose";
import { count } from "../progress";
import type { Database } from "./database";
import type { Sqlite } from "./sqlite";

const SEALED_QUERY = `SELECT secrets AS sealed FROM gateways WHERE secrets <> ''
  UNION ALL SELECT secret FROM destinations WHERE channel = 'webhook' AND secret <> ''`;

/** What to tell the operator, unless the database's key is known to open every secret in the copy. */
export async function keyWarning(copy: Sqlite, database: Database): Promise<string | undefined> {
  const secrets = copy.prepare<{ sealed: string }>(SEALED_QUERY).all();
  if (secrets.length === 0) return undefined;
  const { value, howToSet } = database.encryptionKey();
  const remedy = `${howToSet}. If that key is lost, connect each gateway again and rotate each webhook secret.`;
  if (value === undefined) {
    return `No copy of the Worker's ENCRYPTION_KEY is kept here, so it was not checked. Only the original key opens the backup's gateway and webhook secrets. Does the Worker have another? ${remedy}`;
  }

  const key = createHash("sha256").update(value).digest();
  let closed = 0;
  for (const { sealed } of secrets) await compactDecrypt(sealed, key).catch(() => closed++);
  if (closed === 0) return undefined;
  return `The ENCRYPTION_KEY that is kept here cannot open ${count(closed)} of the backup's ${count(secrets.length)} gateway and webhook secrets, so those gateways cannot charge and those webhooks cannot be signed. ${remedy}`;
}
