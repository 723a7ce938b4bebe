import { formatId } from "../../billing/core/ids";
import { orNotFound } from "../../billing/core/refusal";
import type { Payment } from "../../billing/model/payment";
import type { SavedMethod } from "../../billing/model/payment-method";
import { hash } from "../../secrets";
import type { Customer } from "../../store/customers/customers";
import {
  claimPayer,
  dropPayer,
  findPayer,
  type GatewayRecord,
  type PayerName,
} from "../../store/payments/gateways";
import { customers } from "../../store/schema/customers";
import { findRecord } from "../../store/sql/records";
import type { Store } from "../../store/store";
import { CallFailure, isMissing, isRejection, isServerError } from "./calls";
import type { ClaimedMethod, Contact, Provider } from "./provider";

const TRIES_ON_CLASH = 5;
const WAIT_ON_CLASH = 300;

/** The provider's customers. Each is stored before anything is sent in its name, so a search knows where to look. */
export class Payers {
  constructor(
    private readonly store: Store,
    private readonly gateway: GatewayRecord,
    private readonly provider: Provider,
  ) {}

  /** The customer's payer, made if there is none. */
  async of(customerId: number): Promise<string> {
    const name = this.#name(formatId("customer", customerId));
    const { key, reference } = await claimPayer(this.store, name, null);
    if (reference) return reference;
    const customer = await this.#customer(customerId);
    const contact = { name: customer.name ?? undefined, email: customer.email ?? undefined };
    // A provider may be stricter about an address than we are, and that is no reason not to be paid.
    const made = await this.#create(customer, contact, key).catch(async (error) => {
      if (isRejection(error)) return this.#create(customer, {}, key);
      // The key would get that error again for as long as it lives.
      if (isServerError(error)) await dropPayer(this.store, name, null);
      throw error;
    });
    return (await claimPayer(this.store, name, made)).reference ?? made;
  }

  /** Does something as the customer's payer. One that was deleted at the provider is made anew the next time. */
  async as<T>(customerId: number, act: (payer: string) => Promise<T>): Promise<T> {
    const payer = await this.of(customerId);
    try {
      return await act(payer);
    } catch (error) {
      if (isMissing(error) || (isRejection(error) && error.about.field?.startsWith("customer")))
        await dropPayer(this.store, this.#name(formatId("customer", customerId)), payer);
      throw error;
    }
  }

  /** Has the provider check a method. A customer with no payer yet takes the method's. */
  async claim(method: SavedMethod, customer: Customer): Promise<ClaimedMethod> {
    const claimed = await this.provider.claimMethod(method, customer, () => this.of(customer.id));
    await claimPayer(this.store, this.#name(formatId("customer", customer.id)), claimed.payer);
    return claimed;
  }

  /** Whom to charge for a payment on this token. The provider is asked once about a method that came without a payer. */
  async toCharge(payment: Payment, token: string): Promise<string> {
    const known = await this.used(payment);
    if (known) return known;
    const { payer } = await this.claim(
      { token, payer: null, label: null },
      await this.#customer(payment.customerId),
    );
    return (await claimPayer(this.store, this.#name(token), payer)).reference ?? payer;
  }

  /** The payer that the payment was sent for, or null if it cannot have been sent. */
  async used({ payer, token, customerId }: Payment): Promise<string | null> {
    return payer ?? findPayer(this.store, this.#name(token ?? formatId("customer", customerId)));
  }

  #name(subject: string): PayerName {
    return { gatewayId: this.gateway.id, generation: this.gateway.generation, subject };
  }

  async #customer(id: number): Promise<Customer> {
    return orNotFound(await findRecord(this.store, customers, { id }), "Customer");
  }

  /** When several requests use one key at once, the provider serves one and tells the others to retry. */
  async #create(customer: Customer, contact: Contact, key: string): Promise<string> {
    const keyForContact = `${key}.${await hash(JSON.stringify(contact))}`;
    for (let tries = 1; ; tries++) {
      try {
        return await this.provider.createPayer(customer, contact, keyForContact);
      } catch (error) {
        if (!(error instanceof CallFailure && error.kind === "key_clash") || tries === TRIES_ON_CLASH)
          throw error;
        await scheduler.wait(WAIT_ON_CLASH * tries);
      }
    }
  }
}
