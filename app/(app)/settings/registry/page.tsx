import type { ReactNode } from "react";
import { RegistrySettings } from "@/components/registry/registry-settings";

export const metadata = { title: "Registry checks" };

export default function Page(): ReactNode {
  return <RegistrySettings />;
}
