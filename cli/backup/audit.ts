import { poster } from "../api";
import { Failure } from "../failure";
import { count } from "../progress";

type AuditPage = {
  merchantId: string | null;
  violations: { check: string; record: string; message: string }[];
  nextCursor: string | null;
};

/** Audits every merchant and prints what is found. Fails if anything is. */
export async function auditAll(url: string, adminToken: string): Promise<void> {
  const post = poster(url, adminToken);
  let found = 0;
  let merchant: string | null = null;
  let cursor: string | undefined;
  do {
    const page: AuditPage = await post("/api/admin/audit", { cursor });
    if (page.merchantId && page.merchantId !== merchant) console.error(`Auditing ${page.merchantId}`);
    merchant = page.merchantId;
    for (const { check, record, message } of page.violations) {
      console.log(`  ${merchant} ${record}: ${message} (${check})`);
    }
    found += page.violations.length;
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
  if (found > 0) throw new Failure(`It found ${count(found)} ${found === 1 ? "violation" : "violations"}.`);
}
