import { plural } from "@/lib/shared/text/strings";
import { baseUrlOf } from "../shared/environment";
import type { ProviderClient } from "../types";
import { billingOf } from "./billing";
import type { OpensrsConfig } from "./config";
import { listDomains, readDomain } from "./domains";
import { pollQueue, queueOf } from "./queue";
import { createCommandSender } from "./transport";

const ADDRESSES = { live: "https://rr-n1-tor.opensrs.net:55443", sandbox: "https://horizon.opensrs.net:55443" };

export function connect(config: OpensrsConfig): ProviderClient<OpensrsConfig> | null {
  const { useApi, username, apiKey } = config;
  if (!useApi || !username || !apiKey) return null;
  const send = createCommandSender({ url: `${baseUrlOf(config, ADDRESSES)}/`, username, apiKey });
  return {
    async check() {
      const { total } = await pollQueue(send, 1);
      const found =
        total > 0
          ? `${plural(total, "event is", "events are")} waiting.`
          : "No events are waiting. If none ever arrive, turn on API under Account Settings > Event Notifications.";
      return { message: `Signed in as ${username}. ${found}` };
    },
    queue: queueOf(send),
    billing: billingOf(send),
    listDomains: () => listDomains(send),
    readDomain: (name) => readDomain(send, name),
  };
}
