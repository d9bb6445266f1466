import { ExternalLink } from "lucide-react";
import type { ReactNode } from "react";
import { Button, type ButtonProps } from "@/components/ui/button";

/** Shows nothing for a domain or problem with no `providerUrl`. */
export function OpenAtProvider({ url, ...props }: { url: string | null } & ButtonProps): ReactNode {
  if (!url) return null;
  return (
    <Button asChild icon={ExternalLink} {...props}>
      <a href={url} target="_blank" rel="noreferrer">
        Open at provider
      </a>
    </Button>
  );
}
