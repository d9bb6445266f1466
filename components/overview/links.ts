import { domainsHref } from "@/components/domains/use-domains-url";
import type { Overview } from "@/lib/portfolio/overview/schemas";

export function dueHref({ dueFrom, dueTo }: Overview["dueSoon"]): string {
  return domainsHref({ dueFrom, dueTo, sort: "deadline" });
}
