import type { Api } from "../http/route";
import { merchantApi } from "./merchant";

/** Every API that the Worker serves. */
export const apis: Api[] = [merchantApi];
