import type { DestinationKindId } from "@/lib/shared/model/destinations";
import { discord } from "./kinds/discord";
import { email } from "./kinds/email";
import { ntfy } from "./kinds/ntfy";
import { passthrough } from "./kinds/passthrough";
import { slack } from "./kinds/slack";
import { teams } from "./kinds/teams";
import { telegram } from "./kinds/telegram";
import { webhook } from "./kinds/webhook";
import type { DestinationKind } from "./types";

export const destinationKinds: Record<DestinationKindId, DestinationKind> = {
  email,
  webhook,
  passthrough,
  slack,
  teams,
  discord,
  ntfy,
  telegram,
};
