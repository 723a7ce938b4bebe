import type { Time } from "../core/calendar";
import type { Campaign } from "../model/catalogue";
import type { Draft } from "../model/draft";
import type { Payment } from "../model/payment";
import { PLEDGE_CURRENCY } from "./pledge";

/** Whether the campaign is over. */
export function hasEnded({ endsAt }: Campaign, now: Time): boolean {
  return endsAt !== null && endsAt <= now;
}

/** Where a payment made now goes: to the pledge's own campaign, or else to the main one that is running. */
export function campaignToCredit(
  { subscription, campaigns, now }: Draft,
  { currency }: Payment,
): number | null {
  if (subscription.campaignId === null || currency !== PLEDGE_CURRENCY) return null;
  const open = campaigns.filter((campaign) => !hasEnded(campaign, now));
  const chosen = open.find(({ id }) => id === subscription.campaignId);
  const running = open.filter(({ auxiliary, startsAt }) => !auxiliary && (startsAt ?? now) <= now);
  return (chosen ?? running.sort((a, b) => b.id - a.id)[0])?.id ?? null;
}

/** Adds to what the payment's campaign has raised, or with a negative amount takes it back. */
export function addToCampaign(draft: Draft, { campaignId }: Payment, cents: number): void {
  if (campaignId !== null && cents !== 0) draft.effects.donations.push({ campaignId, cents });
}
