// Generated from the OpenAPI document by `npm run client:generate`. Do not edit.
export type Paths = paths;
export interface paths {
    "/api/merchants": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Create a merchant
         * @description The two keys are shown only in this reply.
         *
         *     Needs the deployment's ADMIN_TOKEN.
         */
        post: operations["postApiMerchants"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/merchant": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read the merchant and its settings
         * @description Needs the permission `*`.
         */
        get: operations["getApiMerchant"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Change the merchant's settings
         * @description Needs the permission `*`.
         */
        patch: operations["patchApiMerchant"];
        trace?: never;
    };
    "/api/clock/advance": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Advance a sandbox's clock
         * @description Does all that falls due on the way, each at its own time. A move that is too big stops early with `complete: false`; send it again to go on.
         *
         *     Needs the permission `update.clock`.
         */
        post: operations["postApiClockAdvance"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/clock/resume": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Let a sandbox's frozen clock run
         * @description It goes on from where it stands, at the pace of the real clock. It can still be advanced.
         *
         *     Needs the permission `update.clock`.
         */
        post: operations["postApiClockResume"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/keys": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List keys
         * @description Needs the permission `*`.
         */
        get: operations["getApiKeys"];
        put?: never;
        /**
         * Create a key
         * @description Its secret is shown only in this reply. Without a list of permissions it holds them all.
         *
         *     Needs the permission `*`.
         */
        post: operations["postApiKeys"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/keys/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one key
         * @description Needs the permission `*`.
         */
        get: operations["getApiKeysId"];
        put?: never;
        post?: never;
        /**
         * Revoke a key
         * @description It stops working within 30 seconds.
         *
         *     Needs the permission `*`.
         */
        delete: operations["deleteApiKeysId"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/tokens": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Issue a token for a customer or a member of staff
         * @description Needs the permission `*`.
         */
        post: operations["postApiTokens"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/gateways": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the connected gateways
         * @description Needs the permission `*`.
         */
        get: operations["getApiGateways"];
        put?: never;
        /**
         * Connect Stripe or Mollie
         * @description The key is tried at once. Secrets are stored encrypted and never returned.
         *
         *     Needs the permission `*`.
         */
        post: operations["postApiGateways"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/gateways/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one gateway
         * @description Needs the permission `*`.
         */
        get: operations["getApiGatewaysId"];
        put?: never;
        post?: never;
        /**
         * Disconnect a gateway
         * @description Its secrets are erased. Charges on its methods wait until it is connected again.
         *
         *     Needs the permission `*`.
         */
        delete: operations["deleteApiGatewaysId"];
        options?: never;
        head?: never;
        /**
         * Replace a gateway's credentials
         * @description What is left out is kept. A new key must be for the same account.
         *
         *     Needs the permission `*`.
         */
        patch: operations["patchApiGatewaysId"];
        trace?: never;
    };
    "/api/gateways/{id}/sweep": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Compare the provider's records with the books now
         * @description This also happens daily. It runs in the background, and sets sweptAt when it has finished.
         *
         *     Needs the permission `*`.
         */
        post: operations["postApiGatewaysIdSweep"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/gateways/{id}/mismatches/{reference}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Dismiss a mismatch
         * @description The audit stops reporting the provider's payment with this id.
         *
         *     Needs the permission `*`.
         */
        delete: operations["deleteApiGatewaysIdMismatchesReference"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/gateway-webhooks/{merchantId}/{type}/{tag}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Receive a webhook from Stripe or Mollie
         * @description This is a gateway's webhookUrl. Perennial reads the payment from the provider, whatever the body says.
         *
         *     Needs no credential.
         */
        post: operations["postApiGatewayWebhooksMerchantIdTypeTag"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/features": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List features
         * @description Needs the permission `pull.features`.
         */
        get: operations["getApiFeatures"];
        put?: never;
        /**
         * Create a feature
         * @description Needs the permission `create.feature`.
         */
        post: operations["postApiFeatures"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/features/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one feature
         * @description Needs the permission `pull.features`.
         */
        get: operations["getApiFeaturesId"];
        put?: never;
        post?: never;
        /**
         * Archive one feature
         * @description Nobody is entitled to it any more.
         *
         *     Needs the permission `delete.feature`.
         */
        delete: operations["deleteApiFeaturesId"];
        options?: never;
        head?: never;
        /**
         * Change a feature's name or default
         * @description Needs the permission `update.feature`.
         */
        patch: operations["patchApiFeaturesId"];
        trace?: never;
    };
    "/api/plans": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List plans
         * @description Needs the permission `pull.plans`.
         */
        get: operations["getApiPlans"];
        put?: never;
        /**
         * Create a plan
         * @description Needs the permission `create.plan`.
         */
        post: operations["postApiPlans"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/plans/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one plan
         * @description Needs the permission `pull.plans`.
         */
        get: operations["getApiPlansId"];
        put?: never;
        post?: never;
        /**
         * Archive one plan
         * @description Its subscribers keep it, and nobody new can take it.
         *
         *     Needs the permission `delete.plan`.
         */
        delete: operations["deleteApiPlansId"];
        options?: never;
        head?: never;
        /**
         * Change a plan
         * @description New features reach its subscribers at once. A new name, credits or trial apply to those who join later.
         *
         *     Needs the permission `update.plan`.
         */
        patch: operations["patchApiPlansId"];
        trace?: never;
    };
    "/api/prices": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List prices
         * @description Needs the permission `pull.prices`.
         */
        get: operations["getApiPrices"];
        put?: never;
        /**
         * Create a price
         * @description A price never changes. To charge something else, create another.
         *
         *     Needs the permission `create.price`.
         */
        post: operations["postApiPrices"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/prices/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one price
         * @description Needs the permission `pull.prices`.
         */
        get: operations["getApiPricesId"];
        put?: never;
        post?: never;
        /**
         * Archive one price
         * @description Those who pay it go on paying it, and nobody new can take it.
         *
         *     Needs the permission `delete.price`.
         */
        delete: operations["deleteApiPricesId"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/pricing-tables": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List pricing tables
         * @description Needs the permission `pull.pricing-tables`.
         */
        get: operations["getApiPricingTables"];
        put?: never;
        /**
         * Create a pricing table
         * @description Needs the permission `create.pricing-table`.
         */
        post: operations["postApiPricingTables"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/pricing-tables/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one pricing table
         * @description Needs the permission `pull.pricing-tables`.
         */
        get: operations["getApiPricingTablesId"];
        put?: never;
        post?: never;
        /**
         * Archive one pricing table
         * @description Its free plan is no longer given out.
         *
         *     Needs the permission `delete.pricing-table`.
         */
        delete: operations["deleteApiPricingTablesId"];
        options?: never;
        head?: never;
        /**
         * Change a pricing table
         * @description Needs the permission `update.pricing-table`.
         */
        patch: operations["patchApiPricingTablesId"];
        trace?: never;
    };
    "/api/coupons": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List coupons
         * @description Needs the permission `pull.coupons`.
         */
        get: operations["getApiCoupons"];
        put?: never;
        /**
         * Create a coupon
         * @description Needs the permission `create.coupon`.
         */
        post: operations["postApiCoupons"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/coupons/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one coupon
         * @description Needs the permission `pull.coupons`.
         */
        get: operations["getApiCouponsId"];
        put?: never;
        post?: never;
        /**
         * Archive one coupon
         * @description It can no longer be applied. Where it has been, it stays.
         *
         *     Needs the permission `delete.coupon`.
         */
        delete: operations["deleteApiCouponsId"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/tax-rates": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List tax rates
         * @description Needs the permission `pull.tax-rates`.
         */
        get: operations["getApiTaxRates"];
        put?: never;
        /**
         * Create a tax rate
         * @description Every rate that matches a billing address applies to it.
         *
         *     Needs the permission `create.tax-rate`.
         */
        post: operations["postApiTaxRates"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/tax-rates/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one tax rate
         * @description Needs the permission `pull.tax-rates`.
         */
        get: operations["getApiTaxRatesId"];
        put?: never;
        post?: never;
        /**
         * Archive one tax rate
         * @description It applies to no further invoice. To change a rate, archive it and create another.
         *
         *     Needs the permission `delete.tax-rate`.
         */
        delete: operations["deleteApiTaxRatesId"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/campaigns": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List campaigns
         * @description Needs the permission `pull.campaigns`.
         */
        get: operations["getApiCampaigns"];
        put?: never;
        /**
         * Create a campaign
         * @description Pledges that name no campaign pay into the newest running one that is not auxiliary.
         *
         *     Needs the permission `create.campaign`.
         */
        post: operations["postApiCampaigns"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/campaigns/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one campaign
         * @description Needs the permission `pull.campaigns`.
         */
        get: operations["getApiCampaignsId"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Change a campaign
         * @description Set `endsAt` to close it. What it has received stays with it.
         *
         *     Needs the permission `update.campaign`.
         */
        patch: operations["patchApiCampaignsId"];
        trace?: never;
    };
    "/api/customers": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List customers
         * @description Needs the permission `pull.customers`.
         */
        get: operations["getApiCustomers"];
        put?: never;
        /**
         * Create a customer
         * @description Needs the permission `create.customer`.
         */
        post: operations["postApiCustomers"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/customers/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one customer
         * @description Needs the permission `pull.customers`.
         */
        get: operations["getApiCustomersId"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Change a customer
         * @description Invoices that have been issued keep the details that they were issued with.
         *
         *     Needs the permission `update.customer`.
         */
        patch: operations["patchApiCustomersId"];
        trace?: never;
    };
    "/api/customers/{id}/payment-methods": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a customer's payment methods
         * @description The newest that is not dedicated is the default.
         *
         *     Needs the permission `pull.payment-methods`.
         */
        get: operations["getApiCustomersIdPaymentMethods"];
        put?: never;
        /**
         * Add a payment method
         * @description It becomes the customer's default, and is tried at once on what they owe.
         *
         *     Needs the permission `create.payment-method`.
         */
        post: operations["postApiCustomersIdPaymentMethods"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/customers/{id}/payment-methods/{methodId}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Remove a payment method
         * @description Subscriptions that used it follow the customer's default from then on. It is also detached at its provider, unless another record has its token.
         *
         *     Needs the permission `delete.payment-method`.
         */
        delete: operations["deleteApiCustomersIdPaymentMethodsMethodId"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/customers/{id}/balance-transactions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the movements of a customer's balance
         * @description Oldest first. In each currency they add up to the balance.
         *
         *     Needs the permission `pull.invoices`.
         */
        get: operations["getApiCustomersIdBalanceTransactions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/orders": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List orders
         * @description Needs the permission `pull.orders`.
         */
        get: operations["getApiOrders"];
        put?: never;
        /**
         * Record an order
         * @description A purchase made elsewhere, which that customer's subscriptions can point to. Nothing is billed.
         *
         *     Needs the permission `create.order`.
         */
        post: operations["postApiOrders"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/orders/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one order
         * @description Needs the permission `pull.orders`.
         */
        get: operations["getApiOrdersId"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/portal-links": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a link to a customer's portal
         * @description Whoever opens it before it expires acts as the customer for an hour.
         *
         *     Needs the permission `*`.
         */
        post: operations["postApiPortalLinks"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/payment-links": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a link at which a customer pays an invoice or adds a payment method
         * @description It leads to the gateway's own page. Whoever holds it can use it until it expires.
         *
         *     Needs the permission `create.payment-link`.
         */
        post: operations["postApiPaymentLinks"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/payment-options": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List payment options
         * @description Needs the permission `pull.payment-options`.
         */
        get: operations["getApiPaymentOptions"];
        put?: never;
        /**
         * Create a payment option
         * @description A way to pay that a checkout offers. The checkout API calls it a payment method.
         *
         *     Needs the permission `create.payment-option`.
         */
        post: operations["postApiPaymentOptions"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/payment-options/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one payment option
         * @description Needs the permission `pull.payment-options`.
         */
        get: operations["getApiPaymentOptionsId"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Update a payment option
         * @description Its code and gateway stay. Disabling it stops new purchases, and leaves renewals alone.
         *
         *     Needs the permission `update.payment-option`.
         */
        patch: operations["patchApiPaymentOptionsId"];
        trace?: never;
    };
    "/api/subscriptions/mrr": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read MRR
         * @description The amount is in the merchant's currency, and currencies are never added together. The count covers them all.
         *
         *     Needs the permission `pull.reports`.
         */
        get: operations["getApiSubscriptionsMrr"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/reports/mrr": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List daily MRR snapshots
         * @description One for each day from `from` to `to` since the merchant was created; the last 30 days unless given. Today's is not final.
         *
         *     Needs the permission `pull.reports`.
         */
        get: operations["getApiReportsMrr"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/reports/mrr/movements": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List how each customer's MRR moved on a day
         * @description Needs the permission `pull.reports`.
         */
        get: operations["getApiReportsMrrMovements"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/subscriptions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List subscriptions
         * @description Without `limit` it returns them all. Past 100,000 it refuses, and asks for `limit`.
         *
         *     Needs the permission `pull.subscriptions`.
         */
        get: operations["getApiSubscriptions"];
        put?: never;
        /**
         * Create a subscription
         * @description Answers after the first charge, with 402 if that is declined, and with 409 if the customer already has a subscription.
         *
         *     Needs the permission `create.subscription`.
         */
        post: operations["postApiSubscriptions"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/subscriptions/create-free-subscription": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Put a user on the free plan
         * @description The free plan is the newest in an active pricing table with a price that costs nothing. The customer is found by `userId`, or created.
         *
         *     Needs the permission `create.subscription`.
         */
        post: operations["postApiSubscriptionsCreateFreeSubscription"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/subscriptions/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one subscription
         * @description Needs the permission `pull.subscriptions`.
         */
        get: operations["getApiSubscriptionsId"];
        put?: never;
        post?: never;
        /**
         * End a subscription now and delete it
         * @description Nothing is prorated. Its versions, invoices and payments stay readable.
         *
         *     Needs the permission `delete.subscription`.
         */
        delete: operations["deleteApiSubscriptionsId"];
        options?: never;
        head?: never;
        /**
         * Change a subscription's method, notes or metadata
         * @description Needs the permission `update.subscription`.
         */
        patch: operations["patchApiSubscriptionsId"];
        trace?: never;
    };
    "/api/subscriptions/customer/{customerId}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a customer's subscriptions
         * @description Without `limit` it returns them all. Past 100,000 it refuses, and asks for `limit`.
         *
         *     Needs the permission `pull.subscriptions`.
         */
        get: operations["getApiSubscriptionsCustomerCustomerId"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/subscriptions/{id}/versions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a subscription's versions
         * @description Those of a deleted subscription need `show_deleted` as well.
         *
         *     Needs the permission `pull.subscriptions`.
         */
        get: operations["getApiSubscriptionsIdVersions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/subscriptions/{id}/upcoming-invoice": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * See the next invoice as it stands
         * @description Null if there will be none.
         *
         *     Needs the permission `pull.subscriptions`.
         */
        get: operations["getApiSubscriptionsIdUpcomingInvoice"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/subscriptions/feature-overrides/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Override a subscription's features
         * @description The list replaces the plan's features whole, and makes a new version.
         *
         *     Needs the permission `update.subscription`.
         */
        post: operations["postApiSubscriptionsFeatureOverridesId"];
        /**
         * Go back to the plan's features
         * @description Needs the permission `update.subscription`.
         */
        delete: operations["deleteApiSubscriptionsFeatureOverridesId"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/subscriptions/price-override/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Override a subscription's price
         * @description Takes any price in the same currency. It is prorated now, and keeps the plan and its features.
         *
         *     Needs the permission `update.subscription`.
         */
        post: operations["postApiSubscriptionsPriceOverrideId"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/subscriptions/{id}/change": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Change plan or seats
         * @description A change made now is prorated. A preview has no `subscription`, since it changes nothing.
         *
         *     Needs the permission `update.subscription`.
         */
        post: operations["postApiSubscriptionsIdChange"];
        /**
         * Withdraw a scheduled change
         * @description Needs the permission `update.subscription`.
         */
        delete: operations["deleteApiSubscriptionsIdChange"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/subscriptions/{id}/items": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Add an add-on
         * @description It is charged now for what is left of its period.
         *
         *     Needs the permission `update.subscription`.
         */
        post: operations["postApiSubscriptionsIdItems"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/subscriptions/{id}/coupon": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Apply a coupon
         * @description It counts from the next invoice, and replaces any other.
         *
         *     Needs the permission `update.subscription`.
         */
        post: operations["postApiSubscriptionsIdCoupon"];
        /**
         * Take a coupon off
         * @description Needs the permission `update.subscription`.
         */
        delete: operations["deleteApiSubscriptionsIdCoupon"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/subscriptions/{id}/cancel": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Cancel a subscription
         * @description Needs the permission `update.subscription`.
         */
        post: operations["postApiSubscriptionsIdCancel"];
        /**
         * Revoke a cancellation
         * @description Needs the permission `update.subscription`.
         */
        delete: operations["deleteApiSubscriptionsIdCancel"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/subscriptions/{id}/pause": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Pause access and billing
         * @description Needs the permission `update.subscription`.
         */
        post: operations["postApiSubscriptionsIdPause"];
        /**
         * Unpause
         * @description The renewal moves on by the time spent paused.
         *
         *     Needs the permission `update.subscription`.
         */
        delete: operations["deleteApiSubscriptionsIdPause"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/subscriptions/{id}/items/{itemId}/cancel": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Cancel an add-on
         * @description Cancelled now, its unused time is credited.
         *
         *     Needs the permission `update.subscription`.
         */
        post: operations["postApiSubscriptionsIdItemsItemIdCancel"];
        /**
         * Revoke an add-on's cancellation
         * @description Needs the permission `update.subscription`.
         */
        delete: operations["deleteApiSubscriptionsIdItemsItemIdCancel"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/usage": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Record usage
         * @description The batch is stored before the reply, whole or not at all. An event counts once per key.
         *
         *     Needs the permission `create.usage`.
         */
        post: operations["postApiUsage"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/entitlements/{customerId}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List what a customer may use
         * @description Needs the permission `pull.entitlements`.
         */
        get: operations["getApiEntitlementsCustomerId"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/entitlements/{customerId}/feature/{slug}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Ask whether a customer may use a feature
         * @description Needs the permission `pull.entitlements`.
         */
        get: operations["getApiEntitlementsCustomerIdFeatureSlug"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/invoices": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List invoices
         * @description Needs the permission `pull.invoices`.
         */
        get: operations["getApiInvoices"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/invoices/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one invoice
         * @description Needs the permission `pull.invoices`.
         */
        get: operations["getApiInvoicesId"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/invoices/{id}/pay": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Charge an invoice now, or record money received for it
         * @description Needs the permission `update.invoice`.
         */
        post: operations["postApiInvoicesIdPay"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/invoices/{id}/void": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Void an unpaid invoice
         * @description Needs the permission `update.invoice`.
         */
        post: operations["postApiInvoicesIdVoid"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/credit-notes": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List credit notes
         * @description Needs the permission `pull.credit-notes`.
         */
        get: operations["getApiCreditNotes"];
        put?: never;
        /**
         * Credit an invoice
         * @description The credit first reduces what the invoice owes, and the rest goes to the customer's balance. To send money back, refund the payment.
         *
         *     Needs the permission `create.credit-note`.
         */
        post: operations["postApiCreditNotes"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/credit-notes/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one credit note
         * @description Needs the permission `pull.credit-notes`.
         */
        get: operations["getApiCreditNotesId"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/payments": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List payments
         * @description Needs the permission `pull.payments`.
         */
        get: operations["getApiPayments"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/payments/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one payment
         * @description Needs the permission `pull.payments`.
         */
        get: operations["getApiPaymentsId"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/payments/{id}/cancel": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Abandon a payment that the provider never took up
         * @description It answers 409 if the provider may have taken it. The invoice stays open, and the customer is asked to pay it.
         *
         *     Needs the permission `update.payment`.
         */
        post: operations["postApiPaymentsIdCancel"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/payments/{id}/refresh": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Ask the gateway about a payment now
         * @description Its result, refunds and disputes are booked as if its webhook had come.
         *
         *     Needs the permission `update.payment`.
         */
        post: operations["postApiPaymentsIdRefresh"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/payments/{id}/refund": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Refund a payment
         * @description A credit note is issued when the money has gone back.
         *
         *     Needs the permission `create.refund`.
         */
        post: operations["postApiPaymentsIdRefund"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/refunds": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List refunds
         * @description Needs the permission `pull.refunds`.
         */
        get: operations["getApiRefunds"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/refunds/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one refund
         * @description Needs the permission `pull.refunds`.
         */
        get: operations["getApiRefundsId"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/disputes": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List disputes
         * @description Needs the permission `pull.disputes`.
         */
        get: operations["getApiDisputes"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/disputes/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one dispute
         * @description Needs the permission `pull.disputes`.
         */
        get: operations["getApiDisputesId"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/invoices/{id}/pdf": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read an invoice as PDF
         * @description Needs the permission `pull.invoices`.
         */
        get: operations["getApiInvoicesIdPdf"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/credit-notes/{id}/pdf": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a credit note as PDF
         * @description Needs the permission `pull.credit-notes`.
         */
        get: operations["getApiCreditNotesIdPdf"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/invoices/{id}/html": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read an invoice as HTML
         * @description Needs the permission `pull.invoices`.
         */
        get: operations["getApiInvoicesIdHtml"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/credit-notes/{id}/html": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a credit note as HTML
         * @description Needs the permission `pull.credit-notes`.
         */
        get: operations["getApiCreditNotesIdHtml"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/imports": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Import subscriptions from a CSV file
         * @description Columns: id, email, name, price_id, start_date, paid_until, and optionally quantity, ended_at, gateway and payment_token. Stripe's subscription export is read too, given `prices`. Nobody is charged or emailed, and ids that are already there are skipped. A 400 lists each bad cell by `row` and `column`, and nothing is written. At most 10,000 rows or 10 MB.
         *
         *     Needs the permission `create.import`.
         */
        post: operations["postApiImports"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/exports/customers": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Export customers as CSV
         * @description Oldest first. If more follow, the reply has an X-Next-Cursor header.
         *
         *     Needs the permission `pull.customers`.
         */
        get: operations["getApiExportsCustomers"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/exports/subscriptions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Export subscriptions as CSV
         * @description Oldest first. If more follow, the reply has an X-Next-Cursor header.
         *
         *     Needs the permission `pull.subscriptions`.
         */
        get: operations["getApiExportsSubscriptions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/exports/invoices": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Export invoices as CSV
         * @description Oldest first. If more follow, the reply has an X-Next-Cursor header.
         *
         *     Needs the permission `pull.invoices`.
         */
        get: operations["getApiExportsInvoices"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/events": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List events
         * @description Needs the permission `pull.events`.
         */
        get: operations["getApiEvents"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/events/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one event
         * @description Needs the permission `pull.events`.
         */
        get: operations["getApiEventsId"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/audit": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Check the books against themselves
         * @description Books too large for one request answer with `complete: false` and `ok: false`. Pass `nextCursor` back until it is null; each reply lists what it found itself, and the last gives the verdict on the whole.
         *
         *     Needs the permission `pull.reports`.
         */
        get: operations["getApiAudit"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/audit/gaps": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the document numbers that were skipped
         * @description They were given to invoices and credit notes that a restore then lost.
         *
         *     Needs the permission `pull.reports`.
         */
        get: operations["getApiAuditGaps"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/audit/daily": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read the result of the last daily audit
         * @description It is null until the first has finished.
         *
         *     Needs the permission `pull.reports`.
         */
        get: operations["getApiAuditDaily"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/webhook-endpoints": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List webhook endpoints
         * @description Needs the permission `*`.
         */
        get: operations["getApiWebhookEndpoints"];
        put?: never;
        /**
         * Add a webhook endpoint
         * @description It is sent the events from now on. Its secret is shown only in this reply.
         *
         *     Needs the permission `*`.
         */
        post: operations["postApiWebhookEndpoints"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/webhook-endpoints/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one webhook endpoint
         * @description Needs the permission `*`.
         */
        get: operations["getApiWebhookEndpointsId"];
        put?: never;
        post?: never;
        /**
         * Delete a webhook endpoint
         * @description What it had waiting is skipped. Its deliveries stay in the log.
         *
         *     Needs the permission `*`.
         */
        delete: operations["deleteApiWebhookEndpointsId"];
        options?: never;
        head?: never;
        /**
         * Change, disable or enable a webhook endpoint
         * @description One that is enabled again is sent what it missed.
         *
         *     Needs the permission `*`.
         */
        patch: operations["patchApiWebhookEndpointsId"];
        trace?: never;
    };
    "/api/webhook-endpoints/{id}/rotate-secret": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Give a webhook endpoint a new secret
         * @description For a while each webhook is signed with both, so the receiver can change over without a gap.
         *
         *     Needs the permission `*`.
         */
        post: operations["postApiWebhookEndpointsIdRotateSecret"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/webhook-endpoints/{id}/replay": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Send an endpoint's failed webhooks again
         * @description Takes the oldest 500. While `more` is true, send it again.
         *
         *     Needs the permission `*`.
         */
        post: operations["postApiWebhookEndpointsIdReplay"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/webhook-deliveries": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the webhooks of the last 30 days
         * @description Needs the permission `*`.
         */
        get: operations["getApiWebhookDeliveries"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/webhook-deliveries/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one webhook delivery
         * @description Needs the permission `*`.
         */
        get: operations["getApiWebhookDeliveriesId"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/webhook-deliveries/{id}/replay": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Send a webhook again
         * @description It has the same `webhook-id` and body as before.
         *
         *     Needs the permission `*`.
         */
        post: operations["postApiWebhookDeliveriesIdReplay"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/email-deliveries": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List how a live merchant's emails of the last 30 days went
         * @description Needs the permission `*`.
         */
        get: operations["getApiEmailDeliveries"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/sandbox/emails": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the emails that a sandbox would have sent
         * @description Needs the permission `pull.emails`.
         */
        get: operations["getApiSandboxEmails"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/sandbox/charges": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the charges on the sandbox gateway's own books
         * @description There is one for each idempotency key.
         *
         *     Needs the permission `pull.payments`.
         */
        get: operations["getApiSandboxCharges"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/sandbox/refunds": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the refunds on the sandbox gateway's own books
         * @description There is one for each idempotency key.
         *
         *     Needs the permission `pull.payments`.
         */
        get: operations["getApiSandboxRefunds"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/admin/status": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read the deployment's status
         * @description `ok` is false when something needs a person, and `problems` says what. A page has 500 merchants.
         *
         *     Needs the deployment's ADMIN_TOKEN.
         */
        get: operations["getApiAdminStatus"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/admin/pause": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Pause billing for every merchant
         * @description Without an Idempotency-Key, which it does not need, this works while the database is down.
         *
         *     Needs the deployment's ADMIN_TOKEN.
         */
        post: operations["postApiAdminPause"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/admin/lost-charges": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the charges that a restore has lost
         * @description Each page is of one provider's account. There are none unless billing is paused because of a restore.
         *
         *     Needs the deployment's ADMIN_TOKEN.
         */
        get: operations["getApiAdminLostCharges"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/admin/resume": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Resume billing
         * @description After a restore, each call recovers a page of lost charges. Call it until `resumed` is true.
         *
         *     Needs the deployment's ADMIN_TOKEN.
         */
        post: operations["postApiAdminResume"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/admin/audit": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Check every merchant's books against themselves
         * @description Work that is waiting is not reported. Pass `nextCursor` back until it is null.
         *
         *     Needs the deployment's ADMIN_TOKEN.
         */
        post: operations["postApiAdminAudit"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/admin/encryption": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Name the encryption keys in use
         * @description Needs the deployment's ADMIN_TOKEN.
         */
        get: operations["getApiAdminEncryption"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/admin/reencrypt": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Move stored secrets from the spare encryption key to the current one
         * @description Pass `nextCursor` back until it is null.
         *
         *     Needs the deployment's ADMIN_TOKEN.
         */
        post: operations["postApiAdminReencrypt"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/subscriptions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the customer's subscriptions
         * @description The totals are in the headers X-Total-Count, X-Total-Pages, X-Page, X-Per-Page and Link.
         *
         *     Needs a customer's token.
         */
        get: operations["getV1Subscriptions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/subscriptions/{id}/cancel": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Cancel a subscription
         * @description Access lasts to the end of the period.
         *
         *     Needs a customer's token.
         */
        post: operations["postV1SubscriptionsIdCancel"];
        /**
         * Revoke a cancellation
         * @description A customer can revoke only a cancellation of their own, and only until access ends.
         *
         *     Needs a customer's token.
         */
        delete: operations["deleteV1SubscriptionsIdCancel"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/subscriptions/{id}/items/cancel": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Cancel add-ons
         * @description Each lasts to the end of its own period.
         *
         *     Needs a customer's token.
         */
        post: operations["postV1SubscriptionsIdItemsCancel"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/subscriptions/{id}/items/revoke": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Revoke the cancellation of add-ons
         * @description Needs a customer's token.
         */
        delete: operations["deleteV1SubscriptionsIdItemsRevoke"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/subscriptions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List subscriptions
         * @description Oldest first, whichever API they were made through.
         *
         *     Needs the permission `pull.subscriptions`.
         */
        get: operations["getApiV1Subscriptions"];
        put?: never;
        /**
         * Create a subscription
         * @description It belongs to a new guest, and waits for 30 days to be paid.
         *
         *     Needs the permission `create.subscription`.
         */
        post: operations["postApiV1Subscriptions"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/public-api/v1/subscriptions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Create a subscription from a browser
         * @description It belongs to a new guest, and waits for 30 days to be paid.
         *
         *     Takes a publishable key, or none for the deployment's default merchant.
         */
        post: operations["postPublicApiV1Subscriptions"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/subscriptions/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a subscription
         * @description Needs the permission `pull.subscriptions`.
         */
        get: operations["getApiV1SubscriptionsId"];
        put?: never;
        post?: never;
        /**
         * Delete a subscription
         * @description Its billing ends now, and nothing is prorated.
         *
         *     Needs the permission `delete.subscription`.
         */
        delete: operations["deleteApiV1SubscriptionsId"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/subscriptions/{id}/payments/{paymentId}/cancel": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Cancel a recurring subscription's payment
         * @description Nothing more is charged, and time that has been paid for is kept.
         *
         *     Needs the permission `update.subscription`.
         */
        delete: operations["deleteApiV1SubscriptionsIdPaymentsPaymentIdCancel"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/subscriptions/{id}/payments/{paymentId}/complete": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Complete a subscription's payment
         * @description Records that the purchase's money has come offline. A payment page that is open is expired first.
         *
         *     Needs the permission `update.subscription`.
         */
        put: operations["putApiV1SubscriptionsIdPaymentsPaymentIdComplete"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/public-api/v1/subscriptions/{token_value}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a purchase by its token
         * @description Needs no credential.
         */
        get: operations["getPublicApiV1SubscriptionsTokenValue"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/public-api/v1/subscriptions/{token_value}/pay": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Send the buyer to pay
         * @description Redirects to the gateway's page, which is reused while it is open, or to an offline method's instructions.
         *
         *     Needs no credential.
         */
        get: operations["getPublicApiV1SubscriptionsTokenValuePay"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/payment-methods": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the payment methods
         * @description These are the merchant API's payment options, in order of position.
         *
         *     Needs the permission `pull.payment-options`.
         */
        get: operations["getApiV1PaymentMethods"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/payment-methods/{code}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one payment method
         * @description Needs the permission `pull.payment-options`.
         */
        get: operations["getApiV1PaymentMethodsCode"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/public-api/v1/payment-methods": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the enabled payment methods
         * @description These are the merchant API's payment options, in order of position.
         *
         *     Takes a publishable key, or none for the deployment's default merchant.
         */
        get: operations["getPublicApiV1PaymentMethods"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/public-api/v1/payment-methods/{code}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one enabled payment method
         * @description Takes a publishable key, or none for the deployment's default merchant.
         */
        get: operations["getPublicApiV1PaymentMethodsCode"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/ecommerce/subscriptions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List subscriptions
         * @description `user_id` defaults to the customer that the token names, if any. `view_deleted` needs `show_deleted`.
         *
         *     Needs the permission `pull.subscriptions`.
         */
        get: operations["getEcommerceSubscriptions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/ecommerce/failed-subscriptions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List failed subscriptions
         * @description Those cancelled within the window, or inactive with `paid_until` within it. It defaults to the last month.
         *
         *     Needs the permission `pull.failed-subscriptions`.
         */
        get: operations["getEcommerceFailedSubscriptions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/ecommerce/failed-billing": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List failed billing
         * @description Those whose latest payment failed within the window, which defaults to the last 14 days. `csv` downloads every one.
         *
         *     Needs the permission `list.failed-billing`.
         */
        get: operations["getEcommerceFailedBilling"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/ecommerce/subscription": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Create a subscription
         * @description Nothing is charged, and the first renewal is at `paid_until`.
         *
         *     Needs the permission `create.subscription`.
         */
        put: operations["putEcommerceSubscription"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/ecommerce/subscription/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * End a subscription now and delete it
         * @description It can still be listed with `view_deleted`.
         *
         *     Needs the permission `delete.subscription`.
         */
        delete: operations["deleteEcommerceSubscriptionId"];
        options?: never;
        head?: never;
        /**
         * Update a subscription
         * @description Nothing is charged, and new terms apply from the next renewal. A new note has at most 255 characters.
         *
         *     Needs the permission `update.subscription`.
         */
        patch: operations["patchEcommerceSubscriptionId"];
        trace?: never;
    };
    "/ecommerce/subscription-renew/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Renew a subscription now
         * @description Charges the unpaid cycle if there is one, a new one if it has ended, or else the next. A decline is 402.
         *
         *     Needs the permission `renew.subscription`.
         */
        post: operations["postEcommerceSubscriptionRenewId"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/subscriptions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List subscriptions
         * @description Those in US dollars that renew monthly or yearly and have not ended, in order of id.
         *
         *     Needs the permission `pull.subscriptions`.
         */
        get: operations["getSubscriptions"];
        put?: never;
        /**
         * Make a pledge
         * @description The first charge is at `renews`, or now. If a charge made now is declined, the answer is 402.
         *
         *     Needs the permission `create.subscription`, or the customer's own token.
         */
        post: operations["postSubscriptions"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/users/{username}/subscriptions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a user's subscriptions
         * @description Needs the permission `pull.subscriptions`, or the customer's own token.
         */
        get: operations["getUsersUsernameSubscriptions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/subscriptions/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read one subscription
         * @description Needs the permission `pull.subscriptions`, or the customer's own token.
         */
        get: operations["getSubscriptionsId"];
        /**
         * Change a subscription
         * @description What is left out stays as it is. A new amount or period is billed from the next renewal. A user may set `amount`, `period` and `renews` only on a pledge.
         *
         *     Needs the permission `update.subscription`, or the customer's own token.
         */
        put: operations["putSubscriptionsId"];
        post?: never;
        /**
         * Cancel a subscription
         * @description It ends now, unless its user cancels one that is not a pledge: that runs to the end of its period.
         *
         *     Needs the permission `delete.subscription`, or the customer's own token.
         */
        delete: operations["deleteSubscriptionsId"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
}
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
        Merchant: {
            id: string;
            name: string;
            /** @enum {string} */
            mode: "live" | "sandbox";
            currency: string;
            /**
             * Format: date-time
             * @description The time on the merchant's clock
             */
            now: string;
            /** @description Days after the first failure on which a payment is retried */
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
            allowedOrigins: string[];
            emailFrom: string | null;
            jwks: {
                /** Format: uri */
                url: string;
                issuer: string;
                audience: string;
            } | null;
            /** Format: date-time */
            createdAt: string;
        };
        Error: {
            /** @description What went wrong, in a sentence */
            error: string;
            code: string;
            /** @description Says which condition is meant when the code is `wrong_state` */
            reason?: string;
            details?: ({
                field: string;
                message: string;
            } & {
                [key: string]: unknown;
            })[];
            /** @description The one that stands in the way, or whose payment was declined */
            subscription?: {
                id: string;
            };
            requestId: string;
        };
        Key: {
            id: string;
            name: string;
            /** @enum {string} */
            type: "secret" | "publishable";
            /** @description The key's last four characters */
            hint: string;
            permissions: string[];
            revokedAt: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        Gateway: {
            id: string;
            /** @enum {string} */
            type: "stripe" | "mollie";
            /**
             * @description That of the key
             * @enum {string}
             */
            mode: "test" | "live";
            /** @description The provider's id for the account, if the key may read it */
            account: string | null;
            /** @description The key's last four characters */
            hint: string;
            /** @description Where the provider sends its webhooks */
            webhookUrl: string;
            /** @description False if the key may not make Stripe's webhook endpoint, until you give a webhookSecret */
            webhooksReady: boolean;
            apiBase: string | null;
            /** @description Null if the provider could not be reached to try the key */
            verifiedAt: string | null;
            /** @description When the last complete sweep of the provider's records began, by the real clock */
            sweptAt: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        Feature: {
            id: string;
            slug: string;
            displayName: string;
            /** @enum {string} */
            featureType: "boolean" | "number" | "string";
            featureValue: string | null;
            archivedAt: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        Plan: {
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
            /** Format: date-time */
            createdAt: string;
        };
        Price: {
            id: string;
            planId: string;
            currency: string;
            taxInclusive: boolean;
            pricingData: components["schemas"]["PricingData"];
            archivedAt: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        PricingData: {
            components: ({
                /** @enum {string} */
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
            } & {
                [key: string]: unknown;
            })[];
        };
        PricingTable: {
            id: string;
            name: string;
            planIds: string[];
            active: boolean;
            archivedAt: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        Coupon: {
            id: string;
            code: string;
            percentOff: number | null;
            amountOffCents: number | null;
            currency: string | null;
            /** @enum {string} */
            duration: "once" | "repeating" | "forever";
            periods: number | null;
            maxRedemptions: number | null;
            redemptions: number;
            expiresAt: string | null;
            archivedAt: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        TaxRate: {
            id: string;
            name: string;
            country: string;
            region: string | null;
            percent: number;
            archivedAt: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        Campaign: {
            id: string;
            title: string;
            description: string | null;
            currency: string;
            goalCents: number | null;
            /** @description Payments received, less refunds and chargebacks */
            raisedCents: number;
            auxiliary: boolean;
            startsAt: string | null;
            endsAt: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        Customer: {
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
                [key: string]: unknown;
            };
            /** @description Credit in minor units, by currency */
            balances: {
                [key: string]: number;
            };
            /** @description Too small for a provider to take, and owed on the next invoice. In minor units, by currency */
            carriedForward: {
                [key: string]: number;
            };
            /** Format: date-time */
            createdAt: string;
        };
        PaymentMethod: {
            id: string;
            customerId: string;
            /** @enum {string} */
            gateway: "sandbox" | "offline" | "stripe" | "mollie";
            label: string | null;
            /** @description Null if the gateway has not said */
            type: ("card" | "bank_debit" | "other") | null;
            /** @description For a card, the start of the month after its last */
            expiresAt: string | null;
            /** @description Not charged automatically, after a hard decline, a dispute or the end of its mandate */
            blocked: boolean;
            billingCountry: string | null;
            billingRegion: string | null;
            /** @description Imported for certain subscriptions only, and never the default */
            dedicated: boolean;
            removedAt: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        BalanceTransaction: {
            id: string;
            customerId: string;
            currency: string;
            /** @description Negative when the balance was drawn on */
            amountCents: number;
            endingBalanceCents: number;
            /** @enum {string} */
            reason: "opening" | "credit_note" | "invoice" | "invoice_voided" | "overpayment" | "refund_failed" | "verification";
            invoiceId: string | null;
            creditNoteId: string | null;
            paymentId: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        Order: {
            id: string;
            customerId: string;
            reference: string;
            /** Format: date-time */
            createdAt: string;
        };
        PortalLink: {
            url: string;
            customerId: string;
            /**
             * Format: date-time
             * @description By the real clock, also in a sandbox
             */
            expiresAt: string;
        };
        PaymentLink: {
            url: string;
            customerId: string;
            invoiceId: string | null;
            subscriptionId: string | null;
            gateway: string;
            returnUrl: string | null;
            /**
             * Format: date-time
             * @description By the real clock, also in a sandbox
             */
            expiresAt: string;
        };
        PaymentOption: {
            id: string;
            code: string;
            /** @enum {string} */
            gateway: "sandbox" | "offline" | "stripe" | "mollie";
            name: string;
            description: string | null;
            instructions: string | null;
            position: number;
            supportsRecurring: boolean;
            minAmount: number | null;
            maxAmount: number | null;
            enabled: boolean;
            /** Format: date-time */
            createdAt: string;
            /** Format: date-time */
            updatedAt: string;
        };
        Subscription: {
            id: string;
            customerId: string;
            versionNumber: number;
            planId: string | null;
            /** @description Null when the subscription has a custom price */
            effectivePriceId: string | null;
            quantity: number;
            currency: string;
            couponCode: string | null;
            fixedTaxCents: number | null;
            /** @description Whether it is a pledge, whose amount the customer may change */
            ownAmount: boolean;
            revision: number;
            /** @enum {string} */
            status: "pending" | "trialing" | "active" | "past_due" | "paused" | "ended";
            /** Format: date-time */
            startTimestamp: string;
            endTimestamp: string | null;
            endReason: ("canceled" | "completed" | "unpaid" | "declined" | "abandoned") | null;
            /** Format: date-time */
            currentPeriodStart: string;
            /**
             * Format: date-time
             * @description The next renewal
             */
            currentPeriodEnd: string;
            paidUntil: string | null;
            cancelAt: string | null;
            /** @description When the cancellation was asked for */
            canceledAt: string | null;
            trialEnd: string | null;
            pausedAt: string | null;
            pausedUntil: string | null;
            scheduledChange: {
                /** Format: date-time */
                at: string;
                planId: string | null;
                priceId: string | null;
                quantity: number;
            } | null;
            items: {
                id: string;
                /** @enum {string} */
                type: "base" | "add_on";
                name: string;
                planId: string | null;
                priceId: string | null;
                quantity: number;
                taxInclusive: boolean;
                pricingData: components["schemas"]["PricingData"];
                cancelAt: string | null;
            }[];
            /** @description Null when it follows the customer's default */
            paymentMethodId: string | null;
            notifyOnRenewal: boolean;
            lastNotified: string | null;
            brand: string | null;
            note: string | null;
            orderId: string | null;
            campaignId: string | null;
            importId: string | null;
            metadata: {
                [key: string]: unknown;
            };
            /** Format: date-time */
            createdAt: string;
            /** Format: date-time */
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
                pricingData: components["schemas"]["PricingData"];
            } | null;
            subscriptionFeatures?: components["schemas"]["SubscriptionFeature"][];
        };
        SubscriptionFeature: {
            id: string;
            featureId: string;
            featureValue: string | null;
            /** @enum {string} */
            source: "plan" | "override" | "add_on";
            feature: {
                id: string;
                slug: string;
                displayName: string;
                /** @enum {string} */
                featureType: "boolean" | "number" | "string";
            };
        };
        Version: {
            versionNumber: number;
            planId: string | null;
            /** @description Null when the subscription has a custom price */
            effectivePriceId: string | null;
            quantity: number;
            currency: string;
            couponCode: string | null;
            fixedTaxCents: number | null;
            /** @description Whether it is a pledge, whose amount the customer may change */
            ownAmount: boolean;
            items: {
                id: string;
                /** @enum {string} */
                type: "base" | "add_on";
                name: string;
                planId: string | null;
                priceId: string | null;
                quantity: number;
                taxInclusive: boolean;
                pricingData: components["schemas"]["PricingData"];
            }[];
            subscriptionFeatures: components["schemas"]["SubscriptionFeature"][];
            reason: string;
            createdBy: {
                /** @enum {string} */
                type: "key" | "staff" | "customer" | "system";
                name: string | null;
            };
            /** Format: date-time */
            createdAt: string;
        };
        Invoice: {
            /** @description Null in a preview */
            id: string | null;
            /** @description Null in a preview */
            number: number | null;
            subscriptionId: string;
            customerId: string;
            currency: string;
            /** Format: date-time */
            issuedAt: string;
            lines: {
                /** @description Null on a line that was issued before lines had kinds, as are its other details */
                kind: ("recurring" | "one_time" | "proration" | "unused_time" | "usage" | "usage_correction" | "credit") | null;
                description: string;
                /** @description Seats or packs, or the units of a meter that were used */
                quantity: number | null;
                /** @description The units of those that allowances covered */
                includedQuantity: number | null;
                /** @description For a whole period. Null unless every unit has the same price */
                unitAmountCents: number | null;
                itemId: string | null;
                priceId: string | null;
                meter: string | null;
                taxRates: {
                    name: string;
                    percent: number;
                    included: boolean;
                }[];
                amountCents: number;
                discountCents: number;
                /** Format: date-time */
                periodStart: string;
                /** Format: date-time */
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
            /** @description The part of taxCents that the lines already hold */
            taxIncludedCents: number;
            /** @description subtotalCents - discountCents + taxCents - taxIncludedCents */
            totalCents: number;
            /** @enum {string} */
            status: "open" | "paid" | "void" | "uncollectible";
            /** @enum {string} */
            reason: "start" | "renewal" | "advance" | "change" | "usage";
            /** Format: date-time */
            dueAt: string;
            paidAt: string | null;
            /** @description Left over by earlier invoices, and owed on top of the total */
            carriedInCents: number;
            /** @description Left over for the next invoice, because the provider could not take it */
            carriedOutCents: number;
            balanceAppliedCents: number;
            creditedCents: number;
            /** @description What is still owed */
            amountDueCents: number;
        };
        CreditNote: {
            /** @description Null in a preview */
            id: string | null;
            /** @description Null in a preview */
            number: number | null;
            subscriptionId: string;
            customerId: string;
            currency: string;
            /** Format: date-time */
            issuedAt: string;
            lines: {
                /** @description Null on a line that was issued before lines had kinds, as are its other details */
                kind: ("recurring" | "one_time" | "proration" | "unused_time" | "usage" | "usage_correction" | "credit") | null;
                description: string;
                /** @description Seats or packs, or the units of a meter that were used */
                quantity: number | null;
                /** @description The units of those that allowances covered */
                includedQuantity: number | null;
                /** @description For a whole period. Null unless every unit has the same price */
                unitAmountCents: number | null;
                itemId: string | null;
                priceId: string | null;
                meter: string | null;
                taxRates: {
                    name: string;
                    percent: number;
                    included: boolean;
                }[];
                amountCents: number;
                discountCents: number;
                /** Format: date-time */
                periodStart: string;
                /** Format: date-time */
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
            /** @description The part of taxCents that the lines already hold */
            taxIncludedCents: number;
            /** @description subtotalCents - discountCents + taxCents - taxIncludedCents */
            totalCents: number;
            invoiceId: string;
            /** @enum {string} */
            reason: "proration" | "usage" | "refund" | "adjustment";
            /** @description Taken off what the invoice still owed */
            appliedCents: number;
            /** @description Added to the customer's balance */
            balanceCents: number;
            refundedCents: number;
        };
        Entitlement: {
            feature: {
                slug: string;
                value: string | null;
            };
            entitled: boolean;
            source: ("plan" | "override" | "add_on" | "credits") | null;
            /** @description Credits left this period */
            remaining?: number;
        };
        Payment: {
            id: string;
            subscriptionId: string;
            customerId: string;
            invoiceId: string | null;
            /** @enum {string} */
            gateway: "sandbox" | "offline" | "stripe" | "mollie";
            amountCents: number;
            currency: string;
            /** @enum {string} */
            status: "new" | "pending" | "unknown" | "processing" | "open" | "closing" | "succeeded" | "failed" | "canceled";
            /** @description The gateway's id for it */
            reference: string | null;
            /** @description Why it failed or is delayed */
            message: string | null;
            /** Format: date-time */
            createdAt: string;
            /** Format: date-time */
            updatedAt: string;
            paymentMethodId: string | null;
            failureCode: string | null;
            /** @description Refunds made or under way */
            refundedCents: number;
            chargedBackCents: number;
            campaignId: string | null;
        };
        Refund: {
            id: string;
            subscriptionId: string;
            customerId: string;
            invoiceId: string | null;
            /** @enum {string} */
            gateway: "sandbox" | "offline" | "stripe" | "mollie";
            amountCents: number;
            currency: string;
            /** @enum {string} */
            status: "new" | "pending" | "unknown" | "processing" | "open" | "closing" | "succeeded" | "failed" | "canceled";
            /** @description The gateway's id for it */
            reference: string | null;
            /** @description Why it failed or is delayed */
            message: string | null;
            /** Format: date-time */
            createdAt: string;
            /** Format: date-time */
            updatedAt: string;
            paymentId: string;
            reason: string | null;
            /** @description Made at the provider, and not through Perennial */
            external: boolean;
        };
        Dispute: {
            id: string;
            paymentId: string;
            invoiceId: string | null;
            subscriptionId: string;
            customerId: string;
            /** @enum {string} */
            gateway: "sandbox" | "offline" | "stripe" | "mollie";
            /** @description The gateway's id for it */
            reference: string | null;
            /**
             * @description A return is a debit that the customer's bank could not pay after all
             * @enum {string}
             */
            type: "dispute" | "return";
            /** @description The provider's or the bank's code, such as fraudulent or AM04 */
            reason: string;
            /** @enum {string} */
            status: "inquiry" | "open" | "won" | "lost" | "closed" | "prevented";
            amountCents: number;
            currency: string;
            /** @description When the money was taken back */
            withdrawnAt: string | null;
            /** @description When it was given to you again */
            reinstatedAt: string | null;
            /** Format: date-time */
            createdAt: string;
            /** Format: date-time */
            updatedAt: string;
        };
        Event: {
            id: string;
            /** @enum {string} */
            type: "subscription.created" | "subscription.updated" | "subscription.renewal_upcoming" | "subscription.trial_ending" | "subscription.ended" | "invoice.issued" | "invoice.paid" | "invoice.payment_requested" | "invoice.payment_reminder" | "invoice.overdue" | "invoice.voided" | "invoice.uncollectible" | "credit_note.issued" | "payment.failed" | "payment.rejected" | "payment.stalled" | "payment.refunded" | "payment.refund_failed" | "payment.charged_back" | "dispute.created" | "dispute.updated" | "payment_method.expiring";
            /** Format: date-time */
            timestamp: string;
            data: {
                subscriptionId: string;
                customerId: string;
                /** @description Orders the events of one subscription */
                revision: number;
                versionNumber: number;
                /**
                 * @description The subscription's, after this revision
                 * @enum {string}
                 */
                status: "pending" | "trialing" | "active" | "past_due" | "paused" | "ended";
                invoiceId?: string;
                paymentId?: string;
                refundId?: string;
                disputeId?: string;
                paymentMethodId?: string;
                creditNoteId?: string;
                amountCents?: number;
                currency?: string;
                reason?: string;
                /** Format: date-time */
                renewsAt?: string;
                /** Format: date-time */
                dueAt?: string;
                /** Format: date-time */
                expiresAt?: string;
            };
        };
        Violation: {
            /** @enum {string} */
            check: "one_invoice_per_period" | "gapless_numbers" | "totals" | "invoice_reconciles" | "payment_reconciles" | "balance_reconciles" | "credit_is_funded" | "gateway_reconciles" | "mrr" | "counts" | "overdue" | "set_aside" | "stuck_payment";
            record: string;
            message: string;
        };
        WebhookEndpoint: {
            id: string;
            url: string;
            /** @description Null for all of them */
            types: ("subscription.created" | "subscription.updated" | "subscription.renewal_upcoming" | "subscription.trial_ending" | "subscription.ended" | "invoice.issued" | "invoice.paid" | "invoice.payment_requested" | "invoice.payment_reminder" | "invoice.overdue" | "invoice.voided" | "invoice.uncollectible" | "credit_note.issued" | "payment.failed" | "payment.rejected" | "payment.stalled" | "payment.refunded" | "payment.refund_failed" | "payment.charged_back" | "dispute.created" | "dispute.updated" | "payment_method.expiring")[] | null;
            description: string | null;
            enabled: boolean;
            disabledReason: ("requested" | "gone" | "failing") | null;
            /** @description The first failure since the last success */
            failingSince: string | null;
            /** Format: date-time */
            createdAt: string;
        };
        WebhookDelivery: {
            id: string;
            eventId: string;
            /** @enum {string} */
            eventType: "subscription.created" | "subscription.updated" | "subscription.renewal_upcoming" | "subscription.trial_ending" | "subscription.ended" | "invoice.issued" | "invoice.paid" | "invoice.payment_requested" | "invoice.payment_reminder" | "invoice.overdue" | "invoice.voided" | "invoice.uncollectible" | "credit_note.issued" | "payment.failed" | "payment.rejected" | "payment.stalled" | "payment.refunded" | "payment.refund_failed" | "payment.charged_back" | "dispute.created" | "dispute.updated" | "payment_method.expiring";
            /** @enum {string} */
            status: "pending" | "succeeded" | "failed" | "skipped";
            attempts: number;
            /** @description Why the last attempt failed, or why it was skipped */
            error: string | null;
            lastAttemptAt: string | null;
            nextAttemptAt: string | null;
            deliveredAt: string | null;
            /**
             * Format: date-time
             * @description By the real clock, as are its other times
             */
            createdAt: string;
            endpointId: string;
            responseStatus: number | null;
        };
        EmailDelivery: {
            id: string;
            eventId: string;
            /** @enum {string} */
            eventType: "subscription.created" | "subscription.updated" | "subscription.renewal_upcoming" | "subscription.trial_ending" | "subscription.ended" | "invoice.issued" | "invoice.paid" | "invoice.payment_requested" | "invoice.payment_reminder" | "invoice.overdue" | "invoice.voided" | "invoice.uncollectible" | "credit_note.issued" | "payment.failed" | "payment.rejected" | "payment.stalled" | "payment.refunded" | "payment.refund_failed" | "payment.charged_back" | "dispute.created" | "dispute.updated" | "payment_method.expiring";
            /** @enum {string} */
            status: "pending" | "succeeded" | "failed" | "skipped";
            attempts: number;
            /** @description Why the last attempt failed, or why it was skipped */
            error: string | null;
            lastAttemptAt: string | null;
            nextAttemptAt: string | null;
            deliveredAt: string | null;
            /**
             * Format: date-time
             * @description By the real clock, as are its other times
             */
            createdAt: string;
        };
        SandboxEmail: {
            id: string;
            /** @enum {string} */
            type: "renewal_upcoming" | "trial_ending" | "receipt" | "payment_failed" | "payment_requested" | "payment_reminder" | "card_expiring" | "subscription_ended";
            to: string;
            subject: string;
            text: string;
            html: string;
            /** Format: date-time */
            createdAt: string;
        };
        SandboxTransfer: {
            id: string;
            amountCents: number;
            currency: string;
            /** @description succeeded, failed or processing */
            status: string;
            /** Format: date-time */
            createdAt: string;
        };
        Pause: {
            /** @enum {string} */
            reason: "requested" | "restoring" | "restored" | "rewound";
            /** Format: date-time */
            since: string;
            message: string;
        };
        SelfServiceSubscription: {
            id: string;
            /** @enum {string} */
            status: "active" | "terminated" | "pending" | "trialing" | "past_due" | "paused";
            service: string | null;
            type: string | null;
            /** Format: date-time */
            started_at: string;
            /** @description The end of access once cancelled, and null after that */
            renews_at: string | null;
            /** @description The subscription's metadata */
            meta: {
                [key: string]: unknown;
            };
            /** @description The base item, then the add-ons */
            items: components["schemas"]["SelfServiceItem"][];
        };
        SelfServiceItem: {
            id: string;
            name: string;
            cancellation_date: string | null;
            quantity: number;
            /** @constant */
            type: "product";
            /** @enum {string} */
            status: "active" | "terminated";
        };
        SelfServiceError: {
            /** Format: date-time */
            timestamp: string;
            path: string;
            request_id: string;
            message: string;
        };
        SelfServiceCancellation: {
            id: string;
            /** @description When the cancellation was asked for */
            cancellation_date: string | null;
            /**
             * Format: date-time
             * @description The end of access, once cancelled
             */
            next_renewal_date: string;
            /** @description The add-ons */
            items: components["schemas"]["SelfServiceItem"][];
            /** @enum {string} */
            status: "active" | "terminated" | "pending" | "trialing" | "past_due" | "paused";
        };
        CheckoutSubscription: {
            id: number;
            /** @description In hundredths, whatever the currency */
            amount: number;
            currency_code: string;
            interval: string | null;
            start_date: string | null;
            /** @enum {string} */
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
            /** @enum {string} */
            state: "new" | "cancelled" | "fulfilled";
            /** Format: date-time */
            created_at: string;
            /** Format: date-time */
            updated_at: string;
            payments: {
                id: number;
                amount: number;
                currency_code: string;
                /** @enum {string} */
                state: "new" | "processing" | "completed" | "failed" | "cancelled" | "refunded";
                /** @description Null for a subscription that was made through another API */
                method: components["schemas"]["CheckoutMethod"] | null;
                /** Format: date-time */
                created_at: string;
                /** Format: date-time */
                updated_at: string;
            }[];
            /** @enum {string} */
            purchase_state: "new" | "payment_selected" | "completed";
            /** @enum {string} */
            payment_state: "new" | "processing" | "completed" | "failed" | "cancelled" | "refunded";
            token_value: string | null;
            /** @description Null for a subscription that was made through another API */
            method: components["schemas"]["CheckoutMethod"] | null;
            metadata: {
                [key: string]: unknown;
            };
        };
        CheckoutMethod: {
            id: number;
            code: string;
            position: number;
            /** Format: date-time */
            created_at: string;
            /** Format: date-time */
            updated_at: string;
            enabled: boolean;
            translations: {
                en: {
                    /** @constant */
                    locale: "en";
                    translatable: null;
                    id: number;
                    name: string;
                    description: string | null;
                    instructions: string | null;
                };
            };
            /** @description Left out under /public-api. It never holds a gateway's secret */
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
        };
        CheckoutError: {
            /** @description The HTTP status */
            code: number;
            message: string;
            errors?: {
                /** @description About the body as a whole */
                errors?: string[];
                children: {
                    [key: string]: {
                        errors: string[];
                    };
                };
            };
        };
        BackOfficeList: {
            data: components["schemas"]["BackOfficeSubscription"][];
            included: {
                type: string;
                id: string;
                attributes: never[];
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
        };
        BackOfficeSubscription: {
            /** @constant */
            type: "subscription";
            id: string;
            attributes: {
                brand: string | null;
                /** @enum {string} */
                type: "subscription" | "payment plan";
                /** @description Trialing or active, with no cancellation */
                is_active: boolean;
                /** @description In UTC, as 2027-01-31 09:30:00 */
                start_date: string | null;
                /** @description In UTC, as 2027-01-31 09:30:00 */
                paid_until: string | null;
                /** @description In UTC, as 2027-01-31 09:30:00 */
                canceled_on: string | null;
                note: string | null;
                /** @description For one cycle, in major units, without tax */
                total_price: number;
                tax: number;
                currency: string;
                interval_type: ("year" | "month" | "day") | null;
                interval_count: number | null;
                total_cycles_due: number | null;
                total_cycles_paid: number;
                /** @description In UTC, as 2027-01-31 09:30:00 */
                deleted_at: string | null;
                /** @description In UTC, as 2027-01-31 09:30:00 */
                created_at: string | null;
                /** @description In UTC, as 2027-01-31 09:30:00 */
                updated_at: string | null;
            };
            /** @description Those that it has of product, user, order, paymentMethod and failedPayment */
            relationships: {
                [key: string]: {
                    data: {
                        type: string;
                        id: string;
                    };
                };
            };
        };
        BackOfficeErrors: {
            errors: {
                title: string;
                /** @description The dotted path of a bad field, or a parameter's name */
                source?: string;
                detail: string;
            }[];
        };
        BackOfficeDocument: {
            data: components["schemas"]["BackOfficeSubscription"];
            included: {
                type: string;
                id: string;
                attributes: never[];
            }[];
        };
        Pledges: {
            /** @constant */
            code: 200;
            msg: string;
            subscriptions: components["schemas"]["Pledge"][];
        };
        Pledge: {
            id: number;
            amount: number;
            /** @enum {string} */
            period: "monthly" | "yearly";
            /** Format: date-time */
            renews: string;
            notify_on_renewal: boolean;
            last_notified: string | null;
            funding_id: number | null;
            funding_source: ("sandbox" | "offline" | "stripe" | "mollie") | null;
            user_id: number;
            campaign: number;
        };
        PledgeError: {
            code: number;
            msg: string;
            errors: {
                /** @enum {string} */
                code: "ERROR_ACCESS_DENIED" | "ERROR_ACT_OF_GOD" | "ERROR_BAD_REQUEST_FORMAT" | "ERROR_CONFLICT" | "ERROR_INVALID_FORMAT" | "ERROR_INVALID_VALUE" | "ERROR_MISSING_PARAM" | "ERROR_NOT_FOUND" | "ERROR_PAYMENT_DECLINED" | "ERROR_TOO_LONG" | "ERROR_TOO_SHORT" | "ERROR_WRONG_OWNER";
                field?: string;
            }[];
        };
    };
    responses: never;
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}
export type Merchant = components['schemas']['Merchant'];
export type Error = components['schemas']['Error'];
export type Key = components['schemas']['Key'];
export type Gateway = components['schemas']['Gateway'];
export type Feature = components['schemas']['Feature'];
export type Plan = components['schemas']['Plan'];
export type Price = components['schemas']['Price'];
export type PricingData = components['schemas']['PricingData'];
export type PricingTable = components['schemas']['PricingTable'];
export type Coupon = components['schemas']['Coupon'];
export type TaxRate = components['schemas']['TaxRate'];
export type Campaign = components['schemas']['Campaign'];
export type Customer = components['schemas']['Customer'];
export type PaymentMethod = components['schemas']['PaymentMethod'];
export type BalanceTransaction = components['schemas']['BalanceTransaction'];
export type Order = components['schemas']['Order'];
export type PortalLink = components['schemas']['PortalLink'];
export type PaymentLink = components['schemas']['PaymentLink'];
export type PaymentOption = components['schemas']['PaymentOption'];
export type Subscription = components['schemas']['Subscription'];
export type SubscriptionFeature = components['schemas']['SubscriptionFeature'];
export type Version = components['schemas']['Version'];
export type Invoice = components['schemas']['Invoice'];
export type CreditNote = components['schemas']['CreditNote'];
export type Entitlement = components['schemas']['Entitlement'];
export type Payment = components['schemas']['Payment'];
export type Refund = components['schemas']['Refund'];
export type Dispute = components['schemas']['Dispute'];
export type Event = components['schemas']['Event'];
export type Violation = components['schemas']['Violation'];
export type WebhookEndpoint = components['schemas']['WebhookEndpoint'];
export type WebhookDelivery = components['schemas']['WebhookDelivery'];
export type EmailDelivery = components['schemas']['EmailDelivery'];
export type SandboxEmail = components['schemas']['SandboxEmail'];
export type SandboxTransfer = components['schemas']['SandboxTransfer'];
export type Pause = components['schemas']['Pause'];
export type SelfServiceSubscription = components['schemas']['SelfServiceSubscription'];
export type SelfServiceItem = components['schemas']['SelfServiceItem'];
export type SelfServiceError = components['schemas']['SelfServiceError'];
export type SelfServiceCancellation = components['schemas']['SelfServiceCancellation'];
export type CheckoutSubscription = components['schemas']['CheckoutSubscription'];
export type CheckoutMethod = components['schemas']['CheckoutMethod'];
export type CheckoutError = components['schemas']['CheckoutError'];
export type BackOfficeList = components['schemas']['BackOfficeList'];
export type BackOfficeSubscription = components['schemas']['BackOfficeSubscription'];
export type BackOfficeErrors = components['schemas']['BackOfficeErrors'];
export type BackOfficeDocument = components['schemas']['BackOfficeDocument'];
export type Pledges = components['schemas']['Pledges'];
export type Pledge = components['schemas']['Pledge'];
export type PledgeError = components['schemas']['PledgeError'];
export type $defs = Record<string, never>;
export interface operations {
    postApiMerchants: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    name: string;
                    /** @enum {string} */
                    mode: "live" | "sandbox";
                    /** @default USD */
                    currency?: string;
                    /** @description Freezes a sandbox's clock at this time */
                    now?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        merchant: components["schemas"]["Merchant"];
                        secretKey: string;
                        publishableKey: string;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiMerchant: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        merchant: components["schemas"]["Merchant"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    patchApiMerchant: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description Days after the first failure on which a payment is retried */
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
                    allowedOrigins?: string[];
                    emailFrom?: string | null;
                    jwks?: {
                        /** Format: uri */
                        url: string;
                        issuer: string;
                        audience: string;
                    } | null;
                    name?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        merchant: components["schemas"]["Merchant"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiClockAdvance: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    to: string;
                    /**
                     * @description False only moves the clock, as downtime would
                     * @default true
                     */
                    run?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        clock: {
                            /** Format: date-time */
                            now: string;
                            complete: boolean;
                        };
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiClockResume: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        clock: {
                            /** Format: date-time */
                            now: string;
                        };
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiKeys: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        keys: components["schemas"]["Key"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiKeys: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    name: string;
                    /**
                     * @default secret
                     * @enum {string}
                     */
                    type?: "secret" | "publishable";
                    permissions?: string[] | "*";
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        key: {
                            id: string;
                            name: string;
                            /** @enum {string} */
                            type: "secret" | "publishable";
                            /** @description The key's last four characters */
                            hint: string;
                            permissions: string[];
                            revokedAt: string | null;
                            /** Format: date-time */
                            createdAt: string;
                            secret: string;
                        };
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiKeysId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        key: components["schemas"]["Key"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiKeysId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        key: components["schemas"]["Key"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiTokens: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @example cust_12 */
                    customerId?: string;
                    /** @description Makes it a staff token */
                    permissions?: string[] | "*";
                    /** @description Recorded on the versions that it makes */
                    name?: string;
                    /**
                     * @description Seconds, by the real clock
                     * @default 3600
                     */
                    expiresIn?: number;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        token: string;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiGateways: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        gateways: components["schemas"]["Gateway"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiGateways: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description Stripe's secret or restricted key */
                    secretKey?: string;
                    /** @description Mollie's API key. Either name serves for either provider */
                    apiKey?: string;
                    /** @description The signing secret of the Stripe endpoint that points at webhookUrl */
                    webhookSecret?: string;
                    /**
                     * Format: uri
                     * @description Sandbox only: where a stand-in for the provider listens
                     */
                    apiBase?: string;
                    /** @enum {string} */
                    type: "stripe" | "mollie";
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        gateway: components["schemas"]["Gateway"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiGatewaysId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        gateway: components["schemas"]["Gateway"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiGatewaysId: {
        parameters: {
            query?: {
                /** @description Disconnect even though payments are unsettled */
                force?: "0" | "1" | "true" | "false";
            };
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        gateway: components["schemas"]["Gateway"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    patchApiGatewaysId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description Stripe's secret or restricted key */
                    secretKey?: string;
                    /** @description Mollie's API key. Either name serves for either provider */
                    apiKey?: string;
                    /** @description The signing secret of the Stripe endpoint that points at webhookUrl */
                    webhookSecret?: string;
                    /**
                     * Format: uri
                     * @description Sandbox only: where a stand-in for the provider listens
                     */
                    apiBase?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        gateway: components["schemas"]["Gateway"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiGatewaysIdSweep: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        gateway: components["schemas"]["Gateway"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiGatewaysIdMismatchesReference: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
                reference: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @constant */
                        dismissed: true;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiGatewayWebhooksMerchantIdTypeTag: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                merchantId: string;
                type: "stripe" | "mollie";
                tag: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "*/*": string;
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @constant */
                        received: true;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiFeatures: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        features: components["schemas"]["Feature"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiFeatures: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    slug: string;
                    displayName: string;
                    /** @enum {string} */
                    featureType: "boolean" | "number" | "string";
                    /** @description The default */
                    featureValue?: string | null;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        feature: components["schemas"]["Feature"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiFeaturesId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        feature: components["schemas"]["Feature"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiFeaturesId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        feature: components["schemas"]["Feature"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    patchApiFeaturesId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    displayName?: string;
                    featureValue?: string | null;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        feature: components["schemas"]["Feature"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiPlans: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        plans: components["schemas"]["Plan"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiPlans: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    planName: string;
                    planDescription?: string | null;
                    features?: {
                        /** @example feature_12 */
                        featureId: string;
                        featureValue?: string | null;
                    }[];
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
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        plan: components["schemas"]["Plan"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiPlansId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        plan: components["schemas"]["Plan"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiPlansId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        plan: components["schemas"]["Plan"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    patchApiPlansId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    planName?: string;
                    planDescription?: string | null;
                    features?: {
                        /** @example feature_12 */
                        featureId: string;
                        featureValue?: string | null;
                    }[];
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
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        plan: components["schemas"]["Plan"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiPrices: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
                planId?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        prices: components["schemas"]["Price"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiPrices: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @example plan_12 */
                    planId: string;
                    currency: string;
                    /** @default false */
                    taxInclusive?: boolean;
                    pricingData: {
                        components: ({
                            /** @constant */
                            type: "fixed";
                            amount_cents: number;
                            recurrence_rule?: string | null;
                        } | {
                            /** @constant */
                            type: "usage";
                            meter: string;
                            /** @example FREQ=MONTHLY */
                            recurrence_rule: string;
                            /**
                             * @default per_unit
                             * @enum {string}
                             */
                            model?: "per_unit" | "graduated" | "volume" | "package";
                            /** @description The cost of a unit, or of a package */
                            unit_cost_cents?: number | string;
                            package_size?: number | string;
                            tiers?: {
                                up_to: (number | string) | null;
                                unit_cost_cents: number | string;
                                flat_cents?: number;
                            }[];
                        })[];
                    };
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        price: components["schemas"]["Price"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiPricesId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        price: components["schemas"]["Price"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiPricesId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        price: components["schemas"]["Price"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiPricingTables: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        pricingTables: components["schemas"]["PricingTable"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiPricingTables: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    name: string;
                    planIds: string[];
                    active?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        pricingTable: components["schemas"]["PricingTable"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiPricingTablesId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        pricingTable: components["schemas"]["PricingTable"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiPricingTablesId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        pricingTable: components["schemas"]["PricingTable"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    patchApiPricingTablesId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    name?: string;
                    planIds?: string[];
                    active?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        pricingTable: components["schemas"]["PricingTable"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiCoupons: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        coupons: components["schemas"]["Coupon"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiCoupons: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    code: string;
                    percentOff?: number | string;
                    amountOffCents?: number;
                    /** @description Of amountOffCents */
                    currency?: string;
                    /** @enum {string} */
                    duration: "once" | "repeating" | "forever";
                    /** @description For a repeating coupon */
                    periods?: number;
                    maxRedemptions?: number | null;
                    /** @description After this it cannot be applied. Where it has been, it stays. */
                    expiresAt?: (string) | null;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        coupon: components["schemas"]["Coupon"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiCouponsId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        coupon: components["schemas"]["Coupon"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiCouponsId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        coupon: components["schemas"]["Coupon"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiTaxRates: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        taxRates: components["schemas"]["TaxRate"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiTaxRates: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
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
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        taxRate: components["schemas"]["TaxRate"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiTaxRatesId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        taxRate: components["schemas"]["TaxRate"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiTaxRatesId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        taxRate: components["schemas"]["TaxRate"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiCampaigns: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        campaigns: components["schemas"]["Campaign"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiCampaigns: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    title: string;
                    description?: string | null;
                    goalCents?: number | null;
                    /** @description An auxiliary campaign receives only the pledges that name it */
                    auxiliary?: boolean;
                    startsAt?: (string) | null;
                    endsAt?: (string) | null;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        campaign: components["schemas"]["Campaign"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiCampaignsId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        campaign: components["schemas"]["Campaign"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    patchApiCampaignsId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    title?: string;
                    description?: string | null;
                    goalCents?: number | null;
                    /** @description An auxiliary campaign receives only the pledges that name it */
                    auxiliary?: boolean;
                    startsAt?: (string) | null;
                    endsAt?: (string) | null;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        campaign: components["schemas"]["Campaign"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiCustomers: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
                email?: string;
                userId?: string;
                username?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        customers: components["schemas"]["Customer"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiCustomers: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    email: string;
                    name: string;
                    username?: string | null;
                    /** @description The merchant's own id for the customer */
                    userId?: string | null;
                    billingAddressLine1?: string | null;
                    billingAddressLine2?: string | null;
                    billingCity?: string | null;
                    billingPostalCode?: string | null;
                    billingRegion?: string | null;
                    billingCountry?: string | null;
                    taxId?: string | null;
                    metadata?: {
                        [key: string]: unknown;
                    };
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        customer: components["schemas"]["Customer"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiCustomersId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        customer: components["schemas"]["Customer"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    patchApiCustomersId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    email?: string;
                    name?: string;
                    username?: string | null;
                    /** @description The merchant's own id for the customer */
                    userId?: string | null;
                    billingAddressLine1?: string | null;
                    billingAddressLine2?: string | null;
                    billingCity?: string | null;
                    billingPostalCode?: string | null;
                    billingRegion?: string | null;
                    billingCountry?: string | null;
                    taxId?: string | null;
                    metadata?: {
                        [key: string]: unknown;
                    };
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        customer: components["schemas"]["Customer"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiCustomersIdPaymentMethods: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
            };
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        paymentMethods: components["schemas"]["PaymentMethod"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiCustomersIdPaymentMethods: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @enum {string} */
                    gateway: "sandbox" | "offline" | "stripe" | "mollie";
                    token?: string;
                    billingCountry?: string | null;
                    billingRegion?: string | null;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        paymentMethod: components["schemas"]["PaymentMethod"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiCustomersIdPaymentMethodsMethodId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
                methodId: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        paymentMethod: components["schemas"]["PaymentMethod"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiCustomersIdBalanceTransactions: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
            };
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        balanceTransactions: components["schemas"]["BalanceTransaction"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiOrders: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
                customerId?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        orders: components["schemas"]["Order"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiOrders: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @example cust_12 */
                    customerId: string;
                    reference: string;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        order: components["schemas"]["Order"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiOrdersId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        order: components["schemas"]["Order"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiPortalLinks: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @example cust_12 */
                    customerId: string;
                    /** @description The prices that the customer may add to a subscription */
                    addOnPriceIds?: string[];
                    /**
                     * Format: uri
                     * @description Where the portal's way back leads
                     */
                    returnUrl?: string;
                    /**
                     * @description In seconds
                     * @default 900
                     */
                    expiresIn?: number;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        portalLink: components["schemas"]["PortalLink"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiPaymentLinks: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @example cust_12 */
                    customerId: string;
                    /**
                     * @description The invoice to pay. Without it, the link adds a method
                     * @example inv_12
                     */
                    invoiceId?: string;
                    /**
                     * @description A subscription that is to use the added method
                     * @example sub_12
                     */
                    subscriptionId?: string;
                    /**
                     * @description Defaults to that of the customer's method, or else the connected one
                     * @enum {string}
                     */
                    gateway?: "sandbox" | "stripe" | "mollie";
                    /**
                     * Format: uri
                     * @description Where the customer goes afterwards
                     */
                    returnUrl?: string;
                    /**
                     * @description In seconds
                     * @default 2592000
                     */
                    expiresIn?: number;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        paymentLink: components["schemas"]["PaymentLink"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiPaymentOptions: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        paymentOptions: components["schemas"]["PaymentOption"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiPaymentOptions: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    name: string;
                    description?: string | null;
                    /** @description Shown to a buyer who pays offline */
                    instructions?: string | null;
                    /** @description Its place in the checkout's list */
                    position?: number;
                    supportsRecurring: boolean;
                    /** @description In hundredths, like every amount in the checkout API */
                    minAmount?: number | null;
                    /** @description In hundredths, like every amount in the checkout API */
                    maxAmount?: number | null;
                    enabled?: boolean;
                    code: string;
                    /** @enum {string} */
                    gateway: "sandbox" | "offline" | "stripe" | "mollie";
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        paymentOption: components["schemas"]["PaymentOption"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiPaymentOptionsId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        paymentOption: components["schemas"]["PaymentOption"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    patchApiPaymentOptionsId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    name?: string;
                    description?: string | null;
                    /** @description Shown to a buyer who pays offline */
                    instructions?: string | null;
                    /** @description Its place in the checkout's list */
                    position?: number;
                    supportsRecurring?: boolean;
                    /** @description In hundredths, like every amount in the checkout API */
                    minAmount?: number | null;
                    /** @description In hundredths, like every amount in the checkout API */
                    maxAmount?: number | null;
                    enabled?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        paymentOption: components["schemas"]["PaymentOption"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiSubscriptionsMrr: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        mrr: {
                            amount_cents: number;
                            amount: number;
                            active_subscriptions_count: number;
                            currency: string;
                            by_currency: {
                                [key: string]: {
                                    amount_cents: number;
                                    amount: number;
                                    active_subscriptions_count: number;
                                };
                            };
                            /** Format: date-time */
                            calculated_at: string;
                        };
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiReportsMrr: {
        parameters: {
            query?: {
                from?: string;
                to?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        snapshots: {
                            currency: string;
                            openingCents: number;
                            closingCents: number;
                            /** @description Contraction and churn are negative */
                            movements: {
                                [key: string]: number;
                            };
                            /** Format: date */
                            date: string;
                            final: boolean;
                            byCurrency: {
                                currency: string;
                                openingCents: number;
                                closingCents: number;
                                /** @description Contraction and churn are negative */
                                movements: {
                                    [key: string]: number;
                                };
                            }[];
                        }[];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiReportsMrrMovements: {
        parameters: {
            query: {
                date: string;
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        movements: {
                            customerId: string;
                            currency: string;
                            /** @enum {string} */
                            movement: "new" | "expansion" | "contraction" | "churn" | "reactivation";
                            amountCents: number;
                        }[];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiSubscriptions: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
                includeFeatures?: "0" | "1" | "true" | "false";
                status?: "pending" | "trialing" | "active" | "past_due" | "paused" | "ended";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscriptions: components["schemas"]["Subscription"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiSubscriptions: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @example cust_12 */
                    customerId: string;
                    /** @example plan_12 */
                    planId: string;
                    /** @example price_12 */
                    effectivePriceId: string;
                    startTimestamp?: (string) | null;
                    /** @default 1 */
                    quantity?: number;
                    addOns?: {
                        /** @example price_12 */
                        priceId: string;
                        /** @default 1 */
                        quantity?: number;
                    }[];
                    couponCode?: string | null;
                    trialDays?: number;
                    /** @default false */
                    allowMultiple?: boolean;
                    /** @description Null follows the customer's default */
                    paymentMethodId?: string | null;
                    notifyOnRenewal?: boolean;
                    brand?: string | null;
                    note?: string | null;
                    orderId?: string | null;
                    metadata?: {
                        [key: string]: unknown;
                    };
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscription: components["schemas"]["Subscription"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiSubscriptionsCreateFreeSubscription: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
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
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        message: string;
                        subscription: components["schemas"]["Subscription"];
                        plan: {
                            id: string;
                            name: string;
                            description: string | null;
                        };
                        credit_grants_created: number;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiSubscriptionsId: {
        parameters: {
            query?: {
                includeFeatures?: "0" | "1" | "true" | "false";
            };
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscription: components["schemas"]["Subscription"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiSubscriptionsId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        success: boolean;
                        message: string;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    patchApiSubscriptionsId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description Null follows the customer's default */
                    paymentMethodId?: string | null;
                    notifyOnRenewal?: boolean;
                    brand?: string | null;
                    note?: string | null;
                    orderId?: string | null;
                    metadata?: {
                        [key: string]: unknown;
                    };
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscription: components["schemas"]["Subscription"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiSubscriptionsCustomerCustomerId: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
                includeFeatures?: "0" | "1" | "true" | "false";
                status?: "pending" | "trialing" | "active" | "past_due" | "paused" | "ended";
            };
            header?: never;
            path: {
                customerId: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscriptions: components["schemas"]["Subscription"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiSubscriptionsIdVersions: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
            };
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        versions: components["schemas"]["Version"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiSubscriptionsIdUpcomingInvoice: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        invoice: components["schemas"]["Invoice"] | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiSubscriptionsFeatureOverridesId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    featureIds: string[];
                    /** @description By feature id. Others take the plan's value, or the feature's default. */
                    featureValues?: {
                        [key: string]: string;
                    };
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscription: components["schemas"]["Subscription"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiSubscriptionsFeatureOverridesId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscription: components["schemas"]["Subscription"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiSubscriptionsPriceOverrideId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @example price_12 */
                    priceId: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscription: components["schemas"]["Subscription"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiSubscriptionsIdChange: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @example price_12 */
                    priceId?: string;
                    quantity?: number;
                    /** @enum {string} */
                    when: "now" | "period_end";
                    /** @default false */
                    preview?: boolean;
                    /** @description From a preview of the last hour, to be charged exactly what it showed */
                    prorationDate?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscription?: components["schemas"]["Subscription"];
                        invoice: components["schemas"]["Invoice"] | null;
                        creditNotes: components["schemas"]["CreditNote"][];
                        /**
                         * Format: date-time
                         * @description In a preview
                         */
                        prorationDate?: string;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiSubscriptionsIdChange: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscription: components["schemas"]["Subscription"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiSubscriptionsIdItems: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @example price_12 */
                    priceId: string;
                    /** @default 1 */
                    quantity?: number;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscription: components["schemas"]["Subscription"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiSubscriptionsIdCoupon: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    code: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscription: components["schemas"]["Subscription"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiSubscriptionsIdCoupon: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscription: components["schemas"]["Subscription"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiSubscriptionsIdCancel: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @enum {string} */
                    when: "now" | "period_end";
                    /**
                     * @description Credits the unused time when it ends now
                     * @default false
                     */
                    prorate?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscription: components["schemas"]["Subscription"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiSubscriptionsIdCancel: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscription: components["schemas"]["Subscription"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiSubscriptionsIdPause: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    until?: (string) | null;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscription: components["schemas"]["Subscription"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiSubscriptionsIdPause: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscription: components["schemas"]["Subscription"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiSubscriptionsIdItemsItemIdCancel: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
                itemId: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /**
                     * @default period_end
                     * @enum {string}
                     */
                    when?: "now" | "period_end";
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscription: components["schemas"]["Subscription"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiSubscriptionsIdItemsItemIdCancel: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
                itemId: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        subscription: components["schemas"]["Subscription"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiUsage: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    events: {
                        /** @example cust_12 */
                        customerId?: string;
                        userId?: string;
                        /**
                         * @description Needed where the customer has several with this meter
                         * @example sub_12
                         */
                        subscriptionId?: string;
                        meter: string;
                        value: number | string;
                        idempotencyKey: string;
                        /** @description Now, unless given. At most 35 days ago. */
                        timestamp?: string;
                    }[];
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        usage: {
                            accepted: number;
                            duplicates: number;
                        };
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiEntitlementsCustomerId: {
        parameters: {
            query?: {
                /** @description Whether customerId is the merchant's own userId */
                isExtCustId?: "0" | "1" | "true" | "false";
            };
            header?: never;
            path: {
                customerId: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        entitlements: components["schemas"]["Entitlement"][];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiEntitlementsCustomerIdFeatureSlug: {
        parameters: {
            query?: {
                /** @description Whether customerId is the merchant's own userId */
                isExtCustId?: "0" | "1" | "true" | "false";
            };
            header?: never;
            path: {
                customerId: string;
                slug: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Entitlement"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiInvoices: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
                subscriptionId?: string;
                customerId?: string;
                status?: "open" | "paid" | "void" | "uncollectible";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        invoices: components["schemas"]["Invoice"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiInvoicesId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        invoice: components["schemas"]["Invoice"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiInvoicesIdPay: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @default false */
                    offline?: boolean;
                    /** @description Of an offline payment */
                    reference?: string | null;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        invoice: components["schemas"]["Invoice"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiInvoicesIdVoid: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        invoice: components["schemas"]["Invoice"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiCreditNotes: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
                subscriptionId?: string;
                customerId?: string;
                invoiceId?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        creditNotes: components["schemas"]["CreditNote"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiCreditNotes: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @example inv_12 */
                    invoiceId: string;
                    /** @description With tax. All that is left, unless given. */
                    amountCents?: number;
                    /** @default Credit */
                    description?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        creditNote: components["schemas"]["CreditNote"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiCreditNotesId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        creditNote: components["schemas"]["CreditNote"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiPayments: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
                subscriptionId?: string;
                customerId?: string;
                invoiceId?: string;
                status?: "new" | "pending" | "unknown" | "processing" | "open" | "closing" | "succeeded" | "failed" | "canceled";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        payments: components["schemas"]["Payment"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiPaymentsId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        payment: components["schemas"]["Payment"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiPaymentsIdCancel: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /**
                     * @description Abandon it even so. Money that still arrives pays the invoice, or else is refunded
                     * @default false
                     */
                    force?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        payment: components["schemas"]["Payment"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiPaymentsIdRefresh: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        payment: components["schemas"]["Payment"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiPaymentsIdRefund: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description All that is left, unless given */
                    amountCents?: number;
                    reason?: string | null;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        refund: components["schemas"]["Refund"];
                        payment: components["schemas"]["Payment"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiRefunds: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
                paymentId?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        refunds: components["schemas"]["Refund"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiRefundsId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        refund: components["schemas"]["Refund"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiDisputes: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
                paymentId?: string;
                customerId?: string;
                status?: "inquiry" | "open" | "won" | "lost" | "closed" | "prevented";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        disputes: components["schemas"]["Dispute"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiDisputesId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        dispute: components["schemas"]["Dispute"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiInvoicesIdPdf: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/pdf": string;
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiCreditNotesIdPdf: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/pdf": string;
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiInvoicesIdHtml: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/html; charset=utf-8": string;
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiCreditNotesIdHtml: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/html; charset=utf-8": string;
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiImports: {
        parameters: {
            query?: {
                /** @description Checks the file, writes nothing and answers 200 */
                dryRun?: "0" | "1" | "true" | "false";
                /** @description How to read a date such as 03/04/2027 */
                dateOrder?: "dmy" | "mdy";
                /** @description The old system's prices and yours: OLD_ID:price_12,OTHER_ID:price_13 */
                prices?: string;
            };
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "text/csv": string;
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        import: {
                            created: number;
                            skipped: number;
                        };
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiExportsCustomers: {
        parameters: {
            query?: {
                /** @description The most rows to send: 100,000 unless fewer are asked for */
                limit?: string;
                /** @description The X-Next-Cursor header of the file before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/csv": string;
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiExportsSubscriptions: {
        parameters: {
            query?: {
                /** @description The most rows to send: 100,000 unless fewer are asked for */
                limit?: string;
                /** @description The X-Next-Cursor header of the file before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/csv": string;
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiExportsInvoices: {
        parameters: {
            query?: {
                /** @description The most rows to send: 100,000 unless fewer are asked for */
                limit?: string;
                /** @description The X-Next-Cursor header of the file before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/csv": string;
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiEvents: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
                type?: "subscription.created" | "subscription.updated" | "subscription.renewal_upcoming" | "subscription.trial_ending" | "subscription.ended" | "invoice.issued" | "invoice.paid" | "invoice.payment_requested" | "invoice.payment_reminder" | "invoice.overdue" | "invoice.voided" | "invoice.uncollectible" | "credit_note.issued" | "payment.failed" | "payment.rejected" | "payment.stalled" | "payment.refunded" | "payment.refund_failed" | "payment.charged_back" | "dispute.created" | "dispute.updated" | "payment_method.expiring";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        events: components["schemas"]["Event"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiEventsId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        event: components["schemas"]["Event"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiAudit: {
        parameters: {
            query?: {
                /** @description The nextCursor of the reply before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        audit: {
                            /** @description Whether all the books were checked, and nothing was found */
                            ok: boolean;
                            /** @description At most 100 */
                            violations: components["schemas"]["Violation"][];
                            /** @description Found since the audit began, those that are not listed included */
                            violationCount: number;
                            complete: boolean;
                        };
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiAuditGaps: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        gaps: {
                            /** @enum {string} */
                            series: "invoice" | "creditNote";
                            first: number;
                            last: number;
                            /** Format: date-time */
                            createdAt: string;
                        }[];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiAuditDaily: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        audit: {
                            /** @description Whether all the books were checked, and nothing was found */
                            ok: boolean;
                            /** @description At most 100 */
                            violations: components["schemas"]["Violation"][];
                            /** @description Found since the audit began, those that are not listed included */
                            violationCount: number;
                            /** Format: date-time */
                            finishedAt: string;
                        } | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiWebhookEndpoints: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        webhookEndpoints: components["schemas"]["WebhookEndpoint"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiWebhookEndpoints: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description A public https URL. A sandbox may also name a loopback one */
                    url: string;
                    /** @description The events to send: all of them unless given */
                    types?: ("subscription.created" | "subscription.updated" | "subscription.renewal_upcoming" | "subscription.trial_ending" | "subscription.ended" | "invoice.issued" | "invoice.paid" | "invoice.payment_requested" | "invoice.payment_reminder" | "invoice.overdue" | "invoice.voided" | "invoice.uncollectible" | "credit_note.issued" | "payment.failed" | "payment.rejected" | "payment.stalled" | "payment.refunded" | "payment.refund_failed" | "payment.charged_back" | "dispute.created" | "dispute.updated" | "payment_method.expiring")[] | null;
                    description?: string | null;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        webhookEndpoint: {
                            id: string;
                            url: string;
                            /** @description Null for all of them */
                            types: ("subscription.created" | "subscription.updated" | "subscription.renewal_upcoming" | "subscription.trial_ending" | "subscription.ended" | "invoice.issued" | "invoice.paid" | "invoice.payment_requested" | "invoice.payment_reminder" | "invoice.overdue" | "invoice.voided" | "invoice.uncollectible" | "credit_note.issued" | "payment.failed" | "payment.rejected" | "payment.stalled" | "payment.refunded" | "payment.refund_failed" | "payment.charged_back" | "dispute.created" | "dispute.updated" | "payment_method.expiring")[] | null;
                            description: string | null;
                            enabled: boolean;
                            disabledReason: ("requested" | "gone" | "failing") | null;
                            /** @description The first failure since the last success */
                            failingSince: string | null;
                            /** Format: date-time */
                            createdAt: string;
                            secret: string;
                        };
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiWebhookEndpointsId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        webhookEndpoint: components["schemas"]["WebhookEndpoint"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    deleteApiWebhookEndpointsId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        webhookEndpoint: {
                            id: string;
                            /** @constant */
                            deleted: true;
                        };
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    patchApiWebhookEndpointsId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description A public https URL. A sandbox may also name a loopback one */
                    url?: string;
                    /** @description The events to send: all of them unless given */
                    types?: ("subscription.created" | "subscription.updated" | "subscription.renewal_upcoming" | "subscription.trial_ending" | "subscription.ended" | "invoice.issued" | "invoice.paid" | "invoice.payment_requested" | "invoice.payment_reminder" | "invoice.overdue" | "invoice.voided" | "invoice.uncollectible" | "credit_note.issued" | "payment.failed" | "payment.rejected" | "payment.stalled" | "payment.refunded" | "payment.refund_failed" | "payment.charged_back" | "dispute.created" | "dispute.updated" | "payment_method.expiring")[] | null;
                    description?: string | null;
                    enabled?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        webhookEndpoint: components["schemas"]["WebhookEndpoint"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiWebhookEndpointsIdRotateSecret: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /**
                     * @description Seconds for which the old secret still signs
                     * @default 86400
                     */
                    expiresIn?: number;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        webhookEndpoint: {
                            id: string;
                            url: string;
                            /** @description Null for all of them */
                            types: ("subscription.created" | "subscription.updated" | "subscription.renewal_upcoming" | "subscription.trial_ending" | "subscription.ended" | "invoice.issued" | "invoice.paid" | "invoice.payment_requested" | "invoice.payment_reminder" | "invoice.overdue" | "invoice.voided" | "invoice.uncollectible" | "credit_note.issued" | "payment.failed" | "payment.rejected" | "payment.stalled" | "payment.refunded" | "payment.refund_failed" | "payment.charged_back" | "dispute.created" | "dispute.updated" | "payment_method.expiring")[] | null;
                            description: string | null;
                            enabled: boolean;
                            disabledReason: ("requested" | "gone" | "failing") | null;
                            /** @description The first failure since the last success */
                            failingSince: string | null;
                            /** Format: date-time */
                            createdAt: string;
                            secret: string;
                        };
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiWebhookEndpointsIdReplay: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        replayed: number;
                        more: boolean;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiWebhookDeliveries: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
                endpointId?: string;
                status?: "pending" | "succeeded" | "failed" | "skipped";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        webhookDeliveries: components["schemas"]["WebhookDelivery"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiWebhookDeliveriesId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        webhookDelivery: components["schemas"]["WebhookDelivery"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiWebhookDeliveriesIdReplay: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        webhookDelivery: components["schemas"]["WebhookDelivery"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiEmailDeliveries: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
                status?: "pending" | "succeeded" | "failed" | "skipped";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        emailDeliveries: components["schemas"]["EmailDelivery"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiSandboxEmails: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
                type?: "renewal_upcoming" | "trial_ending" | "receipt" | "payment_failed" | "payment_requested" | "payment_reminder" | "card_expiring" | "subscription_ended";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        emails: components["schemas"]["SandboxEmail"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiSandboxCharges: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        charges: components["schemas"]["SandboxTransfer"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiSandboxRefunds: {
        parameters: {
            query?: {
                /** @description How many to return: 100 unless given, and at most 1,000 */
                limit?: string;
                /** @description The nextCursor of the page before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        refunds: components["schemas"]["SandboxTransfer"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiAdminStatus: {
        parameters: {
            query?: {
                /** @description The nextCursor of the reply before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        ok: boolean;
                        problems: string[];
                        paused: components["schemas"]["Pause"] | null;
                        /** @description When the billing cron last fired */
                        lastTickAt: string | null;
                        /** @description When the billing run last finished a batch */
                        lastBatchAt: string | null;
                        database: {
                            /** @description Null while it cannot be reached */
                            bytes: number | null;
                            limitBytes: number;
                        };
                        merchants: {
                            id: string;
                            name: string;
                            /** @description Subscriptions that are due. This and the other counts stop at 50,000 */
                            backlog: number;
                            parkedSubscriptions: number;
                            stuckPayments: number;
                            failingWebhooks: number;
                            lastAudit: {
                                /** Format: date-time */
                                finishedAt: string;
                                violationCount: number;
                            } | null;
                        }[];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiAdminPause: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        paused: components["schemas"]["Pause"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiAdminLostCharges: {
        parameters: {
            query?: {
                /** @description The nextCursor of the reply before */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        gateway: {
                            merchantId: string;
                            /** @enum {string} */
                            type: "stripe" | "mollie";
                            /** @description Why it cannot be read */
                            error: string | null;
                        } | null;
                        charges: {
                            /** @description The provider's id */
                            reference: string;
                            amountCents: number;
                            currency: string;
                            /** Format: date-time */
                            chargedAt: string;
                            /** @description Null if the subscription was lost too */
                            subscriptionId: string | null;
                            invoiceNumber: number | null;
                            /** @description What its invoice billed */
                            purpose: string | null;
                        }[];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiAdminResume: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /**
                     * @description Pass over a provider that cannot be read
                     * @default false
                     */
                    force?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        resumed: boolean;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiAdminAudit: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description The nextCursor of the reply before */
                    cursor?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        merchantId: string | null;
                        /** @description At most 100 */
                        violations: components["schemas"]["Violation"][];
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getApiAdminEncryption: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        keyId: string;
                        spareKeyId: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    postApiAdminReencrypt: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description The nextCursor of the reply before */
                    cursor?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        keyId: string;
                        spareKeyId: string | null;
                        reencrypted: number;
                        /** @description Secrets that neither key opens */
                        unreadable: number;
                        nextCursor: string | null;
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"];
                };
            };
        };
    };
    getV1Subscriptions: {
        parameters: {
            query?: {
                "filter[service]"?: string;
                "filter[status]"?: "active" | "terminated" | "pending" | "trialing" | "past_due" | "paused";
                "filter[type]"?: string;
                /** @description From 1 */
                page?: string;
                /** @description 20 unless given, and at most 100 */
                per_page?: string;
                /** @description created_at, started_at or renews_at, with a leading - for descending */
                sort?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SelfServiceSubscription"][];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SelfServiceError"];
                };
            };
        };
    };
    postV1SubscriptionsIdCancel: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SelfServiceCancellation"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SelfServiceError"];
                };
            };
        };
    };
    deleteV1SubscriptionsIdCancel: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        data: components["schemas"]["SelfServiceCancellation"];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SelfServiceError"];
                };
            };
        };
    };
    postV1SubscriptionsIdItemsCancel: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    items: string[];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: {
                            id: string;
                            name: string;
                            cancellation_date: string | null;
                            quantity: number;
                            /** @constant */
                            type: "product";
                            /** @enum {string} */
                            status: "active" | "terminated";
                            /** @description Its plan's SKU, or its name */
                            internal_name: string;
                        }[];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SelfServiceError"];
                };
            };
        };
    };
    deleteV1SubscriptionsIdItemsRevoke: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    items: string[];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: {
                            id: string;
                            name: string;
                            cancellation_date: string | null;
                            quantity: number;
                            /** @constant */
                            type: "product";
                            /** @enum {string} */
                            status: "active" | "terminated";
                            /** @description Its plan's SKU, or its name */
                            internal_name: string;
                        }[];
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SelfServiceError"];
                };
            };
        };
    };
    getApiV1Subscriptions: {
        parameters: {
            query?: {
                /** @description 1 unless given */
                page?: string;
                /** @description 10 unless given. More than 250 counts as 250 */
                limit?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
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
                            items: components["schemas"]["CheckoutSubscription"][];
                        };
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutError"];
                };
            };
        };
    };
    postApiV1Subscriptions: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description In hundredths, whatever the currency: 50000 is 500 yen */
                    amount: number;
                    currency_code: string;
                    /** @description 1 month unless given */
                    interval?: ("1 month" | "3 months" | "1 year") | null;
                    /** @enum {string} */
                    type: "recurring" | "non-recurring";
                    /** @description The 1st or 15th of this month or the next, from today on. Required if recurring */
                    start_date?: string;
                    /** @description The code of a payment method */
                    method: string;
                    metadata?: {
                        [key: string]: unknown;
                    } | null;
                    /** @description Where the buyer's receipts go */
                    email?: string | null;
                    /** @description The buyer's name, for their invoices */
                    name?: string | null;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutSubscription"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutError"];
                };
            };
        };
    };
    postPublicApiV1Subscriptions: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description In hundredths, whatever the currency: 50000 is 500 yen */
                    amount: number;
                    currency_code: string;
                    /** @description 1 month unless given */
                    interval?: ("1 month" | "3 months" | "1 year") | null;
                    /** @enum {string} */
                    type: "recurring" | "non-recurring";
                    /** @description The 1st or 15th of this month or the next, from today on. Required if recurring */
                    start_date?: string;
                    /** @description The code of a payment method */
                    method: string;
                    metadata?: {
                        [key: string]: unknown;
                    } | null;
                    /** @description Where the buyer's receipts go */
                    email?: string | null;
                    /** @description The buyer's name, for their invoices */
                    name?: string | null;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutSubscription"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutError"];
                };
            };
        };
    };
    getApiV1SubscriptionsId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutSubscription"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutError"];
                };
            };
        };
    };
    deleteApiV1SubscriptionsId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutError"];
                };
            };
        };
    };
    deleteApiV1SubscriptionsIdPaymentsPaymentIdCancel: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
                paymentId: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutError"];
                };
            };
        };
    };
    putApiV1SubscriptionsIdPaymentsPaymentIdComplete: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
                paymentId: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutError"];
                };
            };
        };
    };
    getPublicApiV1SubscriptionsTokenValue: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                token_value: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutSubscription"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutError"];
                };
            };
        };
    };
    getPublicApiV1SubscriptionsTokenValuePay: {
        parameters: {
            query?: {
                /** @description Where the buyer goes afterwards: a URL on one of the merchant's allowed origins */
                redirect?: string;
            };
            header?: never;
            path: {
                token_value: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            302: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutError"];
                };
            };
        };
    };
    getApiV1PaymentMethods: {
        parameters: {
            query?: {
                /** @description 1 unless given */
                page?: string;
                /** @description 10 unless given. More than 250 counts as 250 */
                limit?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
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
                            items: components["schemas"]["CheckoutMethod"][];
                        };
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutError"];
                };
            };
        };
    };
    getApiV1PaymentMethodsCode: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                code: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutMethod"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutError"];
                };
            };
        };
    };
    getPublicApiV1PaymentMethods: {
        parameters: {
            query?: {
                /** @description 1 unless given */
                page?: string;
                /** @description 10 unless given. More than 250 counts as 250 */
                limit?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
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
                            items: components["schemas"]["CheckoutMethod"][];
                        };
                    };
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutError"];
                };
            };
        };
    };
    getPublicApiV1PaymentMethodsCode: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                code: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutMethod"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutError"];
                };
            };
        };
    };
    getEcommerceSubscriptions: {
        parameters: {
            query?: {
                /** @description Defaults to 1 */
                page?: number | string;
                /** @description Defaults to 10 */
                limit?: number | string;
                /** @description Defaults to created_at */
                order_by_column?: "created_at" | "id" | "updated_at" | "deleted_at" | "brand" | "type" | "is_active" | "start_date" | "paid_until" | "canceled_on" | "note" | "total_price" | "currency" | "interval_type" | "interval_count" | "total_cycles_due" | "total_cycles_paid" | "user_id" | "product_id" | "order_id" | "payment_method_id";
                /** @description Defaults to desc */
                order_by_direction?: "asc" | "desc";
                /** @description Also written brands[] or brands[0]. Defaults to every brand */
                brands?: (string | number)[];
                user_id?: number | string;
                /** @description Defaults to false */
                view_deleted?: true | false | 1 | 0 | "true" | "false" | "1" | "0";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BackOfficeList"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BackOfficeErrors"];
                };
            };
        };
    };
    getEcommerceFailedSubscriptions: {
        parameters: {
            query: {
                /** @description Defaults to 1 */
                page?: number | string;
                /** @description Defaults to 10 */
                limit?: number | string;
                /** @description Defaults to created_at */
                order_by_column?: "created_at" | "id" | "updated_at" | "deleted_at" | "brand" | "type" | "is_active" | "start_date" | "paid_until" | "canceled_on" | "note" | "total_price" | "currency" | "interval_type" | "interval_count" | "total_cycles_due" | "total_cycles_paid" | "user_id" | "product_id" | "order_id" | "payment_method_id";
                /** @description Defaults to desc */
                order_by_direction?: "asc" | "desc";
                /** @description Also written brands[] or brands[0]. Defaults to every brand */
                brands?: (string | number)[];
                user_id?: number | string;
                type: "subscription" | "payment plan";
                /** @description The start of the window */
                small_date_time?: string;
                /** @description The end of the window. Defaults to the end of today */
                big_date_time?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BackOfficeList"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BackOfficeErrors"];
                };
            };
        };
    };
    getEcommerceFailedBilling: {
        parameters: {
            query: {
                /** @description Defaults to 1 */
                page?: number | string;
                /** @description Defaults to 10 */
                limit?: number | string;
                /** @description Defaults to created_at */
                order_by_column?: "created_at" | "id" | "updated_at" | "deleted_at" | "brand" | "type" | "is_active" | "start_date" | "paid_until" | "canceled_on" | "note" | "total_price" | "currency" | "interval_type" | "interval_count" | "total_cycles_due" | "total_cycles_paid" | "user_id" | "product_id" | "order_id" | "payment_method_id";
                /** @description Defaults to desc */
                order_by_direction?: "asc" | "desc";
                /** @description Also written brands[] or brands[0]. Defaults to every brand */
                brands?: (string | number)[];
                user_id?: number | string;
                type: "subscription" | "payment plan";
                /** @description The start of the window */
                small_date_time?: string;
                /** @description The end of the window. Defaults to the end of today */
                big_date_time?: string;
                /** @description Defaults to false */
                csv?: true | false | 1 | 0 | "true" | "false" | "1" | "0";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BackOfficeList"];
                    "text/csv": string;
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BackOfficeErrors"];
                };
            };
        };
    };
    putEcommerceSubscription: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    data: {
                        /** @enum {string} */
                        type?: "subscription";
                        attributes: {
                            brand: string | number;
                            /** @enum {string} */
                            type: "subscription" | "payment plan";
                            /** @enum {unknown} */
                            is_active: true | false | 1 | 0 | "true" | "false" | "1" | "0";
                            /** @example 2027-01-31 09:30:00 */
                            start_date: string;
                            /** @example 2027-01-31 09:30:00 */
                            paid_until: string;
                            total_price: number | string;
                            currency: string;
                            /** @enum {string} */
                            interval_type: "year" | "month" | "day";
                            interval_count: number | string;
                            total_cycles_paid: number | string;
                            canceled_on?: string | null;
                            note?: string | number | null;
                            /** @description For one cycle. Null leaves it to the merchant's tax rates */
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
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BackOfficeDocument"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BackOfficeErrors"];
                };
            };
        };
    };
    deleteEcommerceSubscriptionId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BackOfficeErrors"];
                };
            };
        };
    };
    patchEcommerceSubscriptionId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    data: {
                        /** @enum {string} */
                        type?: "subscription";
                        /** @default {} */
                        attributes?: {
                            brand?: string | number;
                            /** @enum {string} */
                            type?: "subscription" | "payment plan";
                            /** @enum {unknown} */
                            is_active?: true | false | 1 | 0 | "true" | "false" | "1" | "0";
                            /** @example 2027-01-31 09:30:00 */
                            start_date?: string;
                            /** @example 2027-01-31 09:30:00 */
                            paid_until?: string;
                            total_price?: number | string;
                            currency?: string;
                            /** @enum {string} */
                            interval_type?: "year" | "month" | "day";
                            interval_count?: number | string;
                            total_cycles_paid?: number | string;
                            canceled_on?: string | null;
                            note?: string | number | null;
                            /** @description For one cycle. Null leaves it to the merchant's tax rates */
                            tax?: number | string | null;
                            total_cycles_due?: number | string | null;
                        };
                        /** @default {} */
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
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BackOfficeDocument"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BackOfficeErrors"];
                };
            };
        };
    };
    postEcommerceSubscriptionRenewId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BackOfficeDocument"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BackOfficeErrors"];
                };
            };
        };
    };
    getSubscriptions: {
        parameters: {
            query?: {
                /** @description renewing: due and not yet billed. renewing_soon: due within 24 hours. */
                status?: "renewing" | "renewing_soon";
                /** @description Only ids above this */
                after?: string;
                /** @description Only ids below this */
                before?: string;
                /** @description 20 unless given, and at most 100 */
                count?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "subscriptions/json": components["schemas"]["Pledges"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "errors/json": components["schemas"]["PledgeError"];
                };
            };
        };
    };
    postSubscriptions: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    subscription: {
                        /** @description In US cents, tax included */
                        amount: number;
                        /** @enum {string} */
                        period: "monthly" | "yearly";
                        renews?: (string) | null;
                        notify_on_renewal?: boolean | null;
                        /** @description 0 is whichever main campaign is running when a payment is made */
                        campaign?: number | string | null;
                        /** @description Another name for campaign */
                        campaign_id?: number | string | null;
                        /** @description A payment method's id. Null follows the user's default. */
                        funding_id?: number | string | null;
                        funding_source?: ("sandbox" | "offline" | "stripe" | "mollie" | "") | null;
                        user_id?: number | string | null;
                    };
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "subscriptions/json": components["schemas"]["Pledges"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "errors/json": components["schemas"]["PledgeError"];
                };
            };
        };
    };
    getUsersUsernameSubscriptions: {
        parameters: {
            query?: {
                /** @description renewing: due and not yet billed. renewing_soon: due within 24 hours. */
                status?: "renewing" | "renewing_soon";
                /** @description Only ids above this */
                after?: string;
                /** @description Only ids below this */
                before?: string;
                /** @description 20 unless given, and at most 100 */
                count?: string;
            };
            header?: never;
            path: {
                username: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "subscriptions/json": components["schemas"]["Pledges"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "errors/json": components["schemas"]["PledgeError"];
                };
            };
        };
    };
    getSubscriptionsId: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "subscriptions/json": components["schemas"]["Pledges"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "errors/json": components["schemas"]["PledgeError"];
                };
            };
        };
    };
    putSubscriptionsId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    subscription: {
                        amount?: number | null;
                        period?: ("monthly" | "yearly" | "") | null;
                        renews?: (string) | null;
                        notify_on_renewal?: boolean | null;
                        /** @description 0 is whichever main campaign is running when a payment is made */
                        campaign?: number | string | null;
                        /** @description Another name for campaign */
                        campaign_id?: number | string | null;
                        /** @description A payment method's id. Null follows the user's default. */
                        funding_id?: number | string | null;
                        funding_source?: ("sandbox" | "offline" | "stripe" | "mollie" | "") | null;
                        user_id?: number | string | null;
                    };
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "subscriptions/json": components["schemas"]["Pledges"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "errors/json": components["schemas"]["PledgeError"];
                };
            };
        };
    };
    deleteSubscriptionsId: {
        parameters: {
            query?: never;
            header?: {
                /** @description Repeating the request with the same key replays its reply. Keys are kept for at least 24 hours. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "subscriptions/json": components["schemas"]["Pledges"];
                };
            };
            /** @description An error */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "errors/json": components["schemas"]["PledgeError"];
                };
            };
        };
    };
}
