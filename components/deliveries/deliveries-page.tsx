"use client";

import { RotateCw } from "lucide-react";
import { parseAsStringLiteral, useQueryState } from "nuqs";
import { useState, type ReactNode } from "react";
import { ReplayDialog } from "@/components/replay/replay-dialog";
import { ReplayHistory } from "@/components/replay/replay-list";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Page, PageHeader } from "@/components/ui/page";
import { Tabs } from "@/components/ui/tabs";
import { DeliveryLog } from "./delivery-log";
import { WithDeliveryPanel } from "./delivery-panel";

const TABS = [
  { value: "log", label: "Log" },
  { value: "replays", label: "Replays" },
] as const;

export function DeliveriesPage(): ReactNode {
  const [tab, setTab] = useQueryState("tab", parseAsStringLiteral(["log", "replays"]).withDefault("log"));
  const [replaying, setReplaying] = useState(false);
  const replay = useCan("member") && (
    <Button icon={RotateCw} onClick={() => setReplaying(true)}>
      Replay a time range
    </Button>
  );
  return (
    <WithDeliveryPanel>
      <Page>
        <PageHeader title="Deliveries" description="What Herald sent, where, and what came back." actions={replay} />
        <Tabs label="Deliveries" options={TABS} value={tab} onValueChange={(next) => void setTab(next)}>
          {tab === "log" ? <DeliveryLog /> : <ReplayHistory />}
        </Tabs>
        {replaying && <ReplayDialog onClose={() => setReplaying(false)} />}
      </Page>
    </WithDeliveryPanel>
  );
}
