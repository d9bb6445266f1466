import Link from "next/link";
import type { ReactNode } from "react";
import { ProviderMark } from "@/components/ui/provider-mark";
import type { ProviderDescription } from "./queries";

export function ProviderPicker({ providers }: { providers: readonly ProviderDescription[] }): ReactNode {
  return (
    <ul aria-label="Providers" className="grid gap-3 sm:grid-cols-2 xl:grid-cols-3">
      {providers.map(({ id, name, description }) => (
        <li
          key={id}
          className="relative flex items-start gap-3 rounded-lg border p-4 hover:border-line-strong hover:bg-subtle"
        >
          <ProviderMark provider={id} size="lg" />
          <div>
            <Link href={`/connections/new?provider=${id}`} className="font-medium after:absolute after:inset-0">
              {name}
            </Link>
            <p className="text-muted">{description}</p>
          </div>
        </li>
      ))}
    </ul>
  );
}
