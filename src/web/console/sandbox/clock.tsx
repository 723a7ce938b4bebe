import { z } from "zod";
import { boundary, DAY, isoDate, isoTime, MONTHLY } from "../../../billing/core/calendar";
import { refuse } from "../../../billing/core/refusal";
import { time } from "../../../engine/fields";
import { advanceClock } from "../../../engine/run/clock";
import { formatDateTime } from "../../../i18n/dates";
import { ActionButton, type Fields, Form, parseFields } from "../../forms";
import { Card, Heading } from "../../parts";
import type { ActionResult, Session, View } from "../../site";
import type { ConsoleScreen } from "../screen";

/** Both are times, not lengths, so that a form sent twice moves the clock once. */
const move = z.object({ to: time, seen: time });

async function clockPage(session: Session): Promise<View> {
  const { merchant, now } = session;
  if (merchant.mode === "live") refuse("forbidden", "Only a sandbox's clock can be moved");
  const steps = { day: now + DAY, week: now + 7 * DAY, month: boundary(now, MONTHLY, 1) };
  const seen = isoTime(now);
  const body = (
    <div class="narrow stack">
      <Heading
        title="Clock"
        note="Renewals, retries and notices all happen on the way, each at its own time."
      />
      <Card>
        <div>
          <p class="muted">
            {merchant.clockOffset === null ? "The clock stands at" : "The clock is running, at"}
          </p>
          <p class="amount">{formatDateTime(now)} UTC</p>
        </div>
        <div class="row">
          {Object.entries(steps).map(([name, to]) => (
            <ActionButton session={session} action="/console/clock" values={{ seen, to: isoTime(to) }}>
              Forward a {name}
            </ActionButton>
          ))}
        </div>
        <Form session={session} action="/console/clock" values={{ seen }} layout="stack">
          <label>
            Or to the start of a day
            <input type="date" name="to" required min={isoDate(now + DAY)} />
            <small>The clock cannot go back.</small>
          </label>
          <button type="submit" class="primary">
            Move the clock
          </button>
        </Form>
      </Card>
    </div>
  );
  return { title: "Clock", body };
}

async function moveClock(session: Session, fields: Fields): Promise<ActionResult> {
  const { to, seen } = parseFields(move, fields);
  const { now, complete } = await advanceClock(session, to > seen ? Math.max(to, session.now) : to, true);
  return complete
    ? { said: `The clock is at ${formatDateTime(now)} UTC.` }
    : {
        tone: "warn",
        said: `That was too much for one move. The clock got to ${formatDateTime(now)} UTC; move it again.`,
      };
}

/** A sandbox's clock. */
export const clockScreens: ConsoleScreen[] = [
  { path: "/clock", permission: "update.clock", show: clockPage },
  { path: "/clock", permission: "update.clock", act: moveClock },
];
