// The demo's made-up customers. A week is one of the story's 48 dates, of which a month has four.

export type SignupOptions = { quantity?: number; couponCode?: string; trialDays?: number; addOn?: string };

export type Company = [week: number, name: string, country: string, price: string, options?: SignupOptions];

/** Something that a company does after it has signed up. */
export type Action =
  | [type: "card", token: string]
  | [type: "subscribe", price: string, options: SignupOptions]
  | [type: "seats", quantity: number]
  | [type: "plan" | "addOn", price: string]
  | [type: "cancel"];

export const COMPANIES: Company[] = [
  [0, "Moonbeam Logistics", "US", "Business"],
  [0, "Quokka Quilts", "AU", "Pro"],
  [2, "Paper Submarine", "GB", "Team", { quantity: 5 }],
  [3, "Teapot Robotics", "US", "Team", { quantity: 8, couponCode: "WELCOME20" }],
  [5, "Upside Down Umbrellas", "GB", "Pro"],
  [6, "Wolkenkuckuck Reisen", "DE", "Team in euros", { quantity: 6 }],
  [8, "Dodo Airlines", "US", "Team", { quantity: 12, trialDays: 0 }],
  [9, "Marmalade Mining", "AU", "Pro"],
  [11, "Invisible Ink Press", "US", "Team", { quantity: 4 }],
  [13, "Yeti Ice Delivery", "US", "Business yearly"],
  [15, "Square Wheel Cycles", "US", "Pro"],
  [16, "Friends of the Kraken", "GB", "Team", { quantity: 10, couponCode: "NONPROFIT" }],
  [19, "Gravity Optional", "US", "Business", { addOn: "Priority support" }],
  [21, "Sloth Express", "US", "Team", { quantity: 7 }],
  [22, "Brezelwerk Süd", "DE", "Team in euros", { quantity: 11 }],
  [24, "Chocolate Kettle Co.", "GB", "Team", { quantity: 6, trialDays: 0 }],
  [27, "Atlantis Dry Cleaning", "US", "Team", { quantity: 9, addOn: "Extra storage" }],
  [28, "Penguin Flight School", "AU", "Team", { quantity: 3 }],
  [30, "Lunar Cheese Works", "US", "Business", { couponCode: "WELCOME20" }],
  [33, "Origami Shipyards", "US", "Team", { quantity: 14 }],
  [35, "Nocturnal Sundials", "GB", "Pro"],
  [36, "Unicorn Farriers", "US", "Business yearly"],
  [39, "Tumbleweed Telecom", "US", "Team", { quantity: 16 }],
  [41, "Polite Pirates", "GB", "Business"],
  [43, "Cloud Nine Cellars", "US", "Pro", { couponCode: "WELCOME20" }],
  [45, "Zeppelin Valet Parking", "US", "Business", { addOn: "Extra storage" }],
  [47, "Jellybean Foundry", "US", "Team", { quantity: 10 }],
];

export const LATER: [week: number, company: string, ...action: Action][] = [
  [7, "Paper Submarine", "seats", 8],
  [10, "Moonbeam Logistics", "addOn", "Priority support"],
  [12, "Upside Down Umbrellas", "cancel"],
  [14, "Teapot Robotics", "seats", 14],
  [15, "Dodo Airlines", "card", "decline"],
  [18, "Quokka Quilts", "plan", "Business"],
  [20, "Invisible Ink Press", "card", "decline"],
  [22, "Invisible Ink Press", "card", "ok"],
  [23, "Paper Submarine", "seats", 4],
  [25, "Wolkenkuckuck Reisen", "seats", 9],
  [26, "Teapot Robotics", "plan", "Business"],
  [29, "Penguin Flight School", "cancel"],
  [31, "Sloth Express", "cancel"],
  [32, "Dodo Airlines", "card", "ok"],
  [32, "Dodo Airlines", "subscribe", "Team", { quantity: 7 }],
  [34, "Marmalade Mining", "addOn", "Extra storage"],
  [37, "Atlantis Dry Cleaning", "seats", 15],
  [38, "Friends of the Kraken", "seats", 6],
  [40, "Teapot Robotics", "addOn", "Priority support"],
  [42, "Chocolate Kettle Co.", "cancel"],
  [44, "Origami Shipyards", "seats", 20],
  [46, "Gravity Optional", "card", "decline"],
  [46, "Nocturnal Sundials", "card", "lost_card"],
  [47, "Marmalade Mining", "cancel"],
];

/** Who calls the API, from which week, and how often in their first month. It grows from there. */
export const USAGE: [week: number, company: string, calls: number][] = [
  [1, "Moonbeam Logistics", 90_000],
  [21, "Gravity Optional", 140_000],
  [29, "Teapot Robotics", 70_000],
];
