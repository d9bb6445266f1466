"use client";

import { useQuery } from "@tanstack/react-query";
import { History, Send } from "lucide-react";
import { parseAsStringLiteral, useQueryState } from "nuqs";
import { useState, type ReactNode } from "react";
import { DeliveryLog } from "@/components/deliveries/delivery-log";
import { WithDeliveryPanel } from "@/components/deliveries/delivery-panel";
import { RecoverDialog } from "@/components/replay/recover-dialog";
import { useMe } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { DescriptionList } from "@/components/ui/description-list";
import { FormError } from "@/components/ui/field";
import { Card, Page, PageHeader } from "@/components/ui/page";
import { QueryState } from "@/components/ui/states";
import { Tabs } from "@/components/ui/tabs";
import { RelativeTime } from "@/components/ui/time";
import { formatInstant } from "@/components/ui/time-format";
import { toastDone, toastError, toastUndo } from "@/components/ui/toast";
import { KIND_NAMES } from "@/lib/shared/model/destinations";
import type { ApiDestination } from "@/lib/delivery/destinations/schemas";
import { DestinationForm } from "./destination-form";
import { DestinationMenu } from "./destination-menu";
import { DestinationStatusDot } from "./marks";
import { NoMailServer, TestOutcome } from "./notices";
import { destinationQueries, useDestinationMutation } from "./queries";
import { minutesLabel, NOTIFY_LABELS, scheduleLabel, SEVERITY_LABELS } from "./rules";
import { useControls, type Controls } from "./use-controls";
import { useMaySend } from "./use-may-send";

const BACK = { href: "/destinations", label: "Destinations" };
const TABS = [
  { value: "deliveries", label: "Deliveries" },
  { value: "settings", label: "Settings" },
] as const;
const tabParser = parseAsStringLiteral(TABS.map(({ value }) => value)).withDefault("deliveries");

function Health({ destination, turnOnButton }: { destination: ApiDestination; turnOnButton: ReactNode }): ReactNode {
  const { status, failingSince, lastError } = destination;
  if (status === "failing") {
    const title = (
      <>
        Started failing <RelativeTime value={failingSince} />
      </>
    );
    return (
      <Callout tone="danger" title={title}>
        {lastError} Herald retries each event for a day, and pauses the destination after three.
      </Callout>
    );
  }
  if (status === "paused") {
    return (
      <Callout tone="danger" title="Paused because it stopped accepting notifications" action={turnOnButton}>
        {lastError} Missed notifications are kept. Fix it, turn it on, then choose Recover.
      </Callout>
    );
  }
  if (status !== "disabled") return null;
  return (
    <Callout title="Turned off" action={turnOnButton}>
      What it misses is kept as skipped. Recover sends that once it is on again.
    </Callout>
  );
}

function Settings({ destination, controls }: { destination: ApiDestination; controls?: Controls }): ReactNode {
  const kinds = useQuery(destinationQueries.kinds());
  const { workspace } = useMe();
  if (!controls) {
    const { notifyOn, minSeverity, domainPatterns, tags, schedule, escalateAfterMinutes: wait } = destination;
    const items = [
      { label: "Events", value: NOTIFY_LABELS[notifyOn] },
      { label: "Severity", value: SEVERITY_LABELS[minSeverity] },
      { label: "Only domains", value: domainPatterns.join(", ") },
      { label: "Only tags", value: tags.join(", ") },
      { label: "When", value: scheduleLabel(destination) + (schedule === "daily" ? ` (${workspace.timeZone})` : "") },
      { label: "Escalation", value: wait ? `After ${minutesLabel(wait)}` : "Never" },
    ];
    return (
      <Card>
        <DescriptionList items={items} />
      </Card>
    );
  }
  return (
    <QueryState query={kinds}>
      {({ data }) => {
        const kind = data.find(({ id }) => id === destination.kind);
        return (
          kind && (
            <DestinationForm
              kind={kind}
              destination={destination}
              save={(values) => controls.update(values).then(() => toastDone("Saved"))}
            />
          )
        );
      }}
    </QueryState>
  );
}

function Loaded({ destination }: { destination: ApiDestination }): ReactNode {
  const { id, kind, name, target, status, previousSecretUntil } = destination;
  const controls = useControls(destination);
  const maySend = useMaySend();
  const [tab, setTab] = useQueryState("tab", tabParser);
  const [recovering, setRecovering] = useState(false);
  const test = useDestinationMutation(async () => controls?.test());
  const power = useDestinationMutation(async (on: boolean) => controls?.update({ enabled: on }));

  function setEnabled(on: boolean): void {
    power.mutate(on, {
      onError: (error) => toastError(error),
      onSuccess: () =>
        on
          ? toastDone(`Turned on ${name}`, "Choose Recover to send what it missed.")
          : toastUndo(`Turned off ${name}`, () => setEnabled(true)),
    });
  }

  const turnOnButton = controls && (
    <Button size="sm" loading={power.isPending} onClick={() => setEnabled(true)}>
      Turn on
    </Button>
  );

  return (
    <>
      <PageHeader
        back={BACK}
        title={
          <>
            {name} <DestinationStatusDot status={status} className="text-sm font-normal tracking-normal text-muted" />
          </>
        }
        description={
          <span className="wrap-anywhere">
            {KIND_NAMES[kind]} · {target}
          </span>
        }
        actions={
          <>
            {maySend(destination) && (
              <Button icon={History} onClick={() => setRecovering(true)}>
                Recover
              </Button>
            )}
            {controls && (
              <>
                <Button icon={Send} loading={test.isPending} onClick={() => test.mutate()}>
                  Send test
                </Button>
                <DestinationMenu destination={destination} controls={controls} onSwitch={setEnabled} />
              </>
            )}
          </>
        }
      />
      {test.data && <TestOutcome result={test.data} />}
      <FormError error={test.error} />
      {kind === "email" && <NoMailServer />}
      <Health destination={destination} turnOnButton={turnOnButton} />
      {previousSecretUntil && (
        <Callout>The previous signing secret also signs until {formatInstant(previousSecretUntil)}.</Callout>
      )}
      <Tabs label="Destination" options={TABS} value={tab} onValueChange={(next) => void setTab(next)}>
        {tab === "deliveries" ? (
          <DeliveryLog destinationId={id} />
        ) : (
          <Settings destination={destination} controls={controls} />
        )}
      </Tabs>
      {recovering && <RecoverDialog destination={destination} onClose={() => setRecovering(false)} />}
    </>
  );
}

export function DestinationPage({ id }: { id: string }): ReactNode {
  const destination = useQuery(destinationQueries.one(id));
  return (
    <WithDeliveryPanel>
      <Page>
        {!destination.data && <PageHeader back={BACK} title="Destination" />}
        <QueryState query={destination}>{(data) => <Loaded destination={data} />}</QueryState>
      </Page>
    </WithDeliveryPanel>
  );
}
