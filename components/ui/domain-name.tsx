import Link from "next/link";
import punycode from "punycode.js";
import type { ReactNode } from "react";
import { cn } from "./cn";

/** Browsers have no call for this, and lib/infra/text/domain-names needs Node. */
export function unicodeName(name: string): string {
  try {
    return punycode.toUnicode(name);
  } catch {
    return name;
  }
}

export function domainHref(name: string): string {
  return `/domains/${encodeURIComponent(name)}`;
}

/** The ASCII form stays beside the Unicode one, so that a look-alike name cannot pass for another. */
export function DomainName({ name, link, className }: { name: string; link?: boolean; className?: string }): ReactNode {
  const unicode = unicodeName(name);
  const content = (
    <>
      <bdi>{unicode}</bdi>
      {unicode !== name && <span className="font-normal text-faint"> {name}</span>}
    </>
  );
  if (!link) return <span className={className}>{content}</span>;
  return (
    <Link
      href={domainHref(name)}
      prefetch={false}
      className={cn("rounded-xs font-medium underline-offset-2 hover:underline", className)}
    >
      {content}
    </Link>
  );
}
