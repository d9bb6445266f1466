import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import type { UnreadKind } from "@/lib/shared/model/imports";
import { plural } from "@/lib/shared/text/strings";
import type { Preview } from "./queries";

const CONTENTS: Record<Exclude<UnreadKind, "other">, string> = {
  dates: "dates",
  names: "domain names",
  statuses: "statuses",
  yes_no: "yes-or-no values",
};

/** Asks about a column of dates where no expiry is read. Otherwise it points out the columns that are not read. */
export function UnreadColumns({
  unread,
  questions,
  onChoose,
}: Preview & { onChoose: (expiryColumn: number) => void }): ReactNode {
  const dates = unread.find(({ holds }) => holds === "dates");
  if (dates && questions.expiryColumn) {
    const action = (
      <div className="flex flex-wrap gap-2">
        <Button size="sm" onClick={() => onChoose(dates.column)}>
          Use it as the expiry
        </Button>
        <Button size="sm" onClick={() => onChoose(0)}>
          Import without dates
        </Button>
      </div>
    );
    return (
      <Callout role="alert" tone="warning" title={`Is “${dates.heading}” the expiry?`} action={action}>
        It holds dates such as {dates.example}. A domain with no expiry gets no reminders.
      </Callout>
    );
  }
  if (unread.length === 0) return null;
  const useful = unread.flatMap(({ heading, holds, example }) =>
    holds === "other" ? [] : `“${heading}” holds ${CONTENTS[holds]} such as ${example}.`,
  );
  const title = `${plural(unread.length, "column")} not read: ${unread.map(({ heading }) => heading).join(", ")}`;
  if (useful.length === 0) return <p className="wrap-anywhere text-muted">{title}.</p>;
  return <Callout title={title}>{useful.join(" ")} To read a column, choose it above.</Callout>;
}
