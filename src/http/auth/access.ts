import { parseId } from "../../billing/core/ids";
import type { Permission } from "../../engine/merchants/permissions";
import { can } from "../../engine/merchants/permissions";
import type { Env } from "../../env";
import { sameSecret } from "../../secrets";
import type { RequestContext } from "../context";
import { Problem } from "../problem";
import { guestOf, identify, merchantById, type Principal } from "./principal";

/** Who may call a route. Every route says; there is no default. */
export type Access =
  /** A secret key or staff token that holds the permission. With `orCustomer`, also any token that names a customer. */
  | { permission: Permission; orCustomer?: true }
  /** A token that names a customer, who reaches only their own records. */
  | "customer"
  /** Any of a merchant's credentials, or none for the deployment's default merchant. */
  | "publishable"
  /** The deployment's ADMIN_TOKEN. */
  | "admin"
  /** Anyone. The handler checks something else in the request, such as a signature or an unguessable token. */
  | "open";

function unauthenticated(given: boolean): Problem {
  return given
    ? new Problem(401, "invalid_credentials", "The key or token is not valid")
    : new Problem(401, "missing_credentials", "Send a key or token as Authorization: Bearer <credential>");
}

/** Refuses a principal who lacks the permission. */
export function requirePermission(principal: Principal, permission: Permission): void {
  if (!can(principal, permission))
    throw new Problem(403, "forbidden", `This needs the permission ${permission}`);
}

/** Staff who are let in only because their token names a customer have that customer's rights and no more. */
function asCustomer(principal: Principal): Principal {
  const { customerId, actor } = principal;
  if (customerId === null) throw new Problem(403, "forbidden", "This needs a customer's token");
  return { ...principal, type: "customer", actor: { type: "customer", name: actor.name, customerId } };
}

async function defaultMerchant(env: Env): Promise<Principal | null> {
  const named = env.DEFAULT_MERCHANT_ID ?? "";
  const merchant = named && (await merchantById(env, parseId("merchant", named) ?? (Number(named) || 0)));
  return merchant ? guestOf(merchant) : null;
}

/** Checks the request's credential against a route's access. Admin and open routes have no principal. */
export async function checkAccess(c: RequestContext, access: Access): Promise<Principal | null> {
  if (access === "open") return null;
  const header = c.req.header("authorization");
  const credential = /^Bearer +(\S+)$/i.exec(header ?? "")?.[1];
  if (access === "admin") {
    if (credential && (await sameSecret(credential, c.env.ADMIN_TOKEN))) return null;
    throw unauthenticated(header !== undefined);
  }
  const anonymous = access === "publishable" && header === undefined;
  const principal = anonymous
    ? await defaultMerchant(c.env)
    : credential && (await identify(c.env, credential));
  if (!principal) throw unauthenticated(header !== undefined);
  c.set("merchant", principal.merchant);
  if (access === "publishable") return principal;
  if (access === "customer") return asCustomer(principal);
  if (access.orCustomer && principal.customerId !== null && !can(principal, access.permission))
    return asCustomer(principal);
  requirePermission(principal, access.permission);
  return principal;
}
