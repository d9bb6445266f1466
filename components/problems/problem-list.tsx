"use client";

import { useRef, useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { unicodeName } from "@/components/ui/domain-name";
import { Checkbox } from "@/components/ui/input";
import { SelectionBar } from "@/components/ui/selection-bar";
import { useRowFocus } from "@/components/ui/use-row-focus";
import { useSelection } from "@/components/ui/use-selection";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import { HandlingDialog, type HandlingRequest } from "./handling-dialog";
import { ProblemActions } from "./problem-actions";
import { ProblemItem } from "./problem-item";

/** With `ofOneDomain` the rows neither name their domain nor can be selected. */
export function ProblemList({ problems, ofOneDomain }: { problems: ApiProblem[]; ofOneDomain?: boolean }): ReactNode {
  const canAct = useCan("member") && problems[0]?.state !== "closed";
  const selection = useSelection(problems.map(({ id }) => id));
  const [request, setRequest] = useState<HandlingRequest>();
  const chosen = problems.filter(({ id }) => selection.has(id));
  const list = useRef<HTMLUListElement>(null);
  const keepPlace = useRowFocus(list, problems.map(({ id, state }) => id + state).join(), request !== undefined);

  function actionsFor(targets: ApiProblem[], variant?: "ghost"): ReactNode {
    const onStart = (): void => keepPlace(problems.findIndex((problem) => targets.includes(problem)));
    return <ProblemActions problems={targets} variant={variant} onStart={onStart} onRequest={setRequest} />;
  }

  return (
    <>
      <ul ref={list} aria-label="Problems" className="divide-y overflow-clip rounded-lg border">
        {problems.map((problem) => (
          <ProblemItem
            key={problem.id}
            problem={problem}
            withDomain={!ofOneDomain}
            selected={selection.has(problem.id)}
            leading={
              canAct &&
              !ofOneDomain && (
                <Checkbox
                  aria-label={`Select: ${problem.title}, ${unicodeName(problem.domain)}`}
                  checked={selection.has(problem.id)}
                  onClick={(click) => selection.toggle(problem.id, click.shiftKey)}
                />
              )
            }
            actions={canAct && actionsFor([problem], "ghost")}
          />
        ))}
      </ul>
      {chosen.length > 0 && (
        <SelectionBar label={`${chosen.length} selected`} onClear={selection.clear}>
          {selection.all !== true && (
            <button type="button" className="mr-1.5 link" onClick={selection.toggleAll}>
              Select all {problems.length} shown
            </button>
          )}
          {actionsFor(chosen)}
        </SelectionBar>
      )}
      {request && <HandlingDialog request={request} onClose={() => setRequest(undefined)} />}
    </>
  );
}
