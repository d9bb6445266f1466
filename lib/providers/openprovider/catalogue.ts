import type { CatalogueEntry } from "../types";

type Row = [type: string, label: string, description: string, important?: boolean];

const GROUPS: Record<string, Row[]> = {
  Registration: [
    ["registrationPending", "Registration pending", "A registration was requested and is not finished.", true],
    ["registrationCompleted", "Registration completed", "A domain was registered.", true],
    ["registrationFailed", "Registration failed", "A domain could not be registered.", true],
  ],
  "Incoming transfer": [
    ["incomingTransferPending", "Incoming transfer pending", "A transfer to Openprovider has started.", true],
    ["incomingTransferCompleted", "Incoming transfer completed", "A domain has arrived from another registrar.", true],
    ["incomingTransferFailed", "Incoming transfer failed", "A transfer to Openprovider failed.", true],
    ["incomingTransferCanceled", "Incoming transfer cancelled", "A transfer to Openprovider was cancelled.", true],
  ],
  "Outgoing transfer": [
    ["outgoingTransferPending", "Outgoing transfer pending", "Another registrar has asked for a domain.", true],
    ["outgoingTransferCompleted", "Outgoing transfer completed", "A domain has moved to another registrar.", true],
    ["outgoingTransferCanceled", "Outgoing transfer cancelled", "A transfer away was cancelled; the domain stays."],
  ],
  Deletion: [
    ["deletionCompleted", "Deletion completed", "A domain was deleted.", true],
    ["deletionFailed", "Deletion failed", "A domain could not be deleted.", true],
  ],
  Trade: [
    [
      "tradePending",
      "Trade pending",
      "A change of owner has started. Openprovider sends no event when it is complete.",
      true,
    ],
    ["tradeFailed", "Trade failed", "A change of owner failed.", true],
  ],
  Update: [
    ["updateCompleted", "Update completed", "A change to a domain took effect."],
    ["updateFailed", "Update failed", "A change to a domain failed.", true],
  ],
  Restore: [["restoreFailed", "Restore failed", "A deleted domain could not be brought back.", true]],
  "Registry message": [["messageReceived", "Message received", "A registry sent a message about a domain.", true]],
  Dispute: [
    ["disputeReceived", "Dispute received", "Someone is contesting a domain.", true],
    ["disputeClosed", "Dispute closed", "A dispute over a domain has ended."],
  ],
  "Set-up": [["testEvent", "Test event", "Sent whenever the webhook settings are saved."]],
};

export const catalogue: CatalogueEntry[] = Object.entries(GROUPS).flatMap(([group, rows]) =>
  rows.map(([type, label, description, important = false]) => ({ type, group, label, description, important })),
);
