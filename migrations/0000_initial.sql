CREATE TABLE `campaigns` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`title` text NOT NULL,
	`description` text,
	`goal_cents` integer,
	`raised_cents` integer NOT NULL,
	`auxiliary` integer NOT NULL,
	`starts_at` integer,
	`ends_at` integer,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `campaigns_by_merchant` ON `campaigns` (`merchant_id`);--> statement-breakpoint
CREATE TABLE `coupons` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`code` text NOT NULL,
	`code_key` text NOT NULL,
	`discount` text NOT NULL,
	`duration` text NOT NULL,
	`periods` integer,
	`max_redemptions` integer,
	`redemptions` integer NOT NULL,
	`expires_at` integer,
	`archived_at` integer,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action,
	CONSTRAINT "coupon_limit" CHECK(max_redemptions is null or redemptions <= max_redemptions)
);
--> statement-breakpoint
CREATE INDEX `coupons_by_merchant` ON `coupons` (`merchant_id`);--> statement-breakpoint
CREATE UNIQUE INDEX `coupons_by_code` ON `coupons` (`merchant_id`,`code_key`);--> statement-breakpoint
CREATE TABLE `features` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`slug` text NOT NULL,
	`display_name` text NOT NULL,
	`type` text NOT NULL,
	`default_value` text,
	`archived_at` integer,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `features_by_merchant` ON `features` (`merchant_id`);--> statement-breakpoint
CREATE UNIQUE INDEX `features_by_slug` ON `features` (`merchant_id`,`slug`);--> statement-breakpoint
CREATE TABLE `payment_options` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`code` text NOT NULL,
	`gateway` text NOT NULL,
	`name` text NOT NULL,
	`description` text,
	`instructions` text,
	`position` integer NOT NULL,
	`supports_recurring` integer NOT NULL,
	`min_amount` integer,
	`max_amount` integer,
	`enabled` integer NOT NULL,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `payment_options_by_merchant` ON `payment_options` (`merchant_id`);--> statement-breakpoint
CREATE UNIQUE INDEX `payment_options_by_code` ON `payment_options` (`merchant_id`,`code`);--> statement-breakpoint
CREATE TABLE `plans` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`name` text NOT NULL,
	`description` text,
	`features` text NOT NULL,
	`credits` text NOT NULL,
	`trial_days` integer NOT NULL,
	`service` text,
	`type` text,
	`sku` text,
	`archived_at` integer,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `plans_by_merchant` ON `plans` (`merchant_id`);--> statement-breakpoint
CREATE TABLE `prices` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`plan_id` integer NOT NULL,
	`currency` text NOT NULL,
	`tax_inclusive` integer NOT NULL,
	`components` text NOT NULL,
	`pricing_data` text NOT NULL,
	`free` integer NOT NULL,
	`archived_at` integer,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`plan_id`) REFERENCES `plans`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `prices_by_merchant` ON `prices` (`merchant_id`);--> statement-breakpoint
CREATE INDEX `prices_by_plan` ON `prices` (`merchant_id`,`plan_id`);--> statement-breakpoint
CREATE TABLE `pricing_tables` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`name` text NOT NULL,
	`plan_ids` text NOT NULL,
	`active` integer NOT NULL,
	`archived_at` integer,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `pricing_tables_by_merchant` ON `pricing_tables` (`merchant_id`);--> statement-breakpoint
CREATE TABLE `tax_rates` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`name` text NOT NULL,
	`country` text NOT NULL,
	`region` text,
	`percent` text NOT NULL,
	`archived_at` integer,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `tax_rates_by_merchant` ON `tax_rates` (`merchant_id`);--> statement-breakpoint
CREATE INDEX `tax_rates_by_country` ON `tax_rates` (`merchant_id`,`country`,`archived_at`);--> statement-breakpoint
CREATE TABLE `balances` (
	`merchant_id` integer NOT NULL,
	`customer_id` integer NOT NULL,
	`currency` text NOT NULL,
	`cents` integer NOT NULL,
	PRIMARY KEY(`merchant_id`, `customer_id`, `currency`),
	FOREIGN KEY (`customer_id`) REFERENCES `customers`(`id`) ON UPDATE no action ON DELETE no action,
	CONSTRAINT "balance_not_overdrawn" CHECK(cents >= 0)
);
--> statement-breakpoint
CREATE TABLE `customers` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`email` text,
	`email_key` text,
	`name` text,
	`username` text,
	`user_id` text,
	`billing_address_line1` text,
	`billing_address_line2` text,
	`billing_city` text,
	`billing_postal_code` text,
	`billing_region` text,
	`billing_country` text,
	`tax_id` text,
	`metadata` text,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `customers_by_merchant` ON `customers` (`merchant_id`);--> statement-breakpoint
CREATE INDEX `customers_by_email` ON `customers` (`merchant_id`,`email_key`);--> statement-breakpoint
CREATE INDEX `customers_by_name` ON `customers` (`merchant_id`,lower(name));--> statement-breakpoint
CREATE UNIQUE INDEX `customers_by_username` ON `customers` (`merchant_id`,`username`) WHERE username is not null;--> statement-breakpoint
CREATE UNIQUE INDEX `customers_by_user_id` ON `customers` (`merchant_id`,`user_id`) WHERE user_id is not null;--> statement-breakpoint
CREATE TABLE `method_setups` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`customer_id` integer NOT NULL,
	`subscription_id` integer,
	`gateway` text NOT NULL,
	`reference` text,
	`destination` text,
	`method_id` integer,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`customer_id`) REFERENCES `customers`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `orders` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`customer_id` integer NOT NULL,
	`reference` text NOT NULL,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`customer_id`) REFERENCES `customers`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `orders_by_merchant` ON `orders` (`merchant_id`);--> statement-breakpoint
CREATE INDEX `orders_by_customer` ON `orders` (`merchant_id`,`customer_id`);--> statement-breakpoint
CREATE TABLE `payment_methods` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`customer_id` integer NOT NULL,
	`gateway` text NOT NULL,
	`token` text NOT NULL,
	`payer` text,
	`label` text,
	`billing_country` text,
	`billing_region` text,
	`setup_id` integer,
	`dedicated` integer,
	`removed_at` integer,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`customer_id`) REFERENCES `customers`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `payment_methods_by_customer` ON `payment_methods` (`merchant_id`,`customer_id`,`removed_at`);--> statement-breakpoint
CREATE UNIQUE INDEX `payment_methods_by_setup` ON `payment_methods` (`merchant_id`,`setup_id`) WHERE setup_id is not null;--> statement-breakpoint
CREATE TABLE `gateways` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`type` text NOT NULL,
	`tag` text NOT NULL,
	`secrets` text,
	`hint` text NOT NULL,
	`mode` text NOT NULL,
	`has_webhook_secret` integer NOT NULL,
	`api_base` text,
	`origin` text NOT NULL,
	`account` text,
	`generation` integer NOT NULL,
	`verified_at` integer,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `gateways_by_type` ON `gateways` (`merchant_id`,`type`);--> statement-breakpoint
CREATE TABLE `payers` (
	`merchant_id` integer NOT NULL,
	`gateway_id` integer NOT NULL,
	`generation` integer NOT NULL,
	`subject` text NOT NULL,
	`key` text NOT NULL,
	`reference` text,
	PRIMARY KEY(`merchant_id`, `gateway_id`, `generation`, `subject`),
	FOREIGN KEY (`gateway_id`) REFERENCES `gateways`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `credit_notes` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`subscription_id` integer NOT NULL,
	`customer_id` integer NOT NULL,
	`currency` text NOT NULL,
	`number` integer NOT NULL,
	`issued_at` integer NOT NULL,
	`subtotal_cents` integer NOT NULL,
	`discount_cents` integer NOT NULL,
	`tax_cents` integer NOT NULL,
	`total_cents` integer NOT NULL,
	`lines` text NOT NULL,
	`taxes` text NOT NULL,
	`seller` text NOT NULL,
	`buyer` text NOT NULL,
	`invoice_id` integer NOT NULL,
	`reason` text NOT NULL,
	`applied_cents` integer NOT NULL,
	`balance_cents` integer NOT NULL,
	`refunded_cents` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`subscription_id`) REFERENCES `subscriptions`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`invoice_id`) REFERENCES `invoices`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `credit_notes_by_number` ON `credit_notes` (`merchant_id`,`number`);--> statement-breakpoint
CREATE INDEX `credit_notes_by_subscription` ON `credit_notes` (`merchant_id`,`subscription_id`,`number`);--> statement-breakpoint
CREATE INDEX `credit_notes_by_customer` ON `credit_notes` (`merchant_id`,`customer_id`,`number`);--> statement-breakpoint
CREATE INDEX `credit_notes_by_invoice` ON `credit_notes` (`merchant_id`,`invoice_id`,`number`);--> statement-breakpoint
CREATE TABLE `invoices` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`subscription_id` integer NOT NULL,
	`customer_id` integer NOT NULL,
	`currency` text NOT NULL,
	`number` integer NOT NULL,
	`issued_at` integer NOT NULL,
	`subtotal_cents` integer NOT NULL,
	`discount_cents` integer NOT NULL,
	`tax_cents` integer NOT NULL,
	`total_cents` integer NOT NULL,
	`lines` text NOT NULL,
	`taxes` text NOT NULL,
	`seller` text NOT NULL,
	`buyer` text NOT NULL,
	`reason` text NOT NULL,
	`boundary` integer,
	`covers_until` integer,
	`due_at` integer NOT NULL,
	`status` text NOT NULL,
	`balance_applied_cents` integer NOT NULL,
	`amount_due_cents` integer NOT NULL,
	`credited_cents` integer NOT NULL,
	`paid_at` integer,
	`dunning` text,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`subscription_id`) REFERENCES `subscriptions`(`id`) ON UPDATE no action ON DELETE no action,
	CONSTRAINT "invoice_not_overpaid" CHECK(amount_due_cents >= 0 and credited_cents between 0 and total_cents)
);
--> statement-breakpoint
CREATE UNIQUE INDEX `invoices_by_number` ON `invoices` (`merchant_id`,`number`);--> statement-breakpoint
CREATE UNIQUE INDEX `invoices_once_per_renewal` ON `invoices` (`merchant_id`,`subscription_id`,`boundary`);--> statement-breakpoint
CREATE INDEX `invoices_by_customer` ON `invoices` (`merchant_id`,`customer_id`,`number`);--> statement-breakpoint
CREATE INDEX `invoices_by_status` ON `invoices` (`merchant_id`,`status`,`number`);--> statement-breakpoint
CREATE TABLE `payments` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`subscription_id` integer NOT NULL,
	`customer_id` integer NOT NULL,
	`currency` text NOT NULL,
	`invoice_id` integer,
	`gateway` text NOT NULL,
	`amount_cents` integer NOT NULL,
	`status` text NOT NULL,
	`reference` text,
	`message` text,
	`attempts` integer NOT NULL,
	`keyed_at` integer NOT NULL,
	`check_at` integer,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL,
	`method_id` integer,
	`token` text,
	`payer` text,
	`page` text,
	`failure_code` text,
	`surplus_cents` integer NOT NULL,
	`stray` integer NOT NULL,
	`refunded_cents` integer NOT NULL,
	`charged_back_cents` integer NOT NULL,
	`campaign_id` integer,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`subscription_id`) REFERENCES `subscriptions`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`invoice_id`) REFERENCES `invoices`(`id`) ON UPDATE no action ON DELETE no action,
	CONSTRAINT "payment_not_overrefunded" CHECK(refunded_cents between 0 and amount_cents)
);
--> statement-breakpoint
CREATE INDEX `payments_by_merchant` ON `payments` (`merchant_id`);--> statement-breakpoint
CREATE INDEX `payments_by_subscription` ON `payments` (`merchant_id`,`subscription_id`);--> statement-breakpoint
CREATE INDEX `payments_by_status` ON `payments` (`merchant_id`,`status`);--> statement-breakpoint
CREATE UNIQUE INDEX `payments_one_unsettled` ON `payments` (`invoice_id`) WHERE status not in ('succeeded', 'failed', 'canceled');--> statement-breakpoint
CREATE TABLE `refunds` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`subscription_id` integer NOT NULL,
	`customer_id` integer NOT NULL,
	`currency` text NOT NULL,
	`invoice_id` integer,
	`gateway` text NOT NULL,
	`amount_cents` integer NOT NULL,
	`status` text NOT NULL,
	`reference` text,
	`message` text,
	`attempts` integer NOT NULL,
	`keyed_at` integer NOT NULL,
	`check_at` integer,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL,
	`payment_id` integer NOT NULL,
	`payment_reference` text,
	`reason` text,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`subscription_id`) REFERENCES `subscriptions`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`invoice_id`) REFERENCES `invoices`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`payment_id`) REFERENCES `payments`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `refunds_by_merchant` ON `refunds` (`merchant_id`);--> statement-breakpoint
CREATE INDEX `refunds_by_payment` ON `refunds` (`merchant_id`,`payment_id`);--> statement-breakpoint
CREATE TABLE `allowed_origins` (
	`merchant_id` integer NOT NULL,
	`origin` text NOT NULL,
	PRIMARY KEY(`merchant_id`, `origin`)
);
--> statement-breakpoint
CREATE INDEX `allowed_origins_by_origin` ON `allowed_origins` (`origin`);--> statement-breakpoint
CREATE TABLE `audiences` (
	`issuer` text NOT NULL,
	`audience` text NOT NULL,
	`merchant_id` integer NOT NULL,
	`claimed_at` integer NOT NULL,
	PRIMARY KEY(`issuer`, `audience`),
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `audiences_merchantId_unique` ON `audiences` (`merchant_id`);--> statement-breakpoint
CREATE TABLE `fence` (
	`broken` text NOT NULL,
	CONSTRAINT "fence" CHECK(0)
);
--> statement-breakpoint
CREATE TABLE `idempotency_keys` (
	`merchant_id` integer NOT NULL,
	`key` text NOT NULL,
	`fingerprint` text NOT NULL,
	`locked_until` integer NOT NULL,
	`reply` text,
	`created_at` integer NOT NULL,
	PRIMARY KEY(`merchant_id`, `key`)
);
--> statement-breakpoint
CREATE INDEX `idempotency_keys_by_age` ON `idempotency_keys` (`merchant_id`,`created_at`);--> statement-breakpoint
CREATE TABLE `keys` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`name` text NOT NULL,
	`type` text NOT NULL,
	`hash` text NOT NULL,
	`hint` text NOT NULL,
	`permissions` text NOT NULL,
	`revoked_at` integer,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `keys_hash_unique` ON `keys` (`hash`);--> statement-breakpoint
CREATE INDEX `keys_by_merchant` ON `keys` (`merchant_id`);--> statement-breakpoint
CREATE TABLE `merchants` (
	`id` integer PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`mode` text NOT NULL,
	`currency` text NOT NULL,
	`settings` text NOT NULL,
	`clock_at` integer,
	`clock_offset` integer,
	`clock_set_at` integer,
	`advancing_until` integer NOT NULL,
	`has_webhooks` integer DEFAULT false NOT NULL,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `receipts` (
	`merchant_id` integer NOT NULL,
	`key` text NOT NULL,
	`record_ids` text NOT NULL,
	`created_at` integer NOT NULL,
	PRIMARY KEY(`merchant_id`, `key`)
);
--> statement-breakpoint
CREATE INDEX `receipts_by_age` ON `receipts` (`merchant_id`,`created_at`);--> statement-breakpoint
CREATE TABLE `sequence` (
	`id` integer PRIMARY KEY NOT NULL,
	`last` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `deliveries` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`merchant_id` integer NOT NULL,
	`channel` text NOT NULL,
	`destination_id` integer NOT NULL,
	`event_id` integer NOT NULL,
	`event_type` text NOT NULL,
	`status` text NOT NULL,
	`attempts` integer NOT NULL,
	`next_attempt_at` integer,
	`last_attempt_at` integer,
	`delivered_at` integer,
	`response_status` integer,
	`error` text,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `deliveries_by_merchant` ON `deliveries` (`merchant_id`,`channel`);--> statement-breakpoint
CREATE INDEX `deliveries_by_status` ON `deliveries` (`merchant_id`,`channel`,`status`);--> statement-breakpoint
CREATE INDEX `deliveries_by_destination` ON `deliveries` (`merchant_id`,`destination_id`);--> statement-breakpoint
CREATE INDEX `deliveries_due` ON `deliveries` (`merchant_id`,`destination_id`,`next_attempt_at`) WHERE next_attempt_at is not null;--> statement-breakpoint
CREATE INDEX `deliveries_failed` ON `deliveries` (`merchant_id`,`destination_id`,`status`) WHERE status = 'failed';--> statement-breakpoint
CREATE TABLE `destinations` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`channel` text NOT NULL,
	`url` text NOT NULL,
	`description` text,
	`types` text,
	`secret` text NOT NULL,
	`old_secret` text,
	`old_secret_until` integer,
	`cursor` integer NOT NULL,
	`disabled_reason` text,
	`failing_since` integer,
	`resting_until` integer NOT NULL,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `destinations_by_merchant` ON `destinations` (`merchant_id`,`channel`);--> statement-breakpoint
CREATE UNIQUE INDEX `destinations_one_mailer` ON `destinations` (`merchant_id`) WHERE channel = 'email';--> statement-breakpoint
CREATE TABLE `audits` (
	`merchant_id` integer PRIMARY KEY NOT NULL,
	`violations` text NOT NULL,
	`violation_count` integer NOT NULL,
	`finished_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `mrr_cursors` (
	`merchant_id` integer PRIMARY KEY NOT NULL,
	`open_day` integer NOT NULL,
	`day` integer NOT NULL,
	`after_customer_id` integer NOT NULL,
	`totals` text NOT NULL,
	`previous` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `mrr_entries` (
	`merchant_id` integer NOT NULL,
	`customer_id` integer NOT NULL,
	`currency` text NOT NULL,
	`day` integer NOT NULL,
	`amount` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `mrr_entries_by_day` ON `mrr_entries` (`merchant_id`,`day`,`customer_id`);--> statement-breakpoint
CREATE INDEX `mrr_entries_by_customer` ON `mrr_entries` (`merchant_id`,`customer_id`);--> statement-breakpoint
CREATE TABLE `mrr_snapshots` (
	`merchant_id` integer NOT NULL,
	`day` integer NOT NULL,
	`currencies` text NOT NULL,
	PRIMARY KEY(`merchant_id`, `day`)
);
--> statement-breakpoint
CREATE TABLE `mrr_totals` (
	`merchant_id` integer NOT NULL,
	`currency` text NOT NULL,
	`denominator` integer NOT NULL,
	`whole` integer NOT NULL,
	`remainder` integer NOT NULL,
	`subscriptions` integer NOT NULL,
	PRIMARY KEY(`merchant_id`, `currency`, `denominator`)
);
--> statement-breakpoint
CREATE TABLE `sandbox_transfers` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`type` text NOT NULL,
	`amount_cents` integer NOT NULL,
	`currency` text NOT NULL,
	`token` text,
	`page_token` text,
	`return_url` text,
	`calls` integer NOT NULL,
	`at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `sandbox_transfers_by_merchant` ON `sandbox_transfers` (`merchant_id`,`type`);--> statement-breakpoint
CREATE UNIQUE INDEX `sandbox_transfers_by_page` ON `sandbox_transfers` (`page_token`) WHERE page_token is not null;--> statement-breakpoint
CREATE TABLE `events` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`type` text NOT NULL,
	`subscription_id` integer NOT NULL,
	`data` text NOT NULL,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `events_by_merchant` ON `events` (`merchant_id`);--> statement-breakpoint
CREATE INDEX `events_by_type` ON `events` (`merchant_id`,`type`);--> statement-breakpoint
CREATE INDEX `events_by_subscription` ON `events` (`merchant_id`,`subscription_id`) WHERE type like 'subscription.%';--> statement-breakpoint
CREATE TABLE `subscription_counts` (
	`merchant_id` integer NOT NULL,
	`brand` text NOT NULL,
	`deleted` integer NOT NULL,
	`count` integer NOT NULL,
	PRIMARY KEY(`merchant_id`, `brand`, `deleted`)
);
--> statement-breakpoint
CREATE TABLE `subscriptions` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`revision` integer NOT NULL,
	`due_at` integer,
	`held_until` integer NOT NULL,
	`set_aside_reason` text,
	`set_aside_count` integer NOT NULL,
	`working_set` text NOT NULL,
	`renews_at` integer NOT NULL,
	`paid_until` integer,
	`updated_at` integer NOT NULL,
	`customer_id` integer NOT NULL,
	`status` text NOT NULL,
	`plan_id` integer,
	`price_id` integer,
	`payment_method_id` integer,
	`brand` text,
	`payment_plan` integer NOT NULL,
	`pledge_like` integer NOT NULL,
	`will_renew` integer NOT NULL,
	`had_trial` integer NOT NULL,
	`purchase_token` text,
	`import_id` text,
	`started_at` integer NOT NULL,
	`canceled_at` integer,
	`failed_at` integer,
	`lapses_at` integer,
	`ended_at` integer,
	`deleted_at` integer,
	`created_at` integer NOT NULL,
	`state` text NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`customer_id`) REFERENCES `customers`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `subscriptions_due` ON `subscriptions` (`merchant_id`,`held_until`,`due_at`) WHERE due_at is not null;--> statement-breakpoint
CREATE INDEX `subscriptions_by_merchant` ON `subscriptions` (`merchant_id`);--> statement-breakpoint
CREATE INDEX `subscriptions_by_customer` ON `subscriptions` (`merchant_id`,`customer_id`);--> statement-breakpoint
CREATE INDEX `subscriptions_by_status` ON `subscriptions` (`merchant_id`,`status`);--> statement-breakpoint
CREATE INDEX `subscriptions_pledge_like` ON `subscriptions` (`merchant_id`) WHERE pledge_like;--> statement-breakpoint
CREATE INDEX `subscriptions_listed` ON `subscriptions` (`merchant_id`) WHERE deleted_at is null;--> statement-breakpoint
CREATE INDEX `subscriptions_by_brand` ON `subscriptions` (`merchant_id`,`brand`) WHERE brand is not null;--> statement-breakpoint
CREATE INDEX `subscriptions_canceled` ON `subscriptions` (`merchant_id`,`canceled_at`) WHERE canceled_at is not null;--> statement-breakpoint
CREATE INDEX `subscriptions_failed` ON `subscriptions` (`merchant_id`,`failed_at`) WHERE failed_at is not null;--> statement-breakpoint
CREATE INDEX `subscriptions_lapsing` ON `subscriptions` (`merchant_id`,`lapses_at`) WHERE lapses_at is not null;--> statement-breakpoint
CREATE UNIQUE INDEX `subscriptions_by_token` ON `subscriptions` (`purchase_token`) WHERE purchase_token is not null;--> statement-breakpoint
CREATE UNIQUE INDEX `subscriptions_by_import` ON `subscriptions` (`merchant_id`,`import_id`) WHERE import_id is not null;--> statement-breakpoint
CREATE TABLE `versions` (
	`merchant_id` integer NOT NULL,
	`subscription_id` integer NOT NULL,
	`number` integer NOT NULL,
	`terms` text NOT NULL,
	`reason` text NOT NULL,
	`actor` text NOT NULL,
	`created_at` integer NOT NULL,
	PRIMARY KEY(`merchant_id`, `subscription_id`, `number`),
	FOREIGN KEY (`subscription_id`) REFERENCES `subscriptions`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `usage_events` (
	`merchant_id` integer NOT NULL,
	`idempotency_key` text NOT NULL,
	`subscription_id` integer NOT NULL,
	`meter` text NOT NULL,
	`value` text NOT NULL,
	`timestamp` integer NOT NULL,
	PRIMARY KEY(`merchant_id`, `idempotency_key`)
);
--> statement-breakpoint
CREATE INDEX `usage_events_by_age` ON `usage_events` (`merchant_id`,`timestamp`);--> statement-breakpoint
CREATE TABLE `usage_totals` (
	`merchant_id` integer NOT NULL,
	`subscription_id` integer NOT NULL,
	`meter` text NOT NULL,
	`start` integer NOT NULL,
	`end` integer NOT NULL,
	`pricing` text,
	`allowance` text NOT NULL,
	`units` integer NOT NULL,
	`billionths` integer NOT NULL,
	`events` integer NOT NULL,
	`billed_events` integer NOT NULL,
	`billed_cents` integer NOT NULL,
	`invoice_id` integer,
	PRIMARY KEY(`merchant_id`, `subscription_id`, `meter`, `start`),
	CONSTRAINT "usage_exact" CHECK(units < 9007199254740991)
);
--> statement-breakpoint
CREATE INDEX `usage_totals_by_end` ON `usage_totals` (`merchant_id`,`subscription_id`,`end`);--> statement-breakpoint
CREATE INDEX `usage_totals_unbilled` ON `usage_totals` (`merchant_id`,`subscription_id`) WHERE events <> billed_events;