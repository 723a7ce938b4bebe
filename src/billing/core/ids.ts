const PREFIXES = {
  merchant: "mer",
  key: "key",
  feature: "feature",
  plan: "plan",
  price: "price",
  pricingTable: "table",
  coupon: "coupon",
  taxRate: "tax",
  campaign: "camp",
  paymentOption: "option",
  customer: "cust",
  paymentMethod: "pm",
  setup: "setup",
  order: "order",
  subscription: "sub",
  item: "item",
  invoice: "inv",
  creditNote: "cn",
  payment: "pay",
  refund: "refund",
  dispute: "dispute",
  balanceTransaction: "btxn",
  event: "evt",
  charge: "ch",
  gateway: "gw",
  webhookEndpoint: "whe",
  delivery: "dlv",
  email: "email",
} as const;

export type RecordKind = keyof typeof PREFIXES;

/** A record's number with its prefix, such as "sub_79". */
export function formatId(kind: RecordKind, id: number): string;
export function formatId(kind: RecordKind, id: number | null | undefined): string | null;
export function formatId(kind: RecordKind, id: number | null | undefined): string | null {
  return id === null || id === undefined ? null : `${PREFIXES[kind]}_${id}`;
}

/** The number in a prefixed id, or null if the text is not an id of that kind. */
export function parseId(kind: RecordKind, text: string): number | null {
  const [, prefix, digits] = /^([a-z]+)_([1-9]\d{0,14})$/.exec(text) ?? [];
  return prefix === PREFIXES[kind] ? Number(digits) : null;
}
