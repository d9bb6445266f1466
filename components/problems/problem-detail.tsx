"use client";

import type { UseQueryResult } from "@tanstack/react-query";
import { SearchX } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { OpenAtProvider } from "@/components/domains/open-at-provider";
import { useMe } from "@/components/session/me";
import { SeverityBadge } from "@/components/ui/badge";
import { Callout } from "@/components/ui/callout";
import { CopyButton } from "@/components/ui/copy";
import { DescriptionList } from "@/components/ui/description-list";
import { DomainName } from "@/components/ui/domain-name";
import { statusOf } from "@/components/ui/errors";
import { Card, Section } from "@/components/ui/page";
import { ProviderMark } from "@/components/ui/provider-mark";
import { EmptyState, QueryState, SkeletonRows } from "@/components/ui/states";
import { RelativeTime } from "@/components/ui/time";
import type { ApiProblemDetail } from "@/lib/core/problems/detail";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import { Countdown } from "./countdown";
import { customerMessage } from "./customer-message";
import { EmailOffer } from "./email-offer";
import { ProblemActions } from "./problem-actions";
import { Advice, Deadline, Handled } from "./problem-advice";
import { CommentForm, ProblemHistory } from "./problem-history";
import type { Start } from "./use-problem-actions";

function NextSteps({ problem }: { problem: ApiProblem }): ReactNode {
  const message = customerMessage(problem);
  return (
    <Card className="flex flex-col gap-3">
      <Advice problem={problem} />
      <div className="flex flex-wrap gap-2 empty:hidden">
        <OpenAtProvider url={problem.providerUrl} />
        {message && <CopyButton withLabel label="Copy a message for the customer" value={message} />}
      </div>
    </Card>
  );
}

function Facts({ problem }: { problem: ApiProblem }): ReactNode {
  const { customer, assigneeName, provider } = problem;
  const none = (text: string): ReactNode => <span className="text-faint">{text}</span>;
  const ofCustomer = customer && (
    <Link href={`/domains?${new URLSearchParams({ customer })}`} prefetch={false} className="link">
      {customer}
    </Link>
  );
  return (
    <DescriptionList
      items={[
        { label: "Domain", value: <DomainName name={problem.domain} link className="text-accent-text" /> },
        { label: "Customer", value: ofCustomer ?? none("Not set") },
        { label: "Assignee", value: assigneeName ?? none("Nobody") },
        { label: "Deadline", value: problem.dueAt && <Deadline problem={problem} /> },
        provider !== "herald" && { label: "Provider", value: <ProviderMark provider={provider} withName /> },
        { label: "Opened", value: <RelativeTime value={problem.openedAt} /> },
      ]}
    />
  );
}

export function ProblemBadges({ problem }: { problem: ApiProblem }): ReactNode {
  if (problem.state === "closed") return null;
  return (
    <>
      <SeverityBadge severity={problem.severity} />
      <Countdown problem={problem} />
    </>
  );
}

function PanelHeading({ problem, start }: { problem: ApiProblem; start: Start }): ReactNode {
  return (
    <>
      <div className="flex flex-col gap-1">
        <div className="flex flex-wrap items-center gap-1.5">
          <p className="mr-1 text-[1.0625rem] leading-6 font-semibold tracking-tight">{problem.title}</p>
          <ProblemBadges problem={problem} />
        </div>
        {problem.detail && <p className="wrap-anywhere text-muted">{problem.detail}</p>}
      </div>
      <div className="flex flex-wrap gap-2 empty:hidden">
        <ProblemActions problems={[problem]} start={start} />
      </div>
    </>
  );
}

interface ProblemDetailProps {
  query: UseQueryResult<ApiProblemDetail>;
  /** The query's data or, while that loads, the list's copy. */
  problem: ApiProblem | undefined;
  start: Start;
  /** A page has the title and the buttons in its own header. */
  inPanel?: boolean;
}

export function ProblemDetail({ query, problem: known, start, inPanel }: ProblemDetailProps): ReactNode {
  const { user } = useMe();
  if (statusOf(query.error) === 404)
    return (
      <EmptyState icon={SearchX} title="Problem not found">
        It may belong to another workspace, or its connection may have been deleted with its history.
      </EmptyState>
    );
  return (
    <QueryState query={{ data: known, error: known ? null : query.error, refetch: query.refetch }}>
      {(problem) => (
        <div className="grid grid-cols-1 items-start gap-x-10 gap-y-5 @4xl:grid-cols-[minmax(0,1fr)_20rem] @4xl:grid-rows-[auto_1fr]">
          <div className="@container flex flex-col gap-4">
            {inPanel && <PanelHeading problem={problem} start={start} />}
            <Handled problem={problem} />
            {problem.state === "closed" ? (
              <Callout
                tone="success"
                role="status"
                title={
                  <>
                    Resolved <RelativeTime value={problem.closedAt} />
                  </>
                }
              >
                {problem.resolution}
              </Callout>
            ) : (
              <NextSteps problem={problem} />
            )}
          </div>
          <div className="flex flex-col gap-4 @4xl:col-start-2 @4xl:row-span-2 @4xl:row-start-1 @4xl:[&_dt]:w-20">
            <Facts problem={problem} />
            {!inPanel && problem.assigneeId === user.id && <EmailOffer />}
          </div>
          <Section level={inPanel ? 3 : 2} title="History" className="border-t pt-5">
            <QueryState query={query} loading={<SkeletonRows rows={3} />}>
              {(detail) => <ProblemHistory problem={detail} />}
            </QueryState>
            <CommentForm key={problem.id} problem={problem} />
          </Section>
        </div>
      )}
    </QueryState>
  );
}
