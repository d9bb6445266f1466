import type { ReactNode } from "react";
import { DestinationPage } from "@/components/destinations/destination-page";

export const metadata = { title: "Destination" };

export default async function Page({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  return <DestinationPage id={(await params).id} />;
}
