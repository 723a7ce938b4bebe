CREATE TABLE `number_gaps` (
	`merchant_id` integer NOT NULL,
	`series` text NOT NULL,
	`first` integer NOT NULL,
	`last` integer NOT NULL,
	`created_at` integer NOT NULL,
	PRIMARY KEY(`merchant_id`, `series`, `last`)
);
--> statement-breakpoint
-- A restore creates this table before it loads an older backup and migrates that.
CREATE TABLE IF NOT EXISTS `restores` (
	`id` integer PRIMARY KEY NOT NULL,
	`loaded` integer NOT NULL
);
--> statement-breakpoint
ALTER TABLE `gateway_mismatches` ADD `lost_payment_id` integer;--> statement-breakpoint
ALTER TABLE `invoices` ADD `forfeit` text;--> statement-breakpoint
ALTER TABLE `subscriptions` ADD `commit_id` integer;