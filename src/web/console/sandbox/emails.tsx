import type { Child } from "hono/jsx";
import { listSandboxEmails } from "../../../engine/outbox/sandbox-emails";
import { formatDateTime } from "../../../i18n/dates";
import { Card, Heading, Pager } from "../../parts";
import { pageIn, type Session, type View } from "../../site";
import type { ConsoleScreen } from "../screen";

/** An email quotes what users wrote, so only an address of our own payment page becomes a link. */
function withPaymentLinks(text: string, origin: string): Child {
  return text
    .split(/(\s+)/)
    .map((word) => (word.startsWith(`${origin}/pay/`) ? <a href={word}>{`${origin}/pay/…`}</a> : word));
}

async function emailsPage(session: Session): Promise<View> {
  const { origin } = new URL(session.c.req.url);
  const { rows, next } = await listSandboxEmails(
    { ...session, env: { ...session.env, PUBLIC_URL: origin } },
    pageIn(session),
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
                  <small>{`To ${to} · ${formatDateTime(createdAt)}`}</small>
                </summary>
                <p class="text email-body">{withPaymentLinks(text.trimEnd(), origin)}</p>
              </details>
            ))}
          </div>
        )}
      </Card>
      <Pager session={session} next={next} />
    </>
  );
  return { title: "Emails", body };
}

/** The emails that a sandbox would have sent. */
export const emailScreens: ConsoleScreen[] = [
  { path: "/emails", permission: "pull.emails", show: emailsPage },
];
