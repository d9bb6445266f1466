import type { ReactNode } from "react";
import { Section } from "@/components/ui/page";
import type { SetupStep } from "@/lib/shared/forms/fields";

export function SetupSteps({ steps }: { steps: readonly SetupStep[] }): ReactNode {
  return (
    <Section title="How to set it up">
      <ol className="flex flex-col gap-3.5">
        {steps.map(({ title, text }, index) => (
          <li key={title} className="flex gap-2.5">
            <span
              aria-hidden
              className="grid size-5 shrink-0 place-items-center rounded-full bg-hover text-xs font-medium"
            >
              {index + 1}
            </span>
            <div>
              <p className="font-medium">{title}</p>
              <p className="text-muted">{text}</p>
            </div>
          </li>
        ))}
      </ol>
    </Section>
  );
}
