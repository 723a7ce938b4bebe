/** The bindings in wrangler.toml, and the deployment's secrets and variables. */
export type Env = {
  DB: D1Database;
  SUBSCRIPTIONS: DurableObjectNamespace;
  CLOCKS: DurableObjectNamespace;
  COURIERS: DurableObjectNamespace;
  RATE_BUDGETS: DurableObjectNamespace;
  CONTROL: DurableObjectNamespace;
  JOBS: Queue;
  OUTBOX: Queue;
  /** Only a live merchant with `emailFrom` needs it. */
  EMAIL?: SendEmail;
  PUBLIC_RATE_LIMIT: RateLimit;
  /** Creates merchants. */
  ADMIN_TOKEN: string;
  /** Signs the tokens and links that Perennial issues. */
  TOKEN_SECRET: string;
  /** Encrypts stored secrets. */
  ENCRYPTION_KEY: string;
  /** Also decrypts them, while the key is being rotated. */
  SPARE_ENCRYPTION_KEY?: string;
  /** Where the Worker is reached, for links made outside a request. */
  PUBLIC_URL?: string;
  /** "true" logs a line for every API request, and not only for those that fail. */
  LOG_REQUESTS?: string;
  /** "true" stops the billing run, but not the charges that requests make. */
  BILLING_PAUSED?: string;
  /** The size in bytes at which the database is full, if that is not 10 GB. */
  DATABASE_LIMIT_BYTES?: string;
  /** The merchant that the public checkout serves when a request has no key. */
  DEFAULT_MERCHANT_ID?: string;
  /** Where each provider is called, if not at its own address: a proxy, or in tests a stand-in. */
  STRIPE_API_BASE?: string;
  MOLLIE_API_BASE?: string;
};
