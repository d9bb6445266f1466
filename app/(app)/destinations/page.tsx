import type { ReactNode } from "react";
import { DestinationList } from "@/components/destinations/destination-list";

export const metadata = { title: "Destinations" };

export default function Page(): ReactNode {
  return <DestinationList />;
}
