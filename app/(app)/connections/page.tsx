import type { ReactNode } from "react";
import { ConnectionList } from "@/components/connections/connection-list";

export const metadata = { title: "Connections" };

export default function Page(): ReactNode {
  return <ConnectionList />;
}
