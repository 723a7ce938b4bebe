/** A gateway's answer about a payment with one dispute, which is open or has been won. */
export function disputed(amountCents, { won = false, reference = "du_1" } = {}) {
  const state = { status: won ? "won" : "open", withdrawn: !won, blocksMethod: !won };
  const disputes = [{ reference, type: "dispute", reason: "fraudulent", amountCents, ...state }];
  return { status: "succeeded", reference: null, disputes };
}
