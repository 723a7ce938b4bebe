// The Worker's two routes for rotating its key, on loopback.
import { idOf } from "../../../cli/encryption/keys.ts";
import { standIn } from "./stand-in.mjs";

const PAGE = 2;

/** `secrets` gives the Worker's secrets. Each entry of `stored` is the key that one stored secret is encrypted with. */
export async function encryptionStandIn(t, secrets, adminToken) {
  const stored = [];
  const url = await standIn(t, async (request) => {
    if (request.headers.get("authorization") !== `Bearer ${adminToken}`)
      return Response.json({ error: "Wrong token" }, { status: 401 });
    const { ENCRYPTION_KEY: key, SPARE_ENCRYPTION_KEY: spare } = secrets();
    const ids = { keyId: idOf(key), spareKeyId: spare ? idOf(spare) : null };
    if (request.method === "GET") return Response.json(ids);

    const start = Number((await request.json()).cursor ?? 0);
    const page = stored.slice(start, start + PAGE);
    stored.splice(start, PAGE, ...page.map((used) => (used === spare ? key : used)));
    return Response.json({
      ...ids,
      reencrypted: page.filter((used) => used === spare).length,
      unreadable: page.filter((used) => used !== spare && used !== key).length,
      nextCursor: start + PAGE < stored.length ? String(start + PAGE) : null,
    });
  });
  return { url, stored };
}
