import type { CatalogueEntry } from "../types";

/** The type of an event that names no operation and no resource. */
export const REGISTRY_MESSAGE = "RAW";

const SUBTYPES = {
  NOTIFICATION: { label: "notice", ending: "has started or needs attention" },
  SUCCESS: { label: "succeeded", ending: "was completed" },
  FAILURE: { label: "failed", ending: "failed" },
  CANCELED: { label: "cancelled", ending: "was cancelled" },
};
type Subtype = keyof typeof SUBTYPES;

// A notice can mean that attention is needed, so every type's notice is important.
const TROUBLE: Subtype[] = ["NOTIFICATION", "FAILURE"];
const LOSS: Subtype[] = ["NOTIFICATION", "SUCCESS"];
const ALL_BUT_CANCELLED: Subtype[] = ["NOTIFICATION", "SUCCESS", "FAILURE"];
const ALL: Subtype[] = [...ALL_BUT_CANCELLED, "CANCELED"];

function entries(
  type: string,
  name: string,
  what: string,
  important: Subtype[],
  group: string = name,
): CatalogueEntry[] {
  return Object.entries(SUBTYPES).map(([subtype, { label, ending }]) => ({
    type: `${type}.${subtype}`,
    group,
    label: `${name} ${label}`,
    description: `${what} ${ending}.`,
    important: important.some((one) => one === subtype),
  }));
}

function unconfirmed(...list: CatalogueEntry[]): CatalogueEntry[] {
  return list.map((entry) => ({ ...entry, unconfirmed: true }));
}

const VANITY = "Vanity name servers";

export const catalogue: CatalogueEntry[] = [
  ...entries("REGISTRATION", "Registration", "The registration of a domain", ALL),
  ...entries("RENEWAL", "Renewal", "The renewal of a domain", ALL),
  ...entries("MODIFICATION", "Modification", "A change to a domain, contact or host", ALL_BUT_CANCELLED),
  ...entries("DELETION", "Deletion", "The deletion of a domain", ALL_BUT_CANCELLED),
  ...entries("INBOUND_TRANSFER", "Inbound transfer", "A transfer to OpusDNS", ALL),
  ...entries("OUTBOUND_TRANSFER", "Outbound transfer", "A transfer to another registrar", LOSS),
  ...entries("TRANSIT", "Transit", "Handing a domain such as .de over to its registry", LOSS),
  ...entries("WITHDRAW", "Withdrawal", "Giving up the management of a domain such as .at", LOSS),
  ...entries("VERIFICATION", "Verification", "A check of the registrant's details", ALL_BUT_CANCELLED),
  {
    type: "VERIFICATION.OVERDUE",
    group: "Verification",
    label: "Verification overdue",
    description: "A deadline for verifying the registrant has passed.",
    important: true,
  },
  ...unconfirmed(
    {
      type: "VERIFICATION.REMINDER",
      group: "Verification",
      label: "Verification reminder",
      description: "The registrant still has to be verified.",
      important: true,
    },
    ...entries("REGISTRANT_CHANGE", "Registrant change", "A change of a domain's owner", ALL_BUT_CANCELLED),
    ...entries("MARKETPLACE_DOMAIN_PURCHASE", "Marketplace purchase", "The purchase of a listed domain", TROUBLE),
    ...entries("CLONE", "Clone", "A clone operation", TROUBLE),
    ...entries("BALANCE", "Balance", "An operation on the account's balance", TROUBLE),
    ...entries("VANITY_NS_PROVISION", "Provision", "Setting up vanity name servers", TROUBLE, VANITY),
    ...entries("VANITY_NS_SUSPENSION", "Suspension", "Suspending vanity name servers", LOSS, VANITY),
    ...entries("VANITY_NS_RESTORATION", "Restoration", "Restoring vanity name servers", TROUBLE, VANITY),
    ...entries("VANITY_NS_TERMINATION", "Termination", "Ending vanity name servers", LOSS, VANITY),
  ),
  {
    type: REGISTRY_MESSAGE,
    group: "Registry",
    label: "Registry message",
    description: "A message from a registry that names no operation.",
    important: true,
  },
];
