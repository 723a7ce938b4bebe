// Generated from the OpenAPI document by `npm run client:generate`. Do not edit.

export interface Paths {
  "/api/merchants": {
    /**
     * Create a merchant
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              merchant: Merchant;
              secretKey: string;
              publishableKey: string;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            name: string;
            mode: "live" | "sandbox";
            currency?: string;
            /**
             * Freezes a sandbox's clock at this time
             */
            now?: string;
          };
        };
      };
    };
  };
  "/api/merchant": {
    /**
     * Read the merchant and its settings
     */
    get: {
      parameters: {};
      responses: {
        200: {
          content: {
            "application/json": {
              merchant: Merchant;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
    /**
     * Change the merchant's settings
     */
    patch: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              merchant: Merchant;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody?: {
        content: {
          "application/json": {
            /**
             * Days after the first failure on which a payment is retried
             *
             * @minItems 1
             * @maxItems 10
             */
            retryDays?: number[];
            keepUnpaidSubscriptions?: boolean;
            paymentTermsDays?: number;
            renewalNoticeHours?: number;
            trialNoticeHours?: number;
            invoiceDetails?: {
              name?: string;
              email?: string;
              addressLine1?: string;
              addressLine2?: string;
              city?: string;
              postalCode?: string;
              region?: string;
              country?: string;
              taxId?: string;
              footer?: string;
            };
            /**
             * @maxItems 50
             */
            allowedOrigins?: string[];
            emailFrom?: string | null;
            jwks?: {
              url: string;
              issuer: string;
              audience: string;
            } | null;
            name?: string;
          };
        };
      };
    };
  };
  "/api/clock/advance": {
    /**
     * Advance a sandbox's clock
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              clock: {
                now: string;
                complete: boolean;
              };
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            to: string;
            /**
             * False only moves the clock, as downtime would
             */
            run?: boolean;
          };
        };
      };
    };
  };
  "/api/keys": {
    /**
     * Create a key
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              key: {
                id: string;
                name: string;
                type: "secret" | "publishable";
                /**
                 * The key's last four characters
                 */
                hint: string;
                permissions: string[];
                revokedAt: string | null;
                createdAt: string;
                secret: string;
              };
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            name: string;
            type?: "secret" | "publishable";
            permissions?: string[] | "*";
          };
        };
      };
    };
    /**
     * List keys
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              keys: Key[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/keys/{id}": {
    /**
     * Read one key
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              key: Key;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
    /**
     * Revoke a key
     */
    delete: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              key: Key;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/tokens": {
    /**
     * Issue a token for a customer or a member of staff
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              token: string;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            customerId?: string;
            /**
             * Makes it a staff token
             */
            permissions?: string[] | "*";
            /**
             * Recorded on the versions that it makes
             */
            name?: string;
            /**
             * Seconds, by the real clock
             */
            expiresIn?: number;
          };
        };
      };
    };
  };
  "/api/features": {
    /**
     * Create a feature
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              feature: Feature;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            slug: string;
            displayName: string;
            featureType: "boolean" | "number" | "string";
            /**
             * The default
             */
            featureValue?: string | null;
          };
        };
      };
    };
    /**
     * List features
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              features: Feature[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/features/{id}": {
    /**
     * Read one feature
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              feature: Feature;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
    /**
     * Change a feature's name or default
     */
    patch: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              feature: Feature;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody?: {
        content: {
          "application/json": {
            displayName?: string;
            featureValue?: string | null;
          };
        };
      };
    };
    /**
     * Archive one feature
     */
    delete: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              feature: Feature;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/plans": {
    /**
     * Create a plan
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              plan: Plan;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            planName: string;
            planDescription?: string | null;
            /**
             * @maxItems 200
             */
            features?: {
              featureId: string;
              featureValue?: string | null;
            }[];
            /**
             * @maxItems 20
             */
            credits?: {
              meter: string;
              amount: number | string;
            }[];
            trialDays?: number;
            service?: string | null;
            type?: string | null;
            sku?: string | null;
          };
        };
      };
    };
    /**
     * List plans
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              plans: Plan[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/plans/{id}": {
    /**
     * Read one plan
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              plan: Plan;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
    /**
     * Change a plan
     */
    patch: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              plan: Plan;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody?: {
        content: {
          "application/json": {
            planName?: string;
            planDescription?: string | null;
            /**
             * @maxItems 200
             */
            features?: {
              featureId: string;
              featureValue?: string | null;
            }[];
            /**
             * @maxItems 20
             */
            credits?: {
              meter: string;
              amount: number | string;
            }[];
            trialDays?: number;
            service?: string | null;
            type?: string | null;
            sku?: string | null;
          };
        };
      };
    };
    /**
     * Archive one plan
     */
    delete: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              plan: Plan;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/prices": {
    /**
     * Create a price
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              price: Price;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            planId: string;
            currency: string;
            taxInclusive?: boolean;
            pricingData: {
              /**
               * @minItems 1
               * @maxItems 20
               */
              components: (
                | {
                    type: "fixed";
                    amount_cents: number;
                    recurrence_rule?: string | null;
                  }
                | {
                    type: "usage";
                    meter: string;
                    recurrence_rule: string;
                    model?: "per_unit" | "graduated" | "volume" | "package";
                    /**
                     * The cost of a unit, or of a package
                     */
                    unit_cost_cents?: number | string;
                    package_size?: number | string;
                    /**
                     * @minItems 1
                     * @maxItems 20
                     */
                    tiers?: {
                      up_to: (number | string) | null;
                      unit_cost_cents: number | string;
                      flat_cents?: number;
                    }[];
                  }
              )[];
            };
          };
        };
      };
    };
    /**
     * List prices
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
          planId?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              prices: Price[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/prices/{id}": {
    /**
     * Read one price
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              price: Price;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
    /**
     * Archive one price
     */
    delete: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              price: Price;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/pricing-tables": {
    /**
     * Create a pricing table
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              pricingTable: PricingTable;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            name: string;
            /**
             * @maxItems 100
             */
            planIds: string[];
            active?: boolean;
          };
        };
      };
    };
    /**
     * List pricing tables
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              pricingTables: PricingTable[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/pricing-tables/{id}": {
    /**
     * Read one pricing table
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              pricingTable: PricingTable;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
    /**
     * Change a pricing table
     */
    patch: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              pricingTable: PricingTable;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody?: {
        content: {
          "application/json": {
            name?: string;
            /**
             * @maxItems 100
             */
            planIds?: string[];
            active?: boolean;
          };
        };
      };
    };
    /**
     * Archive one pricing table
     */
    delete: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              pricingTable: PricingTable;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/coupons": {
    /**
     * Create a coupon
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              coupon: Coupon;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            code: string;
            percentOff?: number | string;
            amountOffCents?: number;
            /**
             * Of amountOffCents
             */
            currency?: string;
            duration: "once" | "repeating" | "forever";
            /**
             * For a repeating coupon
             */
            periods?: number;
            maxRedemptions?: number | null;
            /**
             * After this it cannot be applied. Where it has been, it stays.
             */
            expiresAt?: string | null;
          };
        };
      };
    };
    /**
     * List coupons
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              coupons: Coupon[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/coupons/{id}": {
    /**
     * Read one coupon
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              coupon: Coupon;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
    /**
     * Archive one coupon
     */
    delete: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              coupon: Coupon;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/tax-rates": {
    /**
     * Create a tax rate
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              taxRate: TaxRate;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            name: string;
            country: string;
            region?: string | null;
            percent: number | string;
          };
        };
      };
    };
    /**
     * List tax rates
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              taxRates: TaxRate[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/tax-rates/{id}": {
    /**
     * Read one tax rate
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              taxRate: TaxRate;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
    /**
     * Archive one tax rate
     */
    delete: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              taxRate: TaxRate;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/campaigns": {
    /**
     * Create a campaign
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              campaign: Campaign;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            title: string;
            description?: string | null;
            goalCents?: number | null;
            /**
             * An auxiliary campaign receives only the pledges that name it
             */
            auxiliary?: boolean;
            startsAt?: string | null;
            endsAt?: string | null;
          };
        };
      };
    };
    /**
     * List campaigns
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              campaigns: Campaign[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/campaigns/{id}": {
    /**
     * Read one campaign
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              campaign: Campaign;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
    /**
     * Change a campaign
     */
    patch: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              campaign: Campaign;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody?: {
        content: {
          "application/json": {
            title?: string;
            description?: string | null;
            goalCents?: number | null;
            /**
             * An auxiliary campaign receives only the pledges that name it
             */
            auxiliary?: boolean;
            startsAt?: string | null;
            endsAt?: string | null;
          };
        };
      };
    };
  };
  "/api/customers": {
    /**
     * Create a customer
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              customer: Customer;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            email: string;
            name: string;
            username?: string | null;
            /**
             * The merchant's own id for the customer
             */
            userId?: string | null;
            billingAddressLine1?: string | null;
            billingAddressLine2?: string | null;
            billingCity?: string | null;
            billingPostalCode?: string | null;
            billingRegion?: string | null;
            billingCountry?: string | null;
            taxId?: string | null;
            metadata?: {
              [k: string]: unknown;
            };
          };
        };
      };
    };
    /**
     * List customers
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
          email?: string;
          userId?: string;
          username?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              customers: Customer[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/customers/{id}": {
    /**
     * Read one customer
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              customer: Customer;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
    /**
     * Change a customer
     */
    patch: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              customer: Customer;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody?: {
        content: {
          "application/json": {
            email?: string;
            name?: string;
            username?: string | null;
            /**
             * The merchant's own id for the customer
             */
            userId?: string | null;
            billingAddressLine1?: string | null;
            billingAddressLine2?: string | null;
            billingCity?: string | null;
            billingPostalCode?: string | null;
            billingRegion?: string | null;
            billingCountry?: string | null;
            taxId?: string | null;
            metadata?: {
              [k: string]: unknown;
            };
          };
        };
      };
    };
  };
  "/api/customers/{id}/payment-methods": {
    /**
     * Add a payment method
     */
    post: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              paymentMethod: PaymentMethod;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            gateway: "sandbox" | "offline" | "stripe" | "mollie";
            token?: string;
            billingCountry?: string | null;
            billingRegion?: string | null;
          };
        };
      };
    };
    /**
     * List a customer's payment methods
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              paymentMethods: PaymentMethod[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/customers/{id}/payment-methods/{methodId}": {
    /**
     * Remove a payment method
     */
    delete: {
      parameters: {
        path: {
          id: string;
          methodId: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              paymentMethod: PaymentMethod;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/payment-links": {
    /**
     * Make a link at which a customer pays an invoice or adds a payment method
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              paymentLink: PaymentLink;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            customerId: string;
            /**
             * The invoice to pay. Without it, the link adds a method
             */
            invoiceId?: string;
            /**
             * A subscription that is to use the added method
             */
            subscriptionId?: string;
            /**
             * Defaults to that of the customer's method, or else the connected one
             */
            gateway?: "sandbox" | "stripe" | "mollie";
            /**
             * Where the customer goes afterwards
             */
            returnUrl?: string;
            /**
             * In seconds
             */
            expiresIn?: number;
          };
        };
      };
    };
  };
  "/api/payment-options": {
    /**
     * Create a payment option
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              paymentOption: PaymentOption;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            name: string;
            description?: string | null;
            /**
             * Shown to a buyer who pays offline
             */
            instructions?: string | null;
            /**
             * Its place in the checkout's list
             */
            position?: number;
            supportsRecurring: boolean;
            /**
             * In hundredths, like every amount in the checkout API
             */
            minAmount?: number | null;
            /**
             * In hundredths, like every amount in the checkout API
             */
            maxAmount?: number | null;
            enabled?: boolean;
            code: string;
            gateway: "sandbox" | "offline" | "stripe" | "mollie";
          };
        };
      };
    };
    /**
     * List payment options
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              paymentOptions: PaymentOption[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/payment-options/{id}": {
    /**
     * Read one payment option
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              paymentOption: PaymentOption;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
    /**
     * Update a payment option
     */
    patch: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              paymentOption: PaymentOption;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody?: {
        content: {
          "application/json": {
            name?: string;
            description?: string | null;
            /**
             * Shown to a buyer who pays offline
             */
            instructions?: string | null;
            /**
             * Its place in the checkout's list
             */
            position?: number;
            supportsRecurring?: boolean;
            /**
             * In hundredths, like every amount in the checkout API
             */
            minAmount?: number | null;
            /**
             * In hundredths, like every amount in the checkout API
             */
            maxAmount?: number | null;
            enabled?: boolean;
          };
        };
      };
    };
  };
  "/api/subscriptions/mrr": {
    /**
     * Read MRR
     */
    get: {
      parameters: {};
      responses: {
        200: {
          content: {
            "application/json": {
              mrr: {
                amount_cents: number;
                amount: number;
                active_subscriptions_count: number;
                currency: string;
                by_currency: {
                  [k: string]: {
                    amount_cents: number;
                    amount: number;
                    active_subscriptions_count: number;
                  };
                };
                calculated_at: string;
              };
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/reports/mrr": {
    /**
     * List daily MRR snapshots
     */
    get: {
      parameters: {
        query?: {
          from?: string;
          to?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              snapshots: {
                currency: string;
                openingCents: number;
                closingCents: number;
                /**
                 * Contraction and churn are negative
                 */
                movements: {
                  [k: string]: number;
                };
                date: string;
                final: boolean;
                byCurrency: {
                  currency: string;
                  openingCents: number;
                  closingCents: number;
                  /**
                   * Contraction and churn are negative
                   */
                  movements: {
                    [k: string]: number;
                  };
                }[];
              }[];
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/reports/mrr/movements": {
    /**
     * List how each customer's MRR moved on a day
     */
    get: {
      parameters: {
        query: {
          date: string;
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              movements: {
                customerId: string;
                currency: string;
                movement: "new" | "expansion" | "contraction" | "churn" | "reactivation";
                amountCents: number;
              }[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/subscriptions": {
    /**
     * Create a subscription
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              subscription: Subscription;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            customerId: string;
            planId: string;
            effectivePriceId: string;
            startTimestamp?: string | null;
            quantity?: number;
            /**
             * @maxItems 20
             */
            addOns?: {
              priceId: string;
              quantity?: number;
            }[];
            couponCode?: string | null;
            trialDays?: number;
            allowMultiple?: boolean;
            /**
             * Null follows the customer's default
             */
            paymentMethodId?: string | null;
            notifyOnRenewal?: boolean;
            brand?: string | null;
            note?: string | null;
            orderId?: string | null;
            metadata?: {
              [k: string]: unknown;
            };
          };
        };
      };
    };
    /**
     * List subscriptions
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
          includeFeatures?: "0" | "1" | "true" | "false";
          status?: "pending" | "trialing" | "active" | "past_due" | "paused" | "ended";
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              subscriptions: Subscription[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/subscriptions/create-free-subscription": {
    /**
     * Put a user on the free plan
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              message: string;
              subscription: Subscription;
              plan: {
                id: string;
                name: string;
                description: string | null;
              };
              credit_grants_created: number;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            customerEmail: string;
            customerName: string;
            userId: string;
            billingAddressLine1?: string | null;
            billingAddressLine2?: string | null;
            billingCity?: string | null;
            billingPostalCode?: string | null;
            billingRegion?: string | null;
            billingCountry?: string | null;
            taxId?: string | null;
          };
        };
      };
    };
  };
  "/api/subscriptions/{id}": {
    /**
     * Change a subscription's method, notes or metadata
     */
    patch: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              subscription: Subscription;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody?: {
        content: {
          "application/json": {
            /**
             * Null follows the customer's default
             */
            paymentMethodId?: string | null;
            notifyOnRenewal?: boolean;
            brand?: string | null;
            note?: string | null;
            orderId?: string | null;
            metadata?: {
              [k: string]: unknown;
            };
          };
        };
      };
    };
    /**
     * End a subscription now and delete it
     */
    delete: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              success: boolean;
              message: string;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
    /**
     * Read one subscription
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
        query?: {
          includeFeatures?: "0" | "1" | "true" | "false";
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              subscription: Subscription;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/subscriptions/customer/{customerId}": {
    /**
     * List a customer's subscriptions
     */
    get: {
      parameters: {
        path: {
          customerId: string;
        };
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
          includeFeatures?: "0" | "1" | "true" | "false";
          status?: "pending" | "trialing" | "active" | "past_due" | "paused" | "ended";
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              subscriptions: Subscription[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/subscriptions/{id}/versions": {
    /**
     * List a subscription's versions
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              versions: Version[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/subscriptions/{id}/upcoming-invoice": {
    /**
     * See the next invoice as it stands
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              invoice: Invoice | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/subscriptions/feature-overrides/{id}": {
    /**
     * Override a subscription's features
     */
    post: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              subscription: Subscription;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            /**
             * @minItems 1
             * @maxItems 200
             */
            featureIds: string[];
            /**
             * By feature id. Others take the plan's value, or the feature's default.
             */
            featureValues?: {
              [k: string]: string;
            };
          };
        };
      };
    };
    /**
     * Go back to the plan's features
     */
    delete: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              subscription: Subscription;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/subscriptions/price-override/{id}": {
    /**
     * Override a subscription's price
     */
    post: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              subscription: Subscription;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            priceId: string;
          };
        };
      };
    };
  };
  "/api/subscriptions/{id}/change": {
    /**
     * Change plan or seats
     */
    post: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              subscription?: Subscription;
              invoice: Invoice | null;
              creditNotes: CreditNote[];
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            priceId?: string;
            quantity?: number;
            when: "now" | "period_end";
            preview?: boolean;
          };
        };
      };
    };
    /**
     * Withdraw a scheduled change
     */
    delete: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              subscription: Subscription;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/subscriptions/{id}/items": {
    /**
     * Add an add-on
     */
    post: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              subscription: Subscription;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            priceId: string;
            quantity?: number;
          };
        };
      };
    };
  };
  "/api/subscriptions/{id}/coupon": {
    /**
     * Apply a coupon
     */
    post: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              subscription: Subscription;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            code: string;
          };
        };
      };
    };
    /**
     * Take a coupon off
     */
    delete: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              subscription: Subscription;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/subscriptions/{id}/cancel": {
    /**
     * Cancel a subscription
     */
    post: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              subscription: Subscription;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            when: "now" | "period_end";
            /**
             * Credits the unused time when it ends now
             */
            prorate?: boolean;
          };
        };
      };
    };
    /**
     * Revoke a cancellation
     */
    delete: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              subscription: Subscription;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/subscriptions/{id}/pause": {
    /**
     * Pause access and billing
     */
    post: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              subscription: Subscription;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody?: {
        content: {
          "application/json": {
            until?: string | null;
          };
        };
      };
    };
    /**
     * Unpause
     */
    delete: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              subscription: Subscription;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/subscriptions/{id}/items/{itemId}/cancel": {
    /**
     * Cancel an add-on
     */
    post: {
      parameters: {
        path: {
          id: string;
          itemId: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              subscription: Subscription;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody?: {
        content: {
          "application/json": {
            when?: "now" | "period_end";
          };
        };
      };
    };
    /**
     * Revoke an add-on's cancellation
     */
    delete: {
      parameters: {
        path: {
          id: string;
          itemId: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              subscription: Subscription;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/usage": {
    /**
     * Record usage
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              usage: {
                accepted: number;
                duplicates: number;
              };
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            /**
             * @minItems 1
             * @maxItems 1000
             */
            events: {
              customerId?: string;
              userId?: string;
              /**
               * Needed where the customer has several with this meter
               */
              subscriptionId?: string;
              meter: string;
              value: number | string;
              idempotencyKey: string;
              /**
               * Now, unless given. At most 35 days ago.
               */
              timestamp?: string;
            }[];
          };
        };
      };
    };
  };
  "/api/entitlements/{customerId}": {
    /**
     * List what a customer may use
     */
    get: {
      parameters: {
        path: {
          customerId: string;
        };
        query?: {
          /**
           * Whether customerId is the merchant's own userId
           */
          isExtCustId?: "0" | "1" | "true" | "false";
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              entitlements: Entitlement[];
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/entitlements/{customerId}/feature/{slug}": {
    /**
     * Ask whether a customer may use a feature
     */
    get: {
      parameters: {
        path: {
          customerId: string;
          slug: string;
        };
        query?: {
          /**
           * Whether customerId is the merchant's own userId
           */
          isExtCustId?: "0" | "1" | "true" | "false";
        };
      };
      responses: {
        200: {
          content: {
            "application/json": Entitlement;
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/invoices": {
    /**
     * List invoices
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
          subscriptionId?: string;
          customerId?: string;
          status?: "open" | "paid" | "void" | "uncollectible";
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              invoices: Invoice[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/invoices/{id}": {
    /**
     * Read one invoice
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              invoice: Invoice;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/invoices/{id}/pay": {
    /**
     * Charge an invoice now, or record money received for it
     */
    post: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              invoice: Invoice;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody?: {
        content: {
          "application/json": {
            offline?: boolean;
            /**
             * Of an offline payment
             */
            reference?: string | null;
          };
        };
      };
    };
  };
  "/api/invoices/{id}/void": {
    /**
     * Void an unpaid invoice
     */
    post: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              invoice: Invoice;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/credit-notes": {
    /**
     * List credit notes
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
          subscriptionId?: string;
          customerId?: string;
          invoiceId?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              creditNotes: CreditNote[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
    /**
     * Credit an invoice
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              creditNote: CreditNote;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            invoiceId: string;
            /**
             * With tax. All that is left, unless given.
             */
            amountCents?: number;
            description?: string;
          };
        };
      };
    };
  };
  "/api/credit-notes/{id}": {
    /**
     * Read one credit note
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              creditNote: CreditNote;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/payments": {
    /**
     * List payments
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
          subscriptionId?: string;
          customerId?: string;
          invoiceId?: string;
          status?: "new" | "pending" | "unknown" | "processing" | "open" | "closing" | "succeeded" | "failed" | "canceled";
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              payments: Payment[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/payments/{id}": {
    /**
     * Read one payment
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              payment: Payment;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/payments/{id}/refund": {
    /**
     * Refund a payment
     */
    post: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              refund: Refund;
              payment: Payment;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
      requestBody?: {
        content: {
          "application/json": {
            /**
             * All that is left, unless given
             */
            amountCents?: number;
            reason?: string | null;
          };
        };
      };
    };
  };
  "/api/refunds": {
    /**
     * List refunds
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
          paymentId?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              refunds: Refund[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/refunds/{id}": {
    /**
     * Read one refund
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              refund: Refund;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/invoices/{id}/pdf": {
    /**
     * Read an invoice as PDF
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/pdf": string;
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/credit-notes/{id}/pdf": {
    /**
     * Read a credit note as PDF
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/pdf": string;
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/invoices/{id}/html": {
    /**
     * Read an invoice as HTML
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "text/html; charset=utf-8": string;
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/credit-notes/{id}/html": {
    /**
     * Read a credit note as HTML
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "text/html; charset=utf-8": string;
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/events": {
    /**
     * List events
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
          type?:
            | "subscription.created"
            | "subscription.updated"
            | "subscription.renewal_upcoming"
            | "subscription.trial_ending"
            | "subscription.ended"
            | "invoice.issued"
            | "invoice.paid"
            | "invoice.overdue"
            | "invoice.voided"
            | "invoice.uncollectible"
            | "credit_note.issued"
            | "payment.failed"
            | "payment.refunded"
            | "payment.refund_failed"
            | "payment.charged_back";
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              events: Event[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/events/{id}": {
    /**
     * Read one event
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              event: Event;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/sandbox/charges": {
    /**
     * List the charges on the sandbox gateway's own books
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              charges: SandboxTransfer[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/api/sandbox/refunds": {
    /**
     * List the refunds on the sandbox gateway's own books
     */
    get: {
      parameters: {
        query?: {
          /**
           * How many to return: 100 unless given, and at most 1,000
           */
          limit?: string;
          /**
           * The nextCursor of the page before
           */
          cursor?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              refunds: SandboxTransfer[];
              nextCursor: string | null;
            };
          };
        };
        default: {
          content: {
            "application/json": Error;
          };
        };
      };
    };
  };
  "/v1/subscriptions": {
    /**
     * List the customer's subscriptions
     */
    get: {
      parameters: {
        query?: {
          "filter[service]"?: string;
          "filter[status]"?: "active" | "terminated" | "pending" | "trialing" | "past_due" | "paused";
          "filter[type]"?: string;
          /**
           * From 1
           */
          page?: string;
          /**
           * 20 unless given, and at most 100
           */
          per_page?: string;
          /**
           * created_at, started_at or renews_at, with a leading - for descending
           */
          sort?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": SelfServiceSubscription[];
          };
        };
        default: {
          content: {
            "application/json": SelfServiceError;
          };
        };
      };
    };
  };
  "/v1/subscriptions/{id}/cancel": {
    /**
     * Cancel a subscription
     */
    post: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              data: SelfServiceCancellation;
            };
          };
        };
        default: {
          content: {
            "application/json": SelfServiceError;
          };
        };
      };
    };
    /**
     * Revoke a cancellation
     */
    delete: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              data: SelfServiceCancellation;
            };
          };
        };
        default: {
          content: {
            "application/json": SelfServiceError;
          };
        };
      };
    };
  };
  "/v1/subscriptions/{id}/items/cancel": {
    /**
     * Cancel add-ons
     */
    post: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              items: {
                id: string;
                name: string;
                cancellation_date: string | null;
                quantity: number;
                type: "product";
                status: "active" | "terminated";
                /**
                 * Its plan's SKU, or its name
                 */
                internal_name: string;
              }[];
            };
          };
        };
        default: {
          content: {
            "application/json": SelfServiceError;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            /**
             * @minItems 1
             * @maxItems 100
             */
            items: string[];
          };
        };
      };
    };
  };
  "/v1/subscriptions/{id}/items/revoke": {
    /**
     * Revoke the cancellation of add-ons
     */
    delete: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              items: {
                id: string;
                name: string;
                cancellation_date: string | null;
                quantity: number;
                type: "product";
                status: "active" | "terminated";
                /**
                 * Its plan's SKU, or its name
                 */
                internal_name: string;
              }[];
            };
          };
        };
        default: {
          content: {
            "application/json": SelfServiceError;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            /**
             * @minItems 1
             * @maxItems 100
             */
            items: string[];
          };
        };
      };
    };
  };
  "/subscriptions": {
    /**
     * List subscriptions
     */
    get: {
      parameters: {
        query?: {
          /**
           * renewing: due and not yet billed. renewing_soon: due within 24 hours.
           */
          status?: "renewing" | "renewing_soon";
          /**
           * Only ids above this
           */
          after?: string;
          /**
           * Only ids below this
           */
          before?: string;
          /**
           * 20 unless given, and at most 100
           */
          count?: string;
        };
      };
      responses: {
        200: {
          content: {
            "subscriptions/json": Pledges;
          };
        };
        default: {
          content: {
            "errors/json": PledgeError;
          };
        };
      };
    };
    /**
     * Make a pledge
     */
    post: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "subscriptions/json": Pledges;
          };
        };
        default: {
          content: {
            "errors/json": PledgeError;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            subscription: {
              /**
               * In US cents, tax included
               */
              amount: number;
              period: "monthly" | "yearly";
              renews?: string | null;
              notify_on_renewal?: boolean | null;
              /**
               * 0 is whichever main campaign is running when a payment is made
               */
              campaign?: number | string | null;
              /**
               * Another name for campaign
               */
              campaign_id?: number | string | null;
              /**
               * A payment method's id. Null follows the user's default.
               */
              funding_id?: number | string | null;
              funding_source?: ("sandbox" | "offline" | "stripe" | "mollie" | "") | null;
              user_id?: number | string | null;
            };
          };
        };
      };
    };
  };
  "/users/{username}/subscriptions": {
    /**
     * List a user's subscriptions
     */
    get: {
      parameters: {
        path: {
          username: string;
        };
        query?: {
          /**
           * renewing: due and not yet billed. renewing_soon: due within 24 hours.
           */
          status?: "renewing" | "renewing_soon";
          /**
           * Only ids above this
           */
          after?: string;
          /**
           * Only ids below this
           */
          before?: string;
          /**
           * 20 unless given, and at most 100
           */
          count?: string;
        };
      };
      responses: {
        200: {
          content: {
            "subscriptions/json": Pledges;
          };
        };
        default: {
          content: {
            "errors/json": PledgeError;
          };
        };
      };
    };
  };
  "/subscriptions/{id}": {
    /**
     * Read one subscription
     */
    get: {
      parameters: {
        path: {
          id: string;
        };
      };
      responses: {
        200: {
          content: {
            "subscriptions/json": Pledges;
          };
        };
        default: {
          content: {
            "errors/json": PledgeError;
          };
        };
      };
    };
    /**
     * Change a subscription
     */
    put: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "subscriptions/json": Pledges;
          };
        };
        default: {
          content: {
            "errors/json": PledgeError;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            subscription: {
              amount?: number | null;
              period?: ("monthly" | "yearly") | null;
              renews?: string | null;
              notify_on_renewal?: boolean | null;
              /**
               * 0 is whichever main campaign is running when a payment is made
               */
              campaign?: number | string | null;
              /**
               * Another name for campaign
               */
              campaign_id?: number | string | null;
              /**
               * A payment method's id. Null follows the user's default.
               */
              funding_id?: number | string | null;
              funding_source?: ("sandbox" | "offline" | "stripe" | "mollie" | "") | null;
              user_id?: number | string | null;
            };
          };
        };
      };
    };
    /**
     * Cancel a subscription
     */
    delete: {
      parameters: {
        path: {
          id: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "subscriptions/json": Pledges;
          };
        };
        default: {
          content: {
            "errors/json": PledgeError;
          };
        };
      };
    };
  };
}
export interface Merchant {
  id: string;
  name: string;
  mode: "live" | "sandbox";
  currency: string;
  /**
   * The time on the merchant's clock
   */
  now: string;
  /**
   * Days after the first failure on which a payment is retried
   *
   * @minItems 1
   * @maxItems 10
   */
  retryDays: number[];
  keepUnpaidSubscriptions: boolean;
  paymentTermsDays: number;
  renewalNoticeHours: number;
  trialNoticeHours: number;
  invoiceDetails: {
    name?: string;
    email?: string;
    addressLine1?: string;
    addressLine2?: string;
    city?: string;
    postalCode?: string;
    region?: string;
    country?: string;
    taxId?: string;
    footer?: string;
  };
  /**
   * @maxItems 50
   */
  allowedOrigins: string[];
  emailFrom: string | null;
  jwks: {
    url: string;
    issuer: string;
    audience: string;
  } | null;
  createdAt: string;
}
export interface Error {
  /**
   * What went wrong, in a sentence
   */
  error: string;
  code: string;
  details?: {
    field: string;
    message: string;
    [k: string]: unknown;
  }[];
  /**
   * The one that stands in the way, or whose payment was declined
   */
  subscription?: {
    id: string;
  };
  requestId: string;
}
export interface Key {
  id: string;
  name: string;
  type: "secret" | "publishable";
  /**
   * The key's last four characters
   */
  hint: string;
  permissions: string[];
  revokedAt: string | null;
  createdAt: string;
}
export interface Feature {
  id: string;
  slug: string;
  displayName: string;
  featureType: "boolean" | "number" | "string";
  featureValue: string | null;
  archivedAt: string | null;
  createdAt: string;
}
export interface Plan {
  id: string;
  planName: string;
  planDescription: string | null;
  features: {
    featureId: string;
    featureValue: string | null;
  }[];
  credits: {
    meter: string;
    amount: number;
  }[];
  trialDays: number;
  service: string | null;
  type: string | null;
  sku: string | null;
  archivedAt: string | null;
  createdAt: string;
}
export interface Price {
  id: string;
  planId: string;
  currency: string;
  taxInclusive: boolean;
  pricingData: PricingData;
  archivedAt: string | null;
  createdAt: string;
}
export interface PricingData {
  components: {
    type?: "fixed" | "usage";
    amount_cents?: number;
    recurrence_rule?: string | null;
    meter?: string;
    model?: string;
    unit_cost_cents?: number | string;
    package_size?: number | string;
    tiers?: {
      up_to: number | string | null;
      unit_cost_cents: number | string;
      flat_cents?: number;
    }[];
    [k: string]: unknown;
  }[];
}
export interface PricingTable {
  id: string;
  name: string;
  planIds: string[];
  active: boolean;
  archivedAt: string | null;
  createdAt: string;
}
export interface Coupon {
  id: string;
  code: string;
  percentOff: number | null;
  amountOffCents: number | null;
  currency: string | null;
  duration: "once" | "repeating" | "forever";
  periods: number | null;
  maxRedemptions: number | null;
  redemptions: number;
  expiresAt: string | null;
  archivedAt: string | null;
  createdAt: string;
}
export interface TaxRate {
  id: string;
  name: string;
  country: string;
  region: string | null;
  percent: number;
  archivedAt: string | null;
  createdAt: string;
}
export interface Campaign {
  id: string;
  title: string;
  description: string | null;
  currency: string;
  goalCents: number | null;
  /**
   * Payments received, less refunds and chargebacks
   */
  raisedCents: number;
  auxiliary: boolean;
  startsAt: string | null;
  endsAt: string | null;
  createdAt: string;
}
export interface Customer {
  id: string;
  email: string | null;
  name: string | null;
  username: string | null;
  userId: string | null;
  billingAddressLine1: string | null;
  billingAddressLine2: string | null;
  billingCity: string | null;
  billingPostalCode: string | null;
  billingRegion: string | null;
  billingCountry: string | null;
  taxId: string | null;
  metadata: {
    [k: string]: unknown;
  };
  /**
   * Credit in minor units, by currency
   */
  balances: {
    [k: string]: number;
  };
  createdAt: string;
}
export interface PaymentMethod {
  id: string;
  customerId: string;
  gateway: "sandbox" | "offline" | "stripe" | "mollie";
  label: string | null;
  billingCountry: string | null;
  billingRegion: string | null;
  removedAt: string | null;
  createdAt: string;
}
export interface PaymentLink {
  url: string;
  customerId: string;
  invoiceId: string | null;
  subscriptionId: string | null;
  gateway: string;
  returnUrl: string | null;
  /**
   * By the real clock, also in a sandbox
   */
  expiresAt: string;
}
export interface PaymentOption {
  id: string;
  code: string;
  gateway: "sandbox" | "offline" | "stripe" | "mollie";
  name: string;
  description: string | null;
  instructions: string | null;
  position: number;
  supportsRecurring: boolean;
  minAmount: number | null;
  maxAmount: number | null;
  enabled: boolean;
  createdAt: string;
  updatedAt: string;
}
export interface Subscription {
  id: string;
  customerId: string;
  versionNumber: number;
  planId: string | null;
  /**
   * Null when the subscription has an amount of its own
   */
  effectivePriceId: string | null;
  quantity: number;
  currency: string;
  couponCode: string | null;
  fixedTaxCents: number | null;
  /**
   * Whether it is a pledge, whose amount the customer may change
   */
  ownAmount: boolean;
  revision: number;
  status: "pending" | "trialing" | "active" | "past_due" | "paused" | "ended";
  startTimestamp: string;
  endTimestamp: string | null;
  endReason: ("canceled" | "completed" | "unpaid" | "declined" | "abandoned") | null;
  currentPeriodStart: string;
  /**
   * The next renewal
   */
  currentPeriodEnd: string;
  paidUntil: string | null;
  cancelAt: string | null;
  /**
   * When the cancellation was asked for
   */
  canceledAt: string | null;
  trialEnd: string | null;
  pausedAt: string | null;
  pausedUntil: string | null;
  scheduledChange: {
    at: string;
    planId: string | null;
    priceId: string | null;
    quantity: number;
  } | null;
  items: {
    id: string;
    type: "base" | "add_on";
    name: string;
    planId: string | null;
    priceId: string | null;
    quantity: number;
    taxInclusive: boolean;
    pricingData: PricingData;
    cancelAt: string | null;
  }[];
  /**
   * Null when it follows the customer's default
   */
  paymentMethodId: string | null;
  notifyOnRenewal: boolean;
  lastNotified: string | null;
  brand: string | null;
  note: string | null;
  orderId: string | null;
  campaignId: string | null;
  importId: string | null;
  metadata: {
    [k: string]: unknown;
  };
  createdAt: string;
  updatedAt: string;
  customer: {
    id: string;
    email: string | null;
    name: string | null;
  };
  plan: {
    id: string;
    planName: string;
    planDescription: string | null;
  } | null;
  price: {
    id: string;
    pricingData: PricingData;
  } | null;
  subscriptionFeatures?: SubscriptionFeature[];
}
export interface SubscriptionFeature {
  id: string;
  featureId: string;
  featureValue: string | null;
  source: "plan" | "override" | "add_on";
  feature: {
    id: string;
    slug: string;
    displayName: string;
    featureType: "boolean" | "number" | "string";
  };
}
export interface Version {
  versionNumber: number;
  planId: string | null;
  /**
   * Null when the subscription has an amount of its own
   */
  effectivePriceId: string | null;
  quantity: number;
  currency: string;
  couponCode: string | null;
  fixedTaxCents: number | null;
  /**
   * Whether it is a pledge, whose amount the customer may change
   */
  ownAmount: boolean;
  items: {
    id: string;
    type: "base" | "add_on";
    name: string;
    planId: string | null;
    priceId: string | null;
    quantity: number;
    taxInclusive: boolean;
    pricingData: PricingData;
  }[];
  subscriptionFeatures: SubscriptionFeature[];
  reason: string;
  createdBy: {
    type: "key" | "staff" | "customer" | "system";
    name: string | null;
  };
  createdAt: string;
}
export interface Invoice {
  /**
   * Null in a preview
   */
  id: string | null;
  /**
   * Null in a preview
   */
  number: number | null;
  subscriptionId: string;
  customerId: string;
  currency: string;
  issuedAt: string;
  lines: {
    description: string;
    amountCents: number;
    discountCents: number;
    periodStart: string;
    periodEnd: string;
  }[];
  taxes: {
    name: string;
    percent: number;
    included: boolean;
    baseCents: number;
    taxCents: number;
  }[];
  subtotalCents: number;
  discountCents: number;
  taxCents: number;
  /**
   * The part of taxCents that the lines already hold
   */
  taxIncludedCents: number;
  /**
   * subtotalCents - discountCents + taxCents - taxIncludedCents
   */
  totalCents: number;
  status: "open" | "paid" | "void" | "uncollectible";
  reason: "start" | "renewal" | "advance" | "change" | "usage";
  dueAt: string;
  paidAt: string | null;
  balanceAppliedCents: number;
  creditedCents: number;
  /**
   * What is still owed
   */
  amountDueCents: number;
}
export interface CreditNote {
  /**
   * Null in a preview
   */
  id: string | null;
  /**
   * Null in a preview
   */
  number: number | null;
  subscriptionId: string;
  customerId: string;
  currency: string;
  issuedAt: string;
  lines: {
    description: string;
    amountCents: number;
    discountCents: number;
    periodStart: string;
    periodEnd: string;
  }[];
  taxes: {
    name: string;
    percent: number;
    included: boolean;
    baseCents: number;
    taxCents: number;
  }[];
  subtotalCents: number;
  discountCents: number;
  taxCents: number;
  /**
   * The part of taxCents that the lines already hold
   */
  taxIncludedCents: number;
  /**
   * subtotalCents - discountCents + taxCents - taxIncludedCents
   */
  totalCents: number;
  invoiceId: string;
  reason: "proration" | "usage" | "refund" | "adjustment";
  /**
   * Taken off what the invoice still owed
   */
  appliedCents: number;
  /**
   * Added to the customer's balance
   */
  balanceCents: number;
  refundedCents: number;
}
export interface Entitlement {
  feature: {
    slug: string;
    value: string | null;
  };
  entitled: boolean;
  source: ("plan" | "override" | "add_on" | "credits") | null;
  /**
   * Credits left this period
   */
  remaining?: number;
}
export interface Payment {
  id: string;
  subscriptionId: string;
  customerId: string;
  invoiceId: string | null;
  gateway: "sandbox" | "offline" | "stripe" | "mollie";
  amountCents: number;
  currency: string;
  status: "new" | "pending" | "unknown" | "processing" | "open" | "closing" | "succeeded" | "failed" | "canceled";
  /**
   * The gateway's id for it
   */
  reference: string | null;
  /**
   * Why it failed or is delayed
   */
  message: string | null;
  createdAt: string;
  updatedAt: string;
  paymentMethodId: string | null;
  failureCode: string | null;
  /**
   * Refunds made or under way
   */
  refundedCents: number;
  chargedBackCents: number;
  campaignId: string | null;
}
export interface Refund {
  id: string;
  subscriptionId: string;
  customerId: string;
  invoiceId: string | null;
  gateway: "sandbox" | "offline" | "stripe" | "mollie";
  amountCents: number;
  currency: string;
  status: "new" | "pending" | "unknown" | "processing" | "open" | "closing" | "succeeded" | "failed" | "canceled";
  /**
   * The gateway's id for it
   */
  reference: string | null;
  /**
   * Why it failed or is delayed
   */
  message: string | null;
  createdAt: string;
  updatedAt: string;
  paymentId: string;
  reason: string | null;
}
export interface Event {
  id: string;
  type:
    | "subscription.created"
    | "subscription.updated"
    | "subscription.renewal_upcoming"
    | "subscription.trial_ending"
    | "subscription.ended"
    | "invoice.issued"
    | "invoice.paid"
    | "invoice.overdue"
    | "invoice.voided"
    | "invoice.uncollectible"
    | "credit_note.issued"
    | "payment.failed"
    | "payment.refunded"
    | "payment.refund_failed"
    | "payment.charged_back";
  timestamp: string;
  data: {
    subscriptionId: string;
    customerId: string;
    /**
     * Orders the events of one subscription
     */
    revision: number;
    versionNumber: number;
    /**
     * The subscription's, after this revision
     */
    status: "pending" | "trialing" | "active" | "past_due" | "paused" | "ended";
    invoiceId?: string;
    paymentId?: string;
    creditNoteId?: string;
    amountCents?: number;
    currency?: string;
    reason?: string;
    renewsAt?: string;
  };
}
export interface SandboxTransfer {
  id: string;
  amountCents: number;
  currency: string;
  /**
   * succeeded, failed or processing
   */
  status: string;
  createdAt: string;
}
export interface SelfServiceSubscription {
  id: string;
  status: "active" | "terminated" | "pending" | "trialing" | "past_due" | "paused";
  service: string | null;
  type: string | null;
  started_at: string;
  /**
   * The end of access once cancelled, and null after that
   */
  renews_at: string | null;
  /**
   * The subscription's metadata
   */
  meta: {
    [k: string]: unknown;
  };
  /**
   * The base item, then the add-ons
   */
  items: SelfServiceItem[];
}
export interface SelfServiceItem {
  id: string;
  name: string;
  cancellation_date: string | null;
  quantity: number;
  type: "product";
  status: "active" | "terminated";
}
export interface SelfServiceError {
  timestamp: string;
  path: string;
  request_id: string;
  message: string;
}
export interface SelfServiceCancellation {
  id: string;
  /**
   * When the cancellation was asked for
   */
  cancellation_date: string | null;
  /**
   * The end of access, once cancelled
   */
  next_renewal_date: string;
  /**
   * The add-ons
   */
  items: SelfServiceItem[];
  status: "active" | "terminated" | "pending" | "trialing" | "past_due" | "paused";
}
export interface Pledges {
  code: 200;
  msg: string;
  subscriptions: Pledge[];
}
export interface Pledge {
  id: number;
  amount: number;
  period: "monthly" | "yearly";
  renews: string;
  notify_on_renewal: boolean;
  last_notified: string | null;
  funding_id: number | null;
  funding_source: ("sandbox" | "offline" | "stripe" | "mollie") | null;
  user_id: number;
  campaign: number;
}
export interface PledgeError {
  code: number;
  msg: string;
  errors: {
    code:
      | "ERROR_ACCESS_DENIED"
      | "ERROR_ACT_OF_GOD"
      | "ERROR_BAD_REQUEST_FORMAT"
      | "ERROR_CONFLICT"
      | "ERROR_INVALID_FORMAT"
      | "ERROR_INVALID_VALUE"
      | "ERROR_MISSING_PARAM"
      | "ERROR_NOT_FOUND"
      | "ERROR_PAYMENT_DECLINED"
      | "ERROR_TOO_LONG"
      | "ERROR_TOO_SHORT"
      | "ERROR_WRONG_OWNER";
    field?: string;
  }[];
}
