import type { ReactNode } from "react";
import { DomainsPage } from "@/components/domains/domains-page";

export const metadata = { title: "Domains" };

export default function Page(): ReactNode {
  return <DomainsPage />;
}
