import { app } from "./app";
import { consume } from "./engine/run/consumer";
import { tick } from "./engine/run/cron";
import type { Job } from "./engine/run/job";
import type { Env } from "./env";

export { SubscriptionObject } from "./engine/commands/subscription-object";
export { ControlObject } from "./engine/operations/control-object";
export { CourierObject } from "./engine/outbox/courier-object";
export { ClockObject } from "./engine/run/clock";
export { RateBudgetObject } from "./gateways/provider/rate-budget";

export default {
  fetch: app.fetch,
  scheduled: ({ cron }, env) => tick(env, cron),
  queue: consume,
} satisfies ExportedHandler<Env, Job>;
