import Link from "next/link";
import type { ReactNode } from "react";
import { KIND_NAMES } from "@/lib/shared/model/destinations";
import { KindMark } from "./marks";
import type { KindDescription } from "./queries";

export function KindPicker({ kinds }: { kinds: readonly KindDescription[] }): ReactNode {
  return (
    <ul className="grid gap-3 sm:grid-cols-2 xl:grid-cols-3">
      {kinds.map(({ id, description }) => (
        <li key={id}>
          <Link
            href={`/destinations/new?kind=${id}`}
            className="flex h-full gap-3 rounded-lg border p-4 hover:border-line-strong hover:bg-subtle"
          >
            <KindMark kind={id} />
            <span>
              <span className="block font-medium">{KIND_NAMES[id]}</span>
              <span className="text-muted">{description}</span>
            </span>
          </Link>
        </li>
      ))}
    </ul>
  );
}
