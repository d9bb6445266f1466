"use client";

import { useQuery, useQueryClient } from "@tanstack/react-query";
import { Command } from "cmdk";
import { Building2, Globe, Hash, Search, TextSearch, type LucideIcon } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState, type KeyboardEvent, type ReactNode } from "react";
import { domainQueries } from "@/components/domains/queries";
import { domainsHref } from "@/components/domains/use-domains-url";
import { eventHref } from "@/components/events/labels";
import { Spinner } from "@/components/ui/button";
import { Modal } from "@/components/ui/dialog";
import { DomainName, domainHref } from "@/components/ui/domain-name";
import { Kbd } from "@/components/ui/kbd";
import type { ApiDomain } from "@/lib/core/domains/schemas";
import { useMe } from "@/components/session/me";
import { allowedPages, FOOT_PAGES, PAGE_GROUPS, SETTINGS_PAGES } from "./pages";

const PAGES = [
  ...PAGE_GROUPS.flatMap((group) => group.pages),
  ...SETTINGS_PAGES.map((page) => ({ ...page, label: `Settings: ${page.label}` })),
  ...FOOT_PAGES.filter(({ href }) => href !== "/settings"),
];

interface Place {
  href: string;
  icon: LucideIcon;
  label: ReactNode;
  hint?: string | null;
}

/** A customer comes before their domains, and a pasted name before a customer who happens to be called that. */
function foundPlaces(q: string, found?: { customers: string[]; domains: ApiDomain[] }): Record<string, Place[]> {
  const Customers = (found?.customers ?? []).map((customer) => ({
    href: domainsHref({ customer, view: "all" }),
    icon: Building2,
    label: customer,
  }));
  const Domains = (found?.domains ?? []).map(({ name, customer }) => ({
    href: domainHref(name),
    icon: Globe,
    label: <DomainName name={name} />,
    hint: customer,
  }));
  return /\w\.\w/.test(q) ? { Domains, Customers } : { Customers, Domains };
}

export function CommandMenu({ onClose }: { onClose: () => void }): ReactNode {
  const router = useRouter();
  const client = useQueryClient();
  const { role } = useMe().workspace;
  const [typed, setTyped] = useState("");
  const [highlighted, setHighlighted] = useState("");
  const q = typed.trim();
  const eventId = /\bevt_\w+/i.exec(q)?.[0].toLowerCase();
  const searching = q !== "" && !eventId;
  const domains = useQuery({ ...domainQueries.matching(q), enabled: searching });
  const searchHref = `/inbox?q=${encodeURIComponent(q)}`;
  const pages = allowedPages(PAGES, role).filter(({ label }) => label.toLowerCase().includes(q.toLowerCase()));

  const groups: Record<string, Place[]> = {
    Pages: pages,
    ...foundPlaces(q, searching ? domains.data : undefined),
    Events: [
      ...(eventId ? [{ href: eventHref(eventId), icon: Hash, label: `Open event ${eventId}` }] : []),
      ...(searching ? [{ href: searchHref, icon: TextSearch, label: `Search events for “${q}”` }] : []),
    ],
  };
  const hrefs = Object.values(groups).flatMap((places) => places.map(({ href }) => href));
  // Domains arrive after the rest. When the first place changes, the highlight goes back to it.
  const [first, setFirst] = useState<string>();
  if (first !== hrefs[0]) {
    setFirst(hrefs[0]);
    setHighlighted(hrefs[0] ?? "");
  }

  function go(href: string): void {
    onClose();
    router.push(href);
  }

  /** Enter straight after a paste waits for the domains, or it would open a result of what was typed before. */
  function onKeyDown(event: KeyboardEvent): void {
    const unanswered = searching && pages.length === 0 && (domains.isPending || domains.isPlaceholderData);
    if (event.key !== "Enter" || event.nativeEvent.isComposing || !unanswered) return;
    event.preventDefault();
    client.fetchQuery(domainQueries.matching(q)).then(
      (found) => go(Object.values(foundPlaces(q, found)).flat()[0]?.href ?? searchHref),
      // The menu shows the failure itself.
      () => undefined,
    );
  }

  return (
    <Modal
      open
      onOpenChange={onClose}
      label="Jump to"
      className="inset-x-3 top-[12dvh] mx-auto max-w-xl animate-rise overflow-hidden rounded-xl border"
    >
      <Command
        label="Jump to"
        shouldFilter={false}
        vimBindings={false}
        loop
        onKeyDown={onKeyDown}
        value={highlighted}
        onValueChange={setHighlighted}
      >
        <div className="flex items-center gap-3 border-b px-4">
          {domains.isFetching ? <Spinner className="text-faint" /> : <Search aria-hidden className="text-faint" />}
          <Command.Input
            data-autofocus
            value={typed}
            onValueChange={setTyped}
            maxLength={200}
            placeholder="A domain, a customer, an event ID or a page"
            className="h-12 min-w-0 flex-1 text-[1rem] outline-none placeholder:text-faint sm:text-base"
          />
          <Kbd aria-hidden className="max-sm:hidden">
            Esc
          </Kbd>
        </div>
        <Command.List className="max-h-[min(26rem,60dvh)] scroll-py-2 overflow-y-auto p-1.5">
          {Object.entries(groups)
            .filter(([, places]) => places.length > 0)
            .map(([heading, places]) => (
              <Command.Group
                key={heading}
                heading={<div className="px-2.5 pt-2 pb-1 text-xs font-medium text-faint">{heading}</div>}
              >
                {places.map(({ href, icon: Icon, label, hint }) => (
                  <Command.Item
                    key={href}
                    value={href}
                    onSelect={() => go(href)}
                    className="flex h-9 cursor-pointer items-center gap-3 rounded-md px-2.5 aria-selected:bg-accent-soft aria-selected:text-accent-text"
                  >
                    <Icon aria-hidden className="opacity-70" />
                    <span className="truncate">{label}</span>
                    {hint && <span className="ml-auto max-w-2/5 truncate text-xs text-muted">{hint}</span>}
                  </Command.Item>
                ))}
              </Command.Group>
            ))}
        </Command.List>
        {searching && domains.error && (
          <p role="alert" className="border-t px-4 py-2.5 text-danger">
            Domains could not be searched. {domains.error.message}
          </p>
        )}
      </Command>
    </Modal>
  );
}
