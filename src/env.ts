/** The bindings in wrangler.toml, and the deployment's secrets and variables. */
export type Env = {
  DB: D1Database;
  SUBSCRIPTIONS: DurableObjectNamespace;
  CLOCKS: DurableObjectNamespace;
  COURIERS: DurableObjectNamespace;
  JOBS: Queue;
  OUTBOX: Queue;
  /** Only a live merchant with `emailFrom` needs it. */
  EMAIL?: SendEmail;
  PUBLIC_RATE_LIMIT: RateLimit;
  /** Creates merchants. */
  ADMIN_TOKEN: string;
  /** Signs the tokens and links that Perennial issues. */
  TOKEN_SECRET: string;
  /** Encrypts stored secrets. Replacing it makes them unreadable. */
  ENCRYPTION_KEY: string;
  /** Where the Worker is reached, for links made outside a request. */
  PUBLIC_URL?: string;
  /** The merchant that the public checkout serves when a request has no key. */
  DEFAULT_MERCHANT_ID?: string;
};
