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
  "/api/clock/resume": {
    /**
     * Let a sandbox's frozen clock run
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
  "/api/gateways": {
    /**
     * Connect Stripe or Mollie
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
              gateway: Gateway;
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
             * Stripe's secret or restricted key
             */
            secretKey?: string;
            /**
             * Mollie's API key. Either name serves for either provider
             */
            apiKey?: string;
            /**
             * The signing secret of the Stripe endpoint that points at webhookUrl
             */
            webhookSecret?: string;
            /**
             * Sandbox only: where a stand-in for the provider listens
             */
            apiBase?: string;
            type: "stripe" | "mollie";
          };
        };
      };
    };
    /**
     * List the connected gateways
     */
    get: {
      parameters: {};
      responses: {
        200: {
          content: {
            "application/json": {
              gateways: Gateway[];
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
  "/api/gateways/{id}": {
    /**
     * Read one gateway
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
              gateway: Gateway;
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
     * Replace a gateway's credentials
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
              gateway: Gateway;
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
             * Stripe's secret or restricted key
             */
            secretKey?: string;
            /**
             * Mollie's API key. Either name serves for either provider
             */
            apiKey?: string;
            /**
             * The signing secret of the Stripe endpoint that points at webhookUrl
             */
            webhookSecret?: string;
            /**
             * Sandbox only: where a stand-in for the provider listens
             */
            apiBase?: string;
          };
        };
      };
    };
    /**
     * Disconnect a gateway
     */
    delete: {
      parameters: {
        path: {
          id: string;
        };
        query?: {
          /**
           * Disconnect even though payments are unsettled
           */
          force?: "0" | "1" | "true" | "false";
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              gateway: Gateway;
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
  "/api/gateway-webhooks/{merchantId}/{type}/{tag}": {
    /**
     * Receive a webhook from Stripe or Mollie
     */
    post: {
      parameters: {
        path: {
          merchantId: string;
          type: "stripe" | "mollie";
          tag: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              received: true;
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
          "*/*": string;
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
  "/api/orders": {
    /**
     * Record an order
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
              order: Order;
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
            reference: string;
          };
        };
      };
    };
    /**
     * List orders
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
          customerId?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              orders: Order[];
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
  "/api/orders/{id}": {
    /**
     * Read one order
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
              order: Order;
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
  "/api/portal-links": {
    /**
     * Make a link to a customer's portal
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
              portalLink: PortalLink;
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
             * The prices that the customer may add to a subscription
             *
             * @maxItems 20
             */
            addOnPriceIds?: string[];
            /**
             * Where the portal's way back leads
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
              /**
               * In a preview
               */
              prorationDate?: string;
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
            /**
             * From a preview of the last hour, to be charged exactly what it showed
             */
            prorationDate?: string;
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
  "/api/imports": {
    /**
     * Import subscriptions from a CSV file
     */
    post: {
      parameters: {
        query?: {
          /**
           * Checks the file, writes nothing and answers 200
           */
          dryRun?: "0" | "1" | "true" | "false";
          /**
           * How to read a date such as 03/04/2027
           */
          dateOrder?: "dmy" | "mdy";
          /**
           * The old system's prices and yours: OLD_ID:price_12,OTHER_ID:price_13
           */
          prices?: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": {
              import: {
                created: number;
                skipped: number;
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
          "text/csv": string;
        };
      };
    };
  };
  "/api/exports/customers": {
    /**
     * Export customers as CSV
     */
    get: {
      parameters: {
        query?: {
          /**
           * The most rows to send: 100,000 unless fewer are asked for
           */
          limit?: string;
          /**
           * The X-Next-Cursor header of the file before
           */
          cursor?: string;
        };
      };
      responses: {
        200: {
          content: {
            "text/csv": string;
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
  "/api/exports/subscriptions": {
    /**
     * Export subscriptions as CSV
     */
    get: {
      parameters: {
        query?: {
          /**
           * The most rows to send: 100,000 unless fewer are asked for
           */
          limit?: string;
          /**
           * The X-Next-Cursor header of the file before
           */
          cursor?: string;
        };
      };
      responses: {
        200: {
          content: {
            "text/csv": string;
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
  "/api/exports/invoices": {
    /**
     * Export invoices as CSV
     */
    get: {
      parameters: {
        query?: {
          /**
           * The most rows to send: 100,000 unless fewer are asked for
           */
          limit?: string;
          /**
           * The X-Next-Cursor header of the file before
           */
          cursor?: string;
        };
      };
      responses: {
        200: {
          content: {
            "text/csv": string;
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
            | "payment.rejected"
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
  "/api/audit": {
    /**
     * Check the books against themselves
     */
    get: {
      parameters: {
        query?: {
          /**
           * The nextCursor of the reply before
           */
          cursor?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              audit: {
                /**
                 * Whether all the books were checked, and nothing was found
                 */
                ok: boolean;
                /**
                 * At most 100
                 */
                violations: Violation[];
                /**
                 * Found since the audit began, those that are not listed included
                 */
                violationCount: number;
                complete: boolean;
              };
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
  "/api/audit/daily": {
    /**
     * Read the result of the last daily audit
     */
    get: {
      parameters: {};
      responses: {
        200: {
          content: {
            "application/json": {
              audit: {
                /**
                 * Whether all the books were checked, and nothing was found
                 */
                ok: boolean;
                /**
                 * At most 100
                 */
                violations: Violation[];
                /**
                 * Found since the audit began, those that are not listed included
                 */
                violationCount: number;
                finishedAt: string;
              } | null;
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
  "/api/webhook-endpoints": {
    /**
     * Add a webhook endpoint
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
              webhookEndpoint: {
                id: string;
                url: string;
                /**
                 * Null for all of them
                 */
                types:
                  | (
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
                      | "payment.rejected"
                      | "payment.refunded"
                      | "payment.refund_failed"
                      | "payment.charged_back"
                    )[]
                  | null;
                description: string | null;
                enabled: boolean;
                disabledReason: ("requested" | "gone" | "failing") | null;
                /**
                 * The first failure since the last success
                 */
                failingSince: string | null;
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
            /**
             * A public https URL. A sandbox may also name a loopback one
             */
            url: string;
            /**
             * The events to send: all of them unless given
             */
            types?:
              | (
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
                  | "payment.rejected"
                  | "payment.refunded"
                  | "payment.refund_failed"
                  | "payment.charged_back"
                )[]
              | null;
            description?: string | null;
          };
        };
      };
    };
    /**
     * List webhook endpoints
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
              webhookEndpoints: WebhookEndpoint[];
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
  "/api/webhook-endpoints/{id}": {
    /**
     * Read one webhook endpoint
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
              webhookEndpoint: WebhookEndpoint;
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
     * Change, disable or enable a webhook endpoint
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
              webhookEndpoint: WebhookEndpoint;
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
             * A public https URL. A sandbox may also name a loopback one
             */
            url?: string;
            /**
             * The events to send: all of them unless given
             */
            types?:
              | (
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
                  | "payment.rejected"
                  | "payment.refunded"
                  | "payment.refund_failed"
                  | "payment.charged_back"
                )[]
              | null;
            description?: string | null;
            enabled?: boolean;
          };
        };
      };
    };
    /**
     * Delete a webhook endpoint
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
              webhookEndpoint: {
                id: string;
                deleted: true;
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
  "/api/webhook-endpoints/{id}/rotate-secret": {
    /**
     * Give a webhook endpoint a new secret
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
              webhookEndpoint: {
                id: string;
                url: string;
                /**
                 * Null for all of them
                 */
                types:
                  | (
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
                      | "payment.rejected"
                      | "payment.refunded"
                      | "payment.refund_failed"
                      | "payment.charged_back"
                    )[]
                  | null;
                description: string | null;
                enabled: boolean;
                disabledReason: ("requested" | "gone" | "failing") | null;
                /**
                 * The first failure since the last success
                 */
                failingSince: string | null;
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
      requestBody?: {
        content: {
          "application/json": {
            /**
             * Seconds for which the old secret still signs
             */
            expiresIn?: number;
          };
        };
      };
    };
  };
  "/api/webhook-endpoints/{id}/replay": {
    /**
     * Send an endpoint's failed webhooks again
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
              replayed: number;
              more: boolean;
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
  "/api/webhook-deliveries": {
    /**
     * List the webhooks of the last 30 days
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
          endpointId?: string;
          status?: "pending" | "succeeded" | "failed" | "skipped";
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              webhookDeliveries: WebhookDelivery[];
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
  "/api/webhook-deliveries/{id}": {
    /**
     * Read one webhook delivery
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
              webhookDelivery: WebhookDelivery;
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
  "/api/webhook-deliveries/{id}/replay": {
    /**
     * Send a webhook again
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
              webhookDelivery: WebhookDelivery;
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
  "/api/email-deliveries": {
    /**
     * List how a live merchant's emails of the last 30 days went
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
          status?: "pending" | "succeeded" | "failed" | "skipped";
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              emailDeliveries: EmailDelivery[];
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
  "/api/sandbox/emails": {
    /**
     * List the emails that a sandbox would have sent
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
          type?: "renewal_upcoming" | "trial_ending" | "receipt" | "payment_failed" | "subscription_ended";
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              emails: SandboxEmail[];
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
  "/api/v1/subscriptions": {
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
            "application/json": CheckoutSubscription;
          };
        };
        default: {
          content: {
            "application/json": CheckoutError;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            /**
             * In hundredths, whatever the currency: 50000 is 500 yen
             */
            amount: number;
            currency_code: string;
            /**
             * 1 month unless given
             */
            interval?: ("1 month" | "3 months" | "1 year") | null;
            type: "recurring" | "non-recurring";
            /**
             * The 1st or 15th of this month or the next, from today on. Required if recurring
             */
            start_date?: string;
            /**
             * The code of a payment method
             */
            method: string;
            metadata?: {
              [k: string]: unknown;
            } | null;
            /**
             * Where the buyer's receipts go
             */
            email?: string | null;
            /**
             * The buyer's name, for their invoices
             */
            name?: string | null;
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
           * 1 unless given
           */
          page?: string;
          /**
           * 10 unless given. More than 250 counts as 250
           */
          limit?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              page: number;
              limit: number;
              pages: number;
              total: number;
              _links: {
                self: {
                  href: string;
                };
                first: {
                  href: string;
                };
                last: {
                  href: string;
                };
                next?: {
                  href: string;
                };
                previous?: {
                  href: string;
                };
              };
              _embedded: {
                items: CheckoutSubscription[];
              };
            };
          };
        };
        default: {
          content: {
            "application/json": CheckoutError;
          };
        };
      };
    };
  };
  "/public-api/v1/subscriptions": {
    /**
     * Create a subscription from a browser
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
            "application/json": CheckoutSubscription;
          };
        };
        default: {
          content: {
            "application/json": CheckoutError;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            /**
             * In hundredths, whatever the currency: 50000 is 500 yen
             */
            amount: number;
            currency_code: string;
            /**
             * 1 month unless given
             */
            interval?: ("1 month" | "3 months" | "1 year") | null;
            type: "recurring" | "non-recurring";
            /**
             * The 1st or 15th of this month or the next, from today on. Required if recurring
             */
            start_date?: string;
            /**
             * The code of a payment method
             */
            method: string;
            metadata?: {
              [k: string]: unknown;
            } | null;
            /**
             * Where the buyer's receipts go
             */
            email?: string | null;
            /**
             * The buyer's name, for their invoices
             */
            name?: string | null;
          };
        };
      };
    };
  };
  "/api/v1/subscriptions/{id}": {
    /**
     * Read a subscription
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
            "application/json": CheckoutSubscription;
          };
        };
        default: {
          content: {
            "application/json": CheckoutError;
          };
        };
      };
    };
    /**
     * Delete a subscription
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
        204: {};
        default: {
          content: {
            "application/json": CheckoutError;
          };
        };
      };
    };
  };
  "/api/v1/subscriptions/{id}/payments/{paymentId}/cancel": {
    /**
     * Cancel a recurring subscription's payment
     */
    delete: {
      parameters: {
        path: {
          id: string;
          paymentId: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        204: {};
        default: {
          content: {
            "application/json": CheckoutError;
          };
        };
      };
    };
  };
  "/api/v1/subscriptions/{id}/payments/{paymentId}/complete": {
    /**
     * Complete a subscription's payment
     */
    put: {
      parameters: {
        path: {
          id: string;
          paymentId: string;
        };
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        204: {};
        default: {
          content: {
            "application/json": CheckoutError;
          };
        };
      };
    };
  };
  "/public-api/v1/subscriptions/{token_value}": {
    /**
     * Read a purchase by its token
     */
    get: {
      parameters: {
        path: {
          token_value: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": CheckoutSubscription;
          };
        };
        default: {
          content: {
            "application/json": CheckoutError;
          };
        };
      };
    };
  };
  "/public-api/v1/subscriptions/{token_value}/pay": {
    /**
     * Send the buyer to pay
     */
    get: {
      parameters: {
        path: {
          token_value: string;
        };
        query?: {
          /**
           * Where the buyer goes afterwards: a URL on one of the merchant's allowed origins
           */
          redirect?: string;
        };
      };
      responses: {
        302: {};
        default: {
          content: {
            "application/json": CheckoutError;
          };
        };
      };
    };
  };
  "/api/v1/payment-methods": {
    /**
     * List the payment methods
     */
    get: {
      parameters: {
        query?: {
          /**
           * 1 unless given
           */
          page?: string;
          /**
           * 10 unless given. More than 250 counts as 250
           */
          limit?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              page: number;
              limit: number;
              pages: number;
              total: number;
              _links: {
                self: {
                  href: string;
                };
                first: {
                  href: string;
                };
                last: {
                  href: string;
                };
                next?: {
                  href: string;
                };
                previous?: {
                  href: string;
                };
              };
              _embedded: {
                items: CheckoutMethod[];
              };
            };
          };
        };
        default: {
          content: {
            "application/json": CheckoutError;
          };
        };
      };
    };
  };
  "/api/v1/payment-methods/{code}": {
    /**
     * Read one payment method
     */
    get: {
      parameters: {
        path: {
          code: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": CheckoutMethod;
          };
        };
        default: {
          content: {
            "application/json": CheckoutError;
          };
        };
      };
    };
  };
  "/public-api/v1/payment-methods": {
    /**
     * List the enabled payment methods
     */
    get: {
      parameters: {
        query?: {
          /**
           * 1 unless given
           */
          page?: string;
          /**
           * 10 unless given. More than 250 counts as 250
           */
          limit?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": {
              page: number;
              limit: number;
              pages: number;
              total: number;
              _links: {
                self: {
                  href: string;
                };
                first: {
                  href: string;
                };
                last: {
                  href: string;
                };
                next?: {
                  href: string;
                };
                previous?: {
                  href: string;
                };
              };
              _embedded: {
                items: CheckoutMethod[];
              };
            };
          };
        };
        default: {
          content: {
            "application/json": CheckoutError;
          };
        };
      };
    };
  };
  "/public-api/v1/payment-methods/{code}": {
    /**
     * Read one enabled payment method
     */
    get: {
      parameters: {
        path: {
          code: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": CheckoutMethod;
          };
        };
        default: {
          content: {
            "application/json": CheckoutError;
          };
        };
      };
    };
  };
  "/ecommerce/subscriptions": {
    /**
     * List subscriptions
     */
    get: {
      parameters: {
        query?: {
          /**
           * Defaults to 1
           */
          page?: number | string;
          /**
           * Defaults to 10
           */
          limit?: number | string;
          /**
           * Defaults to created_at
           */
          order_by_column?:
            | "created_at"
            | "id"
            | "updated_at"
            | "deleted_at"
            | "brand"
            | "type"
            | "is_active"
            | "start_date"
            | "paid_until"
            | "canceled_on"
            | "note"
            | "total_price"
            | "currency"
            | "interval_type"
            | "interval_count"
            | "total_cycles_due"
            | "total_cycles_paid"
            | "user_id"
            | "product_id"
            | "order_id"
            | "payment_method_id";
          /**
           * Defaults to desc
           */
          order_by_direction?: "asc" | "desc";
          /**
           * Also written brands[] or brands[0]. Defaults to every brand
           *
           * @maxItems 100
           */
          brands?: (string | number)[];
          user_id?: number | string;
          /**
           * Defaults to false
           */
          view_deleted?: true | false | 1 | 0 | "true" | "false" | "1" | "0";
        };
      };
      responses: {
        200: {
          content: {
            "application/json": BackOfficeList;
          };
        };
        default: {
          content: {
            "application/json": BackOfficeErrors;
          };
        };
      };
    };
  };
  "/ecommerce/failed-subscriptions": {
    /**
     * List failed subscriptions
     */
    get: {
      parameters: {
        query: {
          /**
           * Defaults to 1
           */
          page?: number | string;
          /**
           * Defaults to 10
           */
          limit?: number | string;
          /**
           * Defaults to created_at
           */
          order_by_column?:
            | "created_at"
            | "id"
            | "updated_at"
            | "deleted_at"
            | "brand"
            | "type"
            | "is_active"
            | "start_date"
            | "paid_until"
            | "canceled_on"
            | "note"
            | "total_price"
            | "currency"
            | "interval_type"
            | "interval_count"
            | "total_cycles_due"
            | "total_cycles_paid"
            | "user_id"
            | "product_id"
            | "order_id"
            | "payment_method_id";
          /**
           * Defaults to desc
           */
          order_by_direction?: "asc" | "desc";
          /**
           * Also written brands[] or brands[0]. Defaults to every brand
           *
           * @maxItems 100
           */
          brands?: (string | number)[];
          user_id?: number | string;
          type: "subscription" | "payment plan";
          /**
           * The start of the window
           */
          small_date_time?: string;
          /**
           * The end of the window. Defaults to the end of today
           */
          big_date_time?: string;
        };
      };
      responses: {
        200: {
          content: {
            "application/json": BackOfficeList;
          };
        };
        default: {
          content: {
            "application/json": BackOfficeErrors;
          };
        };
      };
    };
  };
  "/ecommerce/failed-billing": {
    /**
     * List failed billing
     */
    get: {
      parameters: {
        query: {
          /**
           * Defaults to 1
           */
          page?: number | string;
          /**
           * Defaults to 10
           */
          limit?: number | string;
          /**
           * Defaults to created_at
           */
          order_by_column?:
            | "created_at"
            | "id"
            | "updated_at"
            | "deleted_at"
            | "brand"
            | "type"
            | "is_active"
            | "start_date"
            | "paid_until"
            | "canceled_on"
            | "note"
            | "total_price"
            | "currency"
            | "interval_type"
            | "interval_count"
            | "total_cycles_due"
            | "total_cycles_paid"
            | "user_id"
            | "product_id"
            | "order_id"
            | "payment_method_id";
          /**
           * Defaults to desc
           */
          order_by_direction?: "asc" | "desc";
          /**
           * Also written brands[] or brands[0]. Defaults to every brand
           *
           * @maxItems 100
           */
          brands?: (string | number)[];
          user_id?: number | string;
          type: "subscription" | "payment plan";
          /**
           * The start of the window
           */
          small_date_time?: string;
          /**
           * The end of the window. Defaults to the end of today
           */
          big_date_time?: string;
          /**
           * Defaults to false
           */
          csv?: true | false | 1 | 0 | "true" | "false" | "1" | "0";
        };
      };
      responses: {
        200: {
          content: {
            "application/json": BackOfficeList;
            "text/csv": string;
          };
        };
        default: {
          content: {
            "application/json": BackOfficeErrors;
          };
        };
      };
    };
  };
  "/ecommerce/subscription": {
    /**
     * Create a subscription
     */
    put: {
      parameters: {
        header?: {
          "Idempotency-Key"?: string;
        };
      };
      responses: {
        201: {
          content: {
            "application/json": BackOfficeDocument;
          };
        };
        default: {
          content: {
            "application/json": BackOfficeErrors;
          };
        };
      };
      requestBody: {
        content: {
          "application/json": {
            data: {
              type?: "subscription";
              attributes: {
                brand: string | number;
                type: "subscription" | "payment plan";
                is_active: true | false | 1 | 0 | "true" | "false" | "1" | "0";
                start_date: string;
                paid_until: string;
                total_price: number | string;
                currency: string;
                interval_type: "year" | "month" | "day";
                interval_count: number | string;
                total_cycles_paid: number | string;
                canceled_on?: string | null;
                note?: string | number | null;
                /**
                 * For one cycle. Null leaves it to the merchant's tax rates
                 */
                tax?: number | string | null;
                total_cycles_due?: number | string | null;
              };
              relationships: {
                user?: {
                  data: {
                    id: number | string;
                  };
                };
                product?: {
                  data: {
                    id?: number | string | null;
                  };
                };
                order?: {
                  data: {
                    id?: number | string | null;
                  };
                };
                paymentMethod?: {
                  data: {
                    id?: number | string | null;
                  };
                };
              };
            };
          };
        };
      };
    };
  };
  "/ecommerce/subscription/{id}": {
    /**
     * Update a subscription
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
            "application/json": BackOfficeDocument;
          };
        };
        default: {
          content: {
            "application/json": BackOfficeErrors;
          };
        };
      };
      requestBody?: {
        content: {
          "application/json": {
            data: {
              type?: "subscription";
              attributes?: {
                brand?: string | number;
                type?: "subscription" | "payment plan";
                is_active?: true | false | 1 | 0 | "true" | "false" | "1" | "0";
                start_date?: string;
                paid_until?: string;
                total_price?: number | string;
                currency?: string;
                interval_type?: "year" | "month" | "day";
                interval_count?: number | string;
                total_cycles_paid?: number | string;
                canceled_on?: string | null;
                note?: string | number | null;
                /**
                 * For one cycle. Null leaves it to the merchant's tax rates
                 */
                tax?: number | string | null;
                total_cycles_due?: number | string | null;
              };
              relationships?: {
                user?: {
                  data: {
                    id?: number | string | null;
                  };
                };
                product?: {
                  data: {
                    id?: number | string | null;
                  };
                };
                order?: {
                  data: {
                    id?: number | string | null;
                  };
                };
                paymentMethod?: {
                  data: {
                    id?: number | string | null;
                  };
                };
              };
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
        204: {};
        default: {
          content: {
            "application/json": BackOfficeErrors;
          };
        };
      };
    };
  };
  "/ecommerce/subscription-renew/{id}": {
    /**
     * Renew a subscription now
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
            "application/json": BackOfficeDocument;
          };
        };
        default: {
          content: {
            "application/json": BackOfficeErrors;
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
              period?: ("monthly" | "yearly" | "") | null;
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
export interface Gateway {
  id: string;
  type: "stripe" | "mollie";
  /**
   * That of the key
   */
  mode: "test" | "live";
  /**
   * The provider's id for the account, if the key may read it
   */
  account: string | null;
  /**
   * The key's last four characters
   */
  hint: string;
  /**
   * Give this to Stripe. Mollie is told it with each payment
   */
  webhookUrl: string;
  /**
   * False for Stripe until it has a webhookSecret
   */
  webhooksReady: boolean;
  apiBase: string | null;
  /**
   * Null if the provider could not be reached to try the key
   */
  verifiedAt: string | null;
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
  /**
   * Imported for certain subscriptions only, and never the default
   */
  dedicated: boolean;
  removedAt: string | null;
  createdAt: string;
}
export interface Order {
  id: string;
  customerId: string;
  reference: string;
  createdAt: string;
}
export interface PortalLink {
  url: string;
  customerId: string;
  /**
   * By the real clock, also in a sandbox
   */
  expiresAt: string;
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
    | "payment.rejected"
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
export interface Violation {
  check:
    | "one_invoice_per_period"
    | "gapless_numbers"
    | "totals"
    | "invoice_reconciles"
    | "payment_reconciles"
    | "balance_reconciles"
    | "mrr"
    | "counts"
    | "overdue"
    | "set_aside"
    | "stuck_payment";
  record: string;
  message: string;
}
export interface WebhookEndpoint {
  id: string;
  url: string;
  /**
   * Null for all of them
   */
  types:
    | (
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
        | "payment.rejected"
        | "payment.refunded"
        | "payment.refund_failed"
        | "payment.charged_back"
      )[]
    | null;
  description: string | null;
  enabled: boolean;
  disabledReason: ("requested" | "gone" | "failing") | null;
  /**
   * The first failure since the last success
   */
  failingSince: string | null;
  createdAt: string;
}
export interface WebhookDelivery {
  id: string;
  eventId: string;
  eventType:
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
    | "payment.rejected"
    | "payment.refunded"
    | "payment.refund_failed"
    | "payment.charged_back";
  status: "pending" | "succeeded" | "failed" | "skipped";
  attempts: number;
  /**
   * Why the last attempt failed, or why it was skipped
   */
  error: string | null;
  lastAttemptAt: string | null;
  nextAttemptAt: string | null;
  deliveredAt: string | null;
  /**
   * By the real clock, as are its other times
   */
  createdAt: string;
  endpointId: string;
  responseStatus: number | null;
}
export interface EmailDelivery {
  id: string;
  eventId: string;
  eventType:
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
    | "payment.rejected"
    | "payment.refunded"
    | "payment.refund_failed"
    | "payment.charged_back";
  status: "pending" | "succeeded" | "failed" | "skipped";
  attempts: number;
  /**
   * Why the last attempt failed, or why it was skipped
   */
  error: string | null;
  lastAttemptAt: string | null;
  nextAttemptAt: string | null;
  deliveredAt: string | null;
  /**
   * By the real clock, as are its other times
   */
  createdAt: string;
}
export interface SandboxEmail {
  id: string;
  type: "renewal_upcoming" | "trial_ending" | "receipt" | "payment_failed" | "subscription_ended";
  to: string;
  subject: string;
  text: string;
  html: string;
  createdAt: string;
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
export interface CheckoutSubscription {
  id: number;
  /**
   * In hundredths, whatever the currency
   */
  amount: number;
  currency_code: string;
  interval: string | null;
  start_date: string | null;
  type: "recurring" | "non-recurring";
  items: {
    id: number;
    quantity: number;
    unit_price: number;
    total: number;
  }[];
  purchase_completed_at: string | null;
  items_total: number;
  total: number;
  state: "new" | "cancelled" | "fulfilled";
  created_at: string;
  updated_at: string;
  payments: {
    id: number;
    amount: number;
    currency_code: string;
    state: "new" | "processing" | "completed" | "failed" | "cancelled" | "refunded";
    /**
     * Null for a subscription that was made through another API
     */
    method: CheckoutMethod | null;
    created_at: string;
    updated_at: string;
  }[];
  purchase_state: "new" | "payment_selected" | "completed";
  payment_state: "new" | "processing" | "completed" | "failed" | "cancelled" | "refunded";
  token_value: string | null;
  /**
   * Null for a subscription that was made through another API
   */
  method: CheckoutMethod | null;
  metadata: {
    [k: string]: unknown;
  };
}
export interface CheckoutMethod {
  id: number;
  code: string;
  position: number;
  created_at: string;
  updated_at: string;
  enabled: boolean;
  translations: {
    en: {
      locale: "en";
      translatable: null;
      id: number;
      name: string;
      description: string | null;
      instructions: string | null;
    };
  };
  /**
   * Left out under /public-api. It never holds a gateway's secret
   */
  gateway_config?: {
    factory_name: string;
    gateway_name: string;
    config: {
      method: string;
      minAmount: number | null;
      maxAmount: number | null;
    };
    decrypted_config: null;
    id: number;
  };
  supports_recurring: boolean;
  _links: {
    self: {
      href: string;
    };
  };
}
export interface CheckoutError {
  /**
   * The HTTP status
   */
  code: number;
  message: string;
  errors?: {
    /**
     * About the body as a whole
     */
    errors?: string[];
    children: {
      [k: string]: {
        errors: string[];
      };
    };
  };
}
export interface BackOfficeList {
  data: BackOfficeSubscription[];
  included: {
    type: string;
    id: string;
    attributes: {
      [k: string]: unknown;
    }[];
  }[];
  meta: {
    pagination: {
      total: number;
      count: number;
      per_page: number;
      current_page: number;
      total_pages: number;
    };
  };
  links: {
    self: string;
    first: string;
    prev?: string;
    next?: string;
    last: string;
  };
}
export interface BackOfficeSubscription {
  type: "subscription";
  id: string;
  attributes: {
    brand: string | null;
    type: "subscription" | "payment plan";
    /**
     * Trialing or active, with no cancellation
     */
    is_active: boolean;
    /**
     * In UTC, as 2027-01-31 09:30:00
     */
    start_date: string | null;
    /**
     * In UTC, as 2027-01-31 09:30:00
     */
    paid_until: string | null;
    /**
     * In UTC, as 2027-01-31 09:30:00
     */
    canceled_on: string | null;
    note: string | null;
    /**
     * For one cycle, in major units, without tax
     */
    total_price: number;
    tax: number;
    currency: string;
    interval_type: ("year" | "month" | "day") | null;
    interval_count: number | null;
    total_cycles_due: number | null;
    total_cycles_paid: number;
    /**
     * In UTC, as 2027-01-31 09:30:00
     */
    deleted_at: string | null;
    /**
     * In UTC, as 2027-01-31 09:30:00
     */
    created_at: string | null;
    /**
     * In UTC, as 2027-01-31 09:30:00
     */
    updated_at: string | null;
  };
  /**
   * Those that it has of product, user, order, paymentMethod and failedPayment
   */
  relationships: {
    [k: string]: {
      data: {
        type: string;
        id: string;
      };
    };
  };
}
export interface BackOfficeErrors {
  errors: {
    title: string;
    /**
     * The dotted path of a bad field, or a parameter's name
     */
    source?: string;
    detail: string;
  }[];
}
export interface BackOfficeDocument {
  data: BackOfficeSubscription;
  included: {
    type: string;
    id: string;
    attributes: {
      [k: string]: unknown;
    }[];
  }[];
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
