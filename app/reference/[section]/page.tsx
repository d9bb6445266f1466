import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { SectionView } from "../_components/section-view";
import { referenceSections, type ReferenceSection } from "@/lib/api/openapi/reading";

interface Props {
  params: Promise<{ section: string }>;
}

async function sectionOf({ params }: Props): Promise<ReferenceSection> {
  const { section } = await params;
  return referenceSections().find(({ slug }) => slug === section) ?? notFound();
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  return { title: `${(await sectionOf(props)).title} · API reference` };
}

export default async function Page(props: Props): Promise<ReactNode> {
  return <SectionView {...await sectionOf(props)} />;
}
