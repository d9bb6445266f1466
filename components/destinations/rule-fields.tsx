"use client";

import Link from "next/link";
import { useState, type ReactNode } from "react";
import { useMe } from "@/components/session/me";
import { Field } from "@/components/ui/field";
import { Input, Select } from "@/components/ui/input";
import { Card, Section } from "@/components/ui/page";
import { Segmented } from "@/components/ui/segmented";
import { hourLabel, minutesLabel, NOTIFY_LABELS, SEVERITY_LABELS, type Rules } from "./rules";

interface RuleFieldsProps {
  rules: Rules;
  onChange: (rules: Rules) => void;
  errors: Record<string, string>;
}

const HOURS = Array.from({ length: 24 }, (_, hour) => ({ value: String(hour), label: hourLabel(hour) }));
const ESCALATION_MINUTES = [5, 15, 30, 60, 120, 240, 480, 1440];
const SCHEDULES = [
  { value: "instant", label: "At once" },
  { value: "hourly", label: "Hourly digest" },
  { value: "daily", label: "Daily digest" },
] as const;

function optionsOf(labels: Record<string, string>): { value: string; label: string }[] {
  return Object.entries(labels).map(([value, label]) => ({ value, label }));
}

interface ListInputProps {
  initial: string[];
  separator: RegExp;
  placeholder: string;
  onChange: (items: string[]) => void;
}

function ListInput({ initial, separator, placeholder, onChange }: ListInputProps): ReactNode {
  const [text, setText] = useState(initial.join(", "));
  return (
    <Input
      value={text}
      placeholder={placeholder}
      autoCapitalize="none"
      spellCheck={false}
      onChange={({ target: { value } }) => {
        setText(value);
        onChange(value.split(separator).flatMap((item) => item.trim() || []));
      }}
    />
  );
}

export function WhatFields({ rules, onChange, errors }: RuleFieldsProps): ReactNode {
  const errorOf = (name: string): string | undefined =>
    Object.entries(errors).find(([path]) => path.startsWith(name))?.[1];
  return (
    <Section
      title="What it gets"
      description={
        <>
          Switch single event types on or off in each{" "}
          <Link href="/notifications" className="link">
            connection’s notification settings
          </Link>
          .
        </>
      }
    >
      <Card className="grid gap-4 sm:grid-cols-2">
        <Field label="Events" help="For every type that has no switch set.">
          <Select
            options={optionsOf(NOTIFY_LABELS)}
            value={rules.notifyOn}
            onChange={({ target }) => onChange({ ...rules, notifyOn: target.value as Rules["notifyOn"] })}
          />
        </Field>
        <Field label="Severity" help="Critical: a domain is being lost or stops resolving.">
          <Select
            options={optionsOf(SEVERITY_LABELS)}
            value={rules.minSeverity}
            onChange={({ target }) => onChange({ ...rules, minSeverity: target.value as Rules["minSeverity"] })}
          />
        </Field>
        <Field
          label="Only these domains"
          optional
          help="Separate with commas; * stands for anything."
          error={errorOf("domainPatterns")}
        >
          <ListInput
            initial={rules.domainPatterns}
            separator={/[\s,;]/}
            placeholder="*.de, shop*"
            onChange={(domainPatterns) => onChange({ ...rules, domainPatterns })}
          />
        </Field>
        <Field
          label="Or domains with these tags"
          optional
          help="Leave both empty for every domain."
          error={errorOf("tags")}
        >
          <ListInput
            initial={rules.tags}
            separator={/[,;]/}
            placeholder="vip, agency"
            onChange={(tags) => onChange({ ...rules, tags })}
          />
        </Field>
      </Card>
    </Section>
  );
}

export function WhenFields({ rules, onChange, errors, groups }: RuleFieldsProps & { groups: boolean }): ReactNode {
  const { workspace } = useMe();
  const waits = [...new Set([...ESCALATION_MINUTES, rules.escalateAfterMinutes ?? 5])].sort((a, b) => a - b);
  return (
    <Section title="When">
      <Card className="flex flex-col gap-4">
        {groups ? (
          <div className="flex flex-col gap-1.5">
            <Segmented
              label="Schedule"
              options={SCHEDULES}
              value={rules.schedule}
              onValueChange={(schedule) => onChange({ ...rules, schedule })}
            />
            <p className="text-xs text-muted">
              {rules.schedule === "instant"
                ? "A burst of events is grouped into one message."
                : "Critical events never wait for the digest. With nothing to report, none is sent."}
            </p>
          </div>
        ) : (
          <p className="text-muted">At once, with one message for each event.</p>
        )}
        {groups && rules.schedule === "daily" && (
          <Field
            label="Send the digest at"
            help={`In the workspace’s time zone, ${workspace.timeZone}.`}
            error={errors.digestHour}
          >
            <Select
              options={HOURS}
              value={String(rules.digestHour)}
              onChange={({ target }) => onChange({ ...rules, digestHour: Number(target.value) })}
            />
          </Field>
        )}
        <Field
          label="Escalate critical events here"
          help="Any critical event in the inbox that nobody has acknowledged by then is sent here once, whatever the limits above."
          error={errors.escalateAfterMinutes}
        >
          <Select
            options={[
              { value: "", label: "Never" },
              ...waits.map((wait) => ({ value: String(wait), label: `After ${minutesLabel(wait)}` })),
            ]}
            value={String(rules.escalateAfterMinutes ?? "")}
            onChange={({ target }) => onChange({ ...rules, escalateAfterMinutes: Number(target.value) || null })}
          />
        </Field>
      </Card>
    </Section>
  );
}
