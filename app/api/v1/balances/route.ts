import * as endpoints from "@/lib/api/endpoints";
import { handle } from "@/lib/api/handle";
import { listBalances } from "@/lib/portfolio/balance/balances";

export const GET = handle(endpoints.listBalances, ({ actor }) => listBalances(actor));
