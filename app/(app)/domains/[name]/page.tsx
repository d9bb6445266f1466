import type { Metadata } from "next";
import { unescape } from "node:querystring";
import type { ReactNode } from "react";
import { DomainPage } from "@/components/domains/domain-page";
import { toDomainName, toUnicodeName } from "@/lib/infra/text/domain-names";

interface Props {
  params: Promise<{ name: string }>;
}

/** Next hands the segment over still escaped. */
async function nameIn({ params }: Props): Promise<string> {
  const typed = unescape((await params).name);
  return toDomainName(typed) ?? typed;
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  return { title: toUnicodeName(await nameIn(props)) };
}

export default async function Page(props: Props): Promise<ReactNode> {
  const name = await nameIn(props);
  return <DomainPage key={name} name={name} />;
}
