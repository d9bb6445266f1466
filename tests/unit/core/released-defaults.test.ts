import { expect, it } from "vitest";
import { entryFor } from "@/lib/core/events/routing/catalogue";
import type { ProviderId } from "@/lib/shared/model/providers";

/** The types that a destination with default settings got from release 0.1.0. */
const IMPORTANT = {
  opensrs: `
    DOMAIN.EXPIRED DOMAIN.DELETED DOMAIN.NAMESERVER_UPDATE DOMAIN.REGISTRANT_VERIFICATION_STATUS_CHANGE
    DOMAIN.ZONE_CHECK_STATUS_CHANGE DOMAIN.ICANN_TRADE_STATUS_CHANGE ORDER.STATUS_CHANGE ORDER.CLAIM_STATUS_CHANGE
    TRANSFER.STATUS_CHANGE`,
  opusdns: `
    REGISTRATION.FAILURE RENEWAL.FAILURE RENEWAL.CANCELED MODIFICATION.FAILURE DELETION.NOTIFICATION
    DELETION.SUCCESS DELETION.FAILURE INBOUND_TRANSFER.SUCCESS INBOUND_TRANSFER.FAILURE INBOUND_TRANSFER.CANCELED
    OUTBOUND_TRANSFER.NOTIFICATION OUTBOUND_TRANSFER.SUCCESS TRANSIT.NOTIFICATION TRANSIT.SUCCESS
    WITHDRAW.NOTIFICATION WITHDRAW.SUCCESS VERIFICATION.NOTIFICATION VERIFICATION.FAILURE VERIFICATION.OVERDUE
    VERIFICATION.REMINDER REGISTRANT_CHANGE.NOTIFICATION REGISTRANT_CHANGE.SUCCESS REGISTRANT_CHANGE.FAILURE
    MARKETPLACE_DOMAIN_PURCHASE.FAILURE CLONE.FAILURE BALANCE.NOTIFICATION BALANCE.FAILURE
    VANITY_NS_PROVISION.FAILURE VANITY_NS_SUSPENSION.NOTIFICATION VANITY_NS_SUSPENSION.SUCCESS
    VANITY_NS_RESTORATION.FAILURE VANITY_NS_TERMINATION.NOTIFICATION VANITY_NS_TERMINATION.SUCCESS`,
  openprovider: `
    registrationFailed incomingTransferCompleted incomingTransferFailed incomingTransferCanceled
    outgoingTransferPending outgoingTransferCompleted deletionCompleted deletionFailed tradePending tradeFailed
    updateFailed restoreFailed disputeReceived`,
  dnsimple: `
    domain.register domain.register:failed domain.renew domain.renew:cancelled domain.renew:failed domain.transfer
    domain.transfer:cancelled domain.transfer:failed domain.restore domain.restore:cancelled domain.restore:failed
    domain.registrant_change domain.registrant_change:started domain.registrant_change:failed domain.delete
    domain.state_change domain.delegation_change domain.auto_renewal_disable domain.transfer_lock_disable
    domain.resolution_disable push.initiate push.accept zone.delete dnssec.delete dnssec.rotation_start
    certificate.auto_renewal_failed subscription.renew:failed subscription.unsubscribe`,
  coldmail: `
    domain.order.success domain.order.failed domain.renewal.success domain.renewal.failed domain.grace_period
    domain.expired mailbox.order.failed subscription.renewal.failed subscription.past_due subscription.expired
    prewarmup.order.failed`,
};

it.each(Object.entries(IMPORTANT))(
  "still sends a default destination every type of %s that it got",
  (provider, types) => {
    const dropped = types
      .trim()
      .split(/\s+/)
      .filter((type) => !entryFor(provider as ProviderId, type).important);
    expect(dropped).toEqual([]);
  },
);
