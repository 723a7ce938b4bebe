import type { Api } from "../http/routing/route";
import { backOfficeApi } from "./back-office";
import { checkoutApi } from "./checkout";
import { merchantApi } from "./merchant";
import { pledgesApi } from "./pledges";
import { selfServiceApi } from "./self-service";

/** Every API that the Worker serves. */
export const apis: Api[] = [merchantApi, selfServiceApi, checkoutApi, backOfficeApi, pledgesApi];
