import { app } from "./app";
import { tick } from "./engine/cron";
import type { Job } from "./engine/job";
import { consume } from "./engine/jobs";
import type { Env } from "./env";

export { ClockObject } from "./engine/clock";
export { CourierObject } from "./engine/outbox/courier-object";
export { SubscriptionObject } from "./engine/subscription-object";
export { RateBudgetObject } from "./gateways/provider/rate-budget";

export default {
  fetch: app.fetch,
  scheduled: ({ cron }, env) => tick(env, cron),
  queue: consume,
} satisfies ExportedHandler<Env, Job>;
