import { z } from "zod";
import { balanceSchema, balanceSettings } from "@/lib/portfolio/balance/schemas";
import { defineEndpoint } from "../endpoint";

const tag = "Connections";
const common = { path: "/api/v1/connections/{id}/balance", tag, response: balanceSchema } as const;

export const listBalances = defineEndpoint({
  method: "GET",
  path: "/api/v1/balances",
  tag,
  summary: "The balance of each connection whose provider has one",
  access: "viewer",
  response: z.object({ data: z.array(balanceSchema) }),
});

export const getBalance = defineEndpoint({
  ...common,
  method: "GET",
  summary: "The account's balance, and what its automatic renewals will cost",
  access: "viewer",
});

export const requestBalance = defineEndpoint({
  ...common,
  method: "POST",
  summary: "Read the balance now",
  description: "Answers 409 for a connection that is paused, has no API credentials, or whose provider has no balance.",
  access: "member",
  status: 202,
});

export const setBalanceFloor = defineEndpoint({
  ...common,
  method: "PATCH",
  summary: "Set the amount under which the balance is low",
  access: "admin",
  body: balanceSettings,
});
