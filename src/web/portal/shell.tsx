import { sellerOf } from "../../documents/emails/templates";
import { ActionButton } from "../forms";
import { type Html, Page } from "../layout";
import { Main } from "../parts";
import type { Flash, View } from "../site";
import type { PortalSession } from "./session";

/** The merchant's name, and the ways out, around every portal page. */
export function portalShell(session: PortalSession, { title, body }: View, flash: Flash | null): Html {
  const seller = sellerOf(session.merchant);
  return (
    <Page title={`${title} · ${seller}`}>
      <a class="skip" href="#main">
        Skip to the content
      </a>
      <div class="portal">
        <header class="spread">
          <a class="brand" href="/portal">
            {seller}
            {session.merchant.mode === "sandbox" && <span class="badge warn">Sandbox</span>}
          </a>
          <div class="row">
            {session.returnUrl && (
              <a class="button small" href={session.returnUrl}>
                Back to the site
              </a>
            )}
            <ActionButton session={session} action="/portal/sign-out" look="small">
              Sign out
            </ActionButton>
          </div>
        </header>
        <Main flash={flash}>{body}</Main>
        <footer>
          <small>Dates are in UTC.</small>
        </footer>
      </div>
    </Page>
  );
}
