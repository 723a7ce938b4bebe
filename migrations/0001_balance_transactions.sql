CREATE TABLE `balance_transactions` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`merchant_id` integer NOT NULL,
	`customer_id` integer NOT NULL,
	`currency` text NOT NULL,
	`amount_cents` integer NOT NULL,
	`ending_balance_cents` integer NOT NULL,
	`reason` text NOT NULL,
	`invoice_id` integer,
	`credit_note_id` integer,
	`payment_id` integer,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `balance_transactions_by_customer` ON `balance_transactions` (`merchant_id`,`customer_id`,`id`);--> statement-breakpoint
ALTER TABLE `invoices` ADD `undo` text;--> statement-breakpoint
ALTER TABLE `usage_totals` ADD `terms` text;--> statement-breakpoint
ALTER TABLE `usage_totals` ADD `billing` text;--> statement-breakpoint
INSERT INTO `balance_transactions` (`merchant_id`, `customer_id`, `currency`, `amount_cents`, `ending_balance_cents`, `reason`, `created_at`)
SELECT `merchant_id`, `customer_id`, `currency`, `cents`, `cents`, 'opening', unixepoch() * 1000 FROM `balances` WHERE `cents` <> 0;
--> statement-breakpoint
-- While a deploy is under way, the previous Worker still moves balances and adds no row. These two triggers add one.
-- The current Worker adds its rows first, so they find nothing to do.
CREATE TRIGGER `balances_opened` AFTER INSERT ON `balances` BEGIN
  INSERT INTO `balance_transactions` (`merchant_id`, `customer_id`, `currency`, `amount_cents`, `ending_balance_cents`, `reason`, `created_at`)
  SELECT NEW.`merchant_id`, NEW.`customer_id`, NEW.`currency`, NEW.`cents` - `recorded`, NEW.`cents`, 'opening', unixepoch() * 1000
  FROM (SELECT coalesce((SELECT `ending_balance_cents` FROM `balance_transactions` WHERE `merchant_id` = NEW.`merchant_id`
    AND `customer_id` = NEW.`customer_id` AND `currency` = NEW.`currency` ORDER BY `id` DESC LIMIT 1), 0) AS `recorded`)
  WHERE `recorded` <> NEW.`cents`;
END;
--> statement-breakpoint
CREATE TRIGGER `balances_moved` AFTER UPDATE ON `balances` BEGIN
  INSERT INTO `balance_transactions` (`merchant_id`, `customer_id`, `currency`, `amount_cents`, `ending_balance_cents`, `reason`, `created_at`)
  SELECT NEW.`merchant_id`, NEW.`customer_id`, NEW.`currency`, NEW.`cents` - `recorded`, NEW.`cents`, 'opening', unixepoch() * 1000
  FROM (SELECT coalesce((SELECT `ending_balance_cents` FROM `balance_transactions` WHERE `merchant_id` = NEW.`merchant_id`
    AND `customer_id` = NEW.`customer_id` AND `currency` = NEW.`currency` ORDER BY `id` DESC LIMIT 1), 0) AS `recorded`)
  WHERE `recorded` <> NEW.`cents`;
END;
