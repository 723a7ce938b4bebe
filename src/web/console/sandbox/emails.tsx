import type { Child } from "hono/jsx";
import { listSandboxEmails } from "../../../engine/outbox/sandbox-emails";
import { Card, Heading, Pager } from "../../parts";
import { pageIn, type View, type Visit } from "../../site";
import { moment } from "../../wording";
import type { ConsoleScreen } from "../screen";

/** An email quotes what users wrote, so only an address of our own payment page becomes a link. */
function withPaymentLinks(text: string, origin: string): Child {
  return text
    .split(/(\s+)/)
    .map((word) => (word.startsWith(`${origin}/pay/`) ? <a href={word}>{`${origin}/pay/…`}</a> : word));
}

async function emailsPage(visit: Visit): Promise<View> {
  const { origin } = new URL(visit.c.req.url);
  const { rows, next } = await listSandboxEmails(
    { ...visit, env: { ...visit.env, PUBLIC_URL: origin } },
    pageIn(visit),
  );
  const body = (
    <>
      <Heading title="Emails" note="What your customers would have been sent. A sandbox sends nothing." />
      <Card>
        {rows.length === 0 ? (
          <p class="empty">No emails yet.</p>
        ) : (
          <div class="folds">
            {rows.map(({ subject, to, text, createdAt }) => (
              <details>
                <summary>
                  <strong>{subject}</strong>
                  <small>{`To ${to} · ${moment(createdAt)}`}</small>
                </summary>
                <p class="text letter">{withPaymentLinks(text.trimEnd(), origin)}</p>
              </details>
            ))}
          </div>
        )}
      </Card>
      <Pager visit={visit} next={next} />
    </>
  );
  return { title: "Emails", body };
}

/** The emails that a sandbox would have sent. */
export const emailScreens: ConsoleScreen[] = [
  { path: "/emails", permission: "pull.emails", show: emailsPage },
];
