CREATE TABLE `gateway_mismatches` (
	`merchant_id` integer NOT NULL,
	`gateway_id` integer NOT NULL,
	`reference` text NOT NULL,
	`message` text NOT NULL,
	`dismissed` integer NOT NULL,
	`created_at` integer NOT NULL,
	PRIMARY KEY(`merchant_id`, `gateway_id`, `reference`),
	FOREIGN KEY (`gateway_id`) REFERENCES `gateways`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `disputes` (
	`id` integer PRIMARY KEY NOT NULL,
	`merchant_id` integer NOT NULL,
	`subscription_id` integer NOT NULL,
	`customer_id` integer NOT NULL,
	`currency` text NOT NULL,
	`invoice_id` integer,
	`payment_id` integer NOT NULL,
	`gateway` text NOT NULL,
	`reference` text,
	`type` text NOT NULL,
	`reason` text NOT NULL,
	`status` text NOT NULL,
	`amount_cents` integer NOT NULL,
	`blocks_method` integer NOT NULL,
	`withdrawn_at` integer,
	`reinstated_at` integer,
	`reinstated_cents` integer,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL,
	FOREIGN KEY (`merchant_id`) REFERENCES `merchants`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`subscription_id`) REFERENCES `subscriptions`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`payment_id`) REFERENCES `payments`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `disputes_by_merchant` ON `disputes` (`merchant_id`);--> statement-breakpoint
CREATE INDEX `disputes_by_payment` ON `disputes` (`merchant_id`,`payment_id`);--> statement-breakpoint
CREATE INDEX `disputes_by_customer` ON `disputes` (`merchant_id`,`customer_id`);--> statement-breakpoint
CREATE INDEX `disputes_by_status` ON `disputes` (`merchant_id`,`status`);--> statement-breakpoint
ALTER TABLE `customers` ADD `carried` text;--> statement-breakpoint
ALTER TABLE `payment_methods` ADD `type` text;--> statement-breakpoint
ALTER TABLE `payment_methods` ADD `expires_at` integer;--> statement-breakpoint
ALTER TABLE `payment_methods` ADD `blocks` text;--> statement-breakpoint
ALTER TABLE `payment_methods` ADD `pending_call` text;--> statement-breakpoint
CREATE INDEX `payment_methods_by_token` ON `payment_methods` (`merchant_id`,`token`,`customer_id`);--> statement-breakpoint
CREATE INDEX `payment_methods_pending` ON `payment_methods` (`merchant_id`,`gateway`) WHERE pending_call is not null;--> statement-breakpoint
ALTER TABLE `gateways` ADD `swept_at` integer;--> statement-breakpoint
ALTER TABLE `gateways` ADD `sweep_fault` text;--> statement-breakpoint
ALTER TABLE `gateways` ADD `connected_at` integer;--> statement-breakpoint
UPDATE `gateways` SET `connected_at` = unixepoch() * 1000;--> statement-breakpoint
ALTER TABLE `invoices` ADD `carried_in_cents` integer;--> statement-breakpoint
ALTER TABLE `invoices` ADD `carried_out_cents` integer;--> statement-breakpoint
ALTER TABLE `payments` ADD `request_format` integer;--> statement-breakpoint
ALTER TABLE `payments` ADD `stalled_at` integer;--> statement-breakpoint
ALTER TABLE `payments` ADD `try_number` integer;--> statement-breakpoint
ALTER TABLE `payments` ADD `internal_message` integer;--> statement-breakpoint
ALTER TABLE `payments` ADD `awaits_mandate` integer;--> statement-breakpoint
ALTER TABLE `payments` ADD `disputed` integer;--> statement-breakpoint
ALTER TABLE `refunds` ADD `request_format` integer;--> statement-breakpoint
ALTER TABLE `refunds` ADD `stalled_at` integer;--> statement-breakpoint
ALTER TABLE `refunds` ADD `external` integer;--> statement-breakpoint
ALTER TABLE `refunds` ADD `excess_cents` integer;--> statement-breakpoint
ALTER TABLE `refunds` ADD `promised` integer;--> statement-breakpoint
CREATE INDEX `method_setups_unfinished` ON `method_setups` (`merchant_id`,`gateway`,`created_at`) WHERE method_id is null;--> statement-breakpoint
-- Each chargeback gets a record. The first sweep of its provider fills in the reference, the reason and the status.
INSERT INTO `disputes` (`id`, `merchant_id`, `subscription_id`, `customer_id`, `currency`, `invoice_id`, `payment_id`, `gateway`,
  `type`, `reason`, `status`, `amount_cents`, `blocks_method`, `withdrawn_at`, `created_at`, `updated_at`)
SELECT (SELECT `last` FROM `sequence`) + row_number() OVER (ORDER BY `id`), `merchant_id`, `subscription_id`, `customer_id`, `currency`,
  `invoice_id`, `id`, `gateway`, 'dispute', 'general', 'open', `charged_back_cents`, 1, `updated_at`, `updated_at`, `updated_at`
FROM `payments` WHERE `charged_back_cents` > 0;
--> statement-breakpoint
UPDATE `sequence` SET `last` = `last` + (SELECT count(*) FROM `disputes`);
--> statement-breakpoint
UPDATE `payments` SET `disputed` = 1 WHERE `id` IN (SELECT `payment_id` FROM `disputes`);
--> statement-breakpoint
UPDATE `invoices` SET `dunning` = json_set(`dunning`, '$.disputed', json('true'))
WHERE `id` IN (SELECT `invoice_id` FROM `disputes`) AND `dunning` IS NOT NULL;
--> statement-breakpoint
-- Blocks move from subscriptions to methods. One with no failed payment behind it came from a dispute, and stays only while that stands.
UPDATE `payment_methods` SET `blocks` = `blocked`.`blocks` FROM (
  SELECT `method`.`merchant_id`, `method`.`customer_id`, `method`.`gateway`, `method`.`token`, json_group_object(`cause`, unixepoch() * 1000) AS `blocks`
  FROM (
    SELECT `payment`.`method_id`, 'dispute:' || `payment`.`id` AS `cause` FROM `disputes` JOIN `payments` AS `payment` ON `payment`.`id` = `disputes`.`payment_id`
    UNION SELECT `state` ->> '$.blockedMethodId', 'decline' FROM `subscriptions` WHERE `state` ->> '$.blockedMethodId' IS NOT NULL AND
      (SELECT `status` FROM `payments` WHERE `merchant_id` = `subscriptions`.`merchant_id` AND `subscription_id` = `subscriptions`.`id`
        AND `method_id` = `subscriptions`.`state` ->> '$.blockedMethodId' ORDER BY `id` DESC LIMIT 1) = 'failed'
  ) JOIN `payment_methods` AS `method` ON `method`.`id` = `method_id` GROUP BY 1, 2, 3, 4
) AS `blocked`
WHERE (`payment_methods`.`merchant_id`, `payment_methods`.`token`, `payment_methods`.`customer_id`, `payment_methods`.`gateway`)
  = (`blocked`.`merchant_id`, `blocked`.`token`, `blocked`.`customer_id`, `blocked`.`gateway`);
--> statement-breakpoint
UPDATE `payment_methods` SET `pending_call` = 'describe' WHERE `gateway` IN ('stripe', 'mollie') AND `removed_at` IS NULL;
--> statement-breakpoint
UPDATE `destinations` SET `types` = json_insert(`types`, '$[#]', 'invoice.payment_requested', '$[#]', 'invoice.payment_reminder', '$[#]', 'payment_method.expiring')
WHERE `channel` = 'email';
