import * as endpoints from "@/lib/api/endpoints";
import { handle } from "@/lib/api/handle";
import { getBalance, requestBalance, setBalanceFloor } from "@/lib/portfolio/balance/balances";

export const GET = handle(endpoints.getBalance, ({ actor, params }) => getBalance(actor, params.id));
export const POST = handle(endpoints.requestBalance, ({ actor, params }) => requestBalance(actor, params.id));
export const PATCH = handle(endpoints.setBalanceFloor, ({ actor, params, body }) =>
  setBalanceFloor(actor, params.id, body.floor),
);
