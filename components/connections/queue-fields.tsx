import type { ReactNode } from "react";
import { Callout } from "@/components/ui/callout";
import { Field } from "@/components/ui/field";
import { Select } from "@/components/ui/input";
import type { AckMode } from "@/lib/shared/model/connections";
import { plural } from "@/lib/shared/text/strings";

export interface QueueSettings {
  ackMode: AckMode;
  pollSeconds: number;
}

export const ACK_WORDS: Record<AckMode, string> = {
  auto: "As soon as Herald has stored them",
  manual: "When a person acknowledges them",
};
const INTERVALS = [15, 30, 60, 300, 900, 3600];

export function everyInWords(seconds: number): string {
  const [unit, size] = seconds % 3600 === 0 ? ["hour", 3600] : seconds % 60 === 0 ? ["minute", 60] : ["second", 1];
  return `Every ${seconds === size ? unit : plural(seconds / size, unit)}`;
}

interface QueueFieldsProps {
  providerName: string;
  value: QueueSettings;
  onChange: (value: QueueSettings) => void;
}

export function QueueFields({ providerName, value, onChange }: QueueFieldsProps): ReactNode {
  const intervals = [...new Set([...INTERVALS, value.pollSeconds])].sort((a, b) => a - b);
  return (
    <>
      <div className="grid gap-4 sm:grid-cols-[3fr_2fr]">
        <Field
          label="Take events off the queue"
          help={
            value.ackMode === "manual" && "Events left unacknowledged can hide newer ones. Herald warns you if they do."
          }
        >
          <Select
            value={value.ackMode}
            options={Object.entries(ACK_WORDS).map(([mode, label]) => ({ value: mode, label }))}
            onChange={({ target }) => onChange({ ...value, ackMode: target.value as AckMode })}
          />
        </Field>
        <Field label="Poll">
          <Select
            value={value.pollSeconds}
            options={intervals.map((seconds) => ({ value: String(seconds), label: everyInWords(seconds) }))}
            onChange={({ target }) => onChange({ ...value, pollSeconds: Number(target.value) })}
          />
        </Field>
      </div>
      <Callout title="Does another program read this queue?">
        {providerName} keeps one queue for the account. Another reader, such as a billing module, loses the events that
        Herald takes off it. Herald can pass them on to a webhook destination.
      </Callout>
    </>
  );
}
