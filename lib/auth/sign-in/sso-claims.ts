import { z } from "zod";
import { emailInput } from "@/lib/shared/schemas";
import { oneLine } from "@/lib/shared/text/strings";

/** What an identity provider said about a person. */
export const identitySchema = z.object({
  issuer: z.string(),
  subject: z.string(),
  email: z.string().optional(),
  /** The provider confirmed `email`, or the operator trusts all its addresses. */
  verified: z.boolean(),
  name: z.string().optional(),
});
export type Identity = z.output<typeof identitySchema>;

const claimsSchema = z.object({
  iss: z.string().min(1),
  // OpenID Connect allows 255 characters.
  sub: z.string().min(1).max(255),
  email: emailInput.optional().catch(undefined),
  email_verified: z.unknown().optional(),
  // Entra ID sends this optional claim, and never `email_verified`.
  xms_edov: z.unknown().optional(),
  name: z.string().catch(""),
});

/** Some providers, such as Amazon Cognito, send a yes as text or as a number. */
const YES = /^(true|1)$/i;

export function readIdentity(claims: unknown, trustEmail: boolean): Identity {
  const { iss, sub, email, email_verified, xms_edov, name } = claimsSchema.parse(claims);
  const confirmed = YES.test(String(email_verified ?? xms_edov));
  return {
    issuer: iss,
    subject: sub,
    email,
    verified: email !== undefined && (confirmed || trustEmail),
    name: oneLine(name, 100) || undefined,
  };
}
