CREATE EXTENSION IF NOT EXISTS pg_trgm;

-- CreateSchema
CREATE SCHEMA IF NOT EXISTS "public";

-- CreateTable
CREATE TABLE "ApiKey" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "scope" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "hint" TEXT NOT NULL,
    "createdBy" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expiresAt" TIMESTAMPTZ(3),
    "lastUsedAt" TIMESTAMPTZ(3),
    "revokedAt" TIMESTAMPTZ(3),

    CONSTRAINT "ApiKey_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "AuditEntry" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "actorId" TEXT,
    "actorName" TEXT NOT NULL,
    "address" TEXT,
    "action" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "targetId" TEXT,

    CONSTRAINT "AuditEntry_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Installation" (
    "key" TEXT NOT NULL,
    "value" TEXT NOT NULL,

    CONSTRAINT "Installation_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "Lease" (
    "name" TEXT NOT NULL,
    "holder" TEXT NOT NULL,
    "until" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Lease_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "RateLimit" (
    "key" VARCHAR(255) NOT NULL,
    "points" INTEGER NOT NULL DEFAULT 0,
    "expire" BIGINT,

    CONSTRAINT "RateLimit_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "Workspace" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "timeZone" TEXT NOT NULL DEFAULT 'UTC',
    "requireTotp" BOOLEAN NOT NULL DEFAULT false,
    "mailServer" BYTEA,
    "messageRetentionDays" INTEGER,
    "attemptRetentionDays" INTEGER,
    "eventRetentionDays" INTEGER,
    "reminderDays" INTEGER[] DEFAULT ARRAY[30, 14, 7, 1]::INTEGER[],
    "remindersChangedAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Workspace_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Connection" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "provider" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "config" BYTEA NOT NULL,
    "paused" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "deletedAt" TIMESTAMPTZ(3),
    "token" BYTEA NOT NULL,
    "tokenHash" TEXT NOT NULL,
    "previousTokenHash" TEXT,
    "previousTokenUntil" TIMESTAMPTZ(3),
    "previousConfig" BYTEA,
    "previousConfigUntil" TIMESTAMPTZ(3),
    "restrictSourceIps" BOOLEAN NOT NULL DEFAULT false,
    "webhookState" TEXT,
    "ackMode" TEXT NOT NULL DEFAULT 'auto',
    "pollSeconds" INTEGER NOT NULL DEFAULT 60,
    "nextPollAt" TIMESTAMPTZ(3),
    "pollRequested" BOOLEAN NOT NULL DEFAULT false,
    "lastSuccessAt" TIMESTAMPTZ(3),
    "queueDepth" INTEGER,
    "unseen" INTEGER NOT NULL DEFAULT 0,
    "failures" INTEGER NOT NULL DEFAULT 0,
    "failure" TEXT,
    "lastError" TEXT,
    "failingSince" TIMESTAMPTZ(3),
    "backlogBatchId" TEXT,
    "pickedUpAt" TIMESTAMPTZ(3),
    "importBatchId" TEXT,
    "importRequested" BOOLEAN NOT NULL DEFAULT false,
    "changedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "cleanUp" TEXT,

    CONSTRAINT "Connection_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "QueueItem" (
    "connectionId" TEXT NOT NULL,
    "externalId" TEXT NOT NULL,
    "messageId" TEXT NOT NULL,
    "readAt" TIMESTAMPTZ(3),
    "eventId" TEXT,
    "state" TEXT NOT NULL DEFAULT 'waiting',
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "retryAt" TIMESTAMPTZ(3),
    "lastError" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "QueueItem_pkey" PRIMARY KEY ("connectionId","externalId")
);

-- CreateTable
CREATE TABLE "ConnectionAlert" (
    "connectionId" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "cause" TEXT NOT NULL,
    "eventId" TEXT NOT NULL,
    "since" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "ConnectionAlert_pkey" PRIMARY KEY ("connectionId","kind")
);

-- CreateTable
CREATE TABLE "Destination" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "config" BYTEA NOT NULL,
    "ownerId" TEXT,
    "enabled" BOOLEAN NOT NULL DEFAULT true,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "secret" BYTEA,
    "previousSecret" BYTEA,
    "previousSecretUntil" TIMESTAMPTZ(3),
    "notifyOn" TEXT NOT NULL DEFAULT 'important',
    "minSeverity" TEXT NOT NULL DEFAULT 'info',
    "domainPatterns" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "tags" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "schedule" TEXT NOT NULL DEFAULT 'instant',
    "digestHour" INTEGER NOT NULL DEFAULT 8,
    "escalateAfterMinutes" INTEGER,
    "escalatingSince" TIMESTAMPTZ(3),
    "lastSuccessAt" TIMESTAMPTZ(3),
    "failingSince" TIMESTAMPTZ(3),
    "lastError" TEXT,
    "heldUntil" TIMESTAMPTZ(3),
    "pausedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Destination_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Delivery" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "eventId" TEXT NOT NULL,
    "destinationId" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "origin" TEXT NOT NULL DEFAULT 'live',
    "replayId" TEXT,
    "requestedBy" TEXT,
    "priority" INTEGER NOT NULL DEFAULT 0,
    "dueAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "leaseUntil" TIMESTAMPTZ(3),
    "attemptCount" INTEGER NOT NULL DEFAULT 0,
    "cause" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "finishedAt" TIMESTAMPTZ(3),
    "replacedById" TEXT,

    CONSTRAINT "Delivery_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Attempt" (
    "id" TEXT NOT NULL,
    "deliveryId" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "succeeded" BOOLEAN NOT NULL,
    "statusCode" INTEGER,
    "durationMs" INTEGER NOT NULL,
    "reply" TEXT,
    "error" TEXT,

    CONSTRAINT "Attempt_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Replay" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "requestedBy" TEXT NOT NULL,
    "selection" JSONB NOT NULL,
    "missedSince" TIMESTAMPTZ(3),
    "upTo" BIGINT NOT NULL,
    "destinationIds" TEXT[],
    "usual" BOOLEAN NOT NULL,
    "count" INTEGER NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "cancelledAt" TIMESTAMPTZ(3),
    "queued" INTEGER NOT NULL DEFAULT 0,
    "lastOccurredAt" TIMESTAMPTZ(3),
    "lastEventId" TEXT,
    "queueing" BOOLEAN NOT NULL DEFAULT true,

    CONSTRAINT "Replay_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Domain" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "unicodeName" TEXT NOT NULL,
    "status" TEXT NOT NULL DEFAULT 'unknown',
    "expiresOn" TEXT,
    "renewBy" TEXT,
    "deadline" TEXT,
    "autoRenew" BOOLEAN,
    "inPortfolio" BOOLEAN NOT NULL DEFAULT false,
    "connectionId" TEXT,
    "provider" TEXT,
    "lastEventAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "reviewAt" TIMESTAMPTZ(3),
    "tags" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "customer" TEXT,
    "mutedUntil" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Domain_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Holding" (
    "domainId" TEXT NOT NULL,
    "connectionId" TEXT NOT NULL,
    "provider" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "registeredOn" TEXT,
    "expiresOn" TEXT,
    "renewBy" TEXT,
    "autoRenew" BOOLEAN,
    "transferLock" BOOLEAN,
    "nameservers" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "detached" BOOLEAN NOT NULL DEFAULT false,
    "marks" JSONB NOT NULL,

    CONSTRAINT "Holding_pkey" PRIMARY KEY ("domainId","connectionId")
);

-- CreateTable
CREATE TABLE "TimelineEntry" (
    "eventId" TEXT NOT NULL,
    "domainId" TEXT NOT NULL,
    "connectionId" TEXT,
    "provider" TEXT NOT NULL,
    "source" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "category" TEXT NOT NULL,
    "outcome" TEXT NOT NULL,
    "severity" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "facts" JSONB,
    "occurredAt" TIMESTAMPTZ(3) NOT NULL,
    "tie" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "TimelineEntry_pkey" PRIMARY KEY ("eventId","domainId")
);

-- CreateTable
CREATE TABLE "Problem" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "domainId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "severity" TEXT NOT NULL,
    "connectionId" TEXT,
    "provider" TEXT NOT NULL,
    "eventId" TEXT NOT NULL,
    "detail" TEXT,
    "openedAt" TIMESTAMPTZ(3) NOT NULL,
    "dueAt" TIMESTAMPTZ(3),
    "dueOn" TEXT,
    "dueKind" TEXT,
    "rankAt" TIMESTAMPTZ(3) NOT NULL,
    "closedAt" TIMESTAMPTZ(3),
    "snoozedUntil" TIMESTAMPTZ(3),
    "dismissedAt" TIMESTAMPTZ(3),
    "handledAt" TIMESTAMPTZ(3),
    "handledBy" TEXT,
    "note" TEXT,

    CONSTRAINT "Problem_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "DomainNote" (
    "id" TEXT NOT NULL,
    "domainId" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "authorId" TEXT,
    "author" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "DomainNote_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Event" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "position" BIGINT NOT NULL,
    "connectionId" TEXT,
    "messageId" TEXT,
    "provider" TEXT NOT NULL,
    "source" TEXT NOT NULL,
    "externalId" TEXT,
    "type" TEXT NOT NULL,
    "category" TEXT NOT NULL,
    "outcome" TEXT NOT NULL,
    "severity" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "domains" TEXT[],
    "occurredAt" TIMESTAMPTZ(3) NOT NULL,
    "receivedAt" TIMESTAMPTZ(3) NOT NULL,
    "facts" JSONB NOT NULL,
    "details" JSONB NOT NULL,
    "payload" JSON NOT NULL,
    "words" TEXT[],
    "search" TEXT NOT NULL,
    "history" BOOLEAN NOT NULL,
    "inInbox" BOOLEAN NOT NULL,
    "routing" JSONB NOT NULL,
    "acknowledgedAt" TIMESTAMPTZ(3),
    "acknowledgedBy" TEXT,
    "note" TEXT,
    "escalatedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Event_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SearchWord" (
    "workspaceId" TEXT NOT NULL,
    "word" TEXT NOT NULL,
    "connectionId" TEXT NOT NULL,

    CONSTRAINT "SearchWord_pkey" PRIMARY KEY ("workspaceId","word","connectionId")
);

-- CreateTable
CREATE TABLE "EventKey" (
    "key" UUID NOT NULL,
    "eventId" TEXT NOT NULL,

    CONSTRAINT "EventKey_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "EventSequence" (
    "workspaceId" TEXT NOT NULL,
    "last" BIGINT NOT NULL,

    CONSTRAINT "EventSequence_pkey" PRIMARY KEY ("workspaceId")
);

-- CreateTable
CREATE TABLE "EventCount" (
    "workspaceId" TEXT NOT NULL,
    "slot" TIMESTAMPTZ(3) NOT NULL,
    "provider" TEXT NOT NULL,
    "connectionId" TEXT NOT NULL,
    "count" INTEGER NOT NULL,

    CONSTRAINT "EventCount_pkey" PRIMARY KEY ("workspaceId","slot","provider","connectionId")
);

-- CreateTable
CREATE TABLE "TypeSeen" (
    "connectionId" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "lastAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "TypeSeen_pkey" PRIMARY KEY ("connectionId","type")
);

-- CreateTable
CREATE TABLE "Import" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "fileName" TEXT,
    "requestedBy" TEXT NOT NULL,
    "total" INTEGER NOT NULL,
    "done" INTEGER NOT NULL DEFAULT 0,
    "unchanged" INTEGER NOT NULL,
    "refused" INTEGER NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "finishedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Import_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ImportPart" (
    "importId" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "rows" JSONB NOT NULL,

    CONSTRAINT "ImportPart_pkey" PRIMARY KEY ("importId","number")
);

-- CreateTable
CREATE TABLE "Mailbox" (
    "connectionId" TEXT NOT NULL,
    "config" BYTEA NOT NULL,
    "revision" INTEGER NOT NULL DEFAULT 0,
    "uidValidity" BIGINT,
    "lastUid" BIGINT NOT NULL DEFAULT 0,
    "historyBefore" TIMESTAMPTZ(3) NOT NULL,
    "nextCheckAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "lastSuccessAt" TIMESTAMPTZ(3),
    "lastMailAt" TIMESTAMPTZ(3),
    "failingSince" TIMESTAMPTZ(3),
    "lastError" TEXT,

    CONSTRAINT "Mailbox_pkey" PRIMARY KEY ("connectionId")
);

-- CreateTable
CREATE TABLE "Message" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "connectionId" TEXT NOT NULL,
    "source" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "body" BYTEA NOT NULL,
    "headers" BYTEA,
    "size" INTEGER NOT NULL,
    "address" TEXT,
    "note" TEXT,
    "cause" TEXT,
    "receivedAt" TIMESTAMPTZ(3) NOT NULL,
    "sentAt" TIMESTAMPTZ(3),
    "history" BOOLEAN NOT NULL DEFAULT false,
    "batchId" TEXT,
    "reprocess" TEXT,
    "dueAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "lookups" INTEGER NOT NULL DEFAULT 0,
    "processedAt" TIMESTAMPTZ(3),
    "eventIds" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "newCount" INTEGER NOT NULL DEFAULT 0,
    "repeatCount" INTEGER NOT NULL DEFAULT 0,
    "failedCount" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "Message_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "DomainRef" (
    "connectionId" TEXT NOT NULL,
    "ref" TEXT NOT NULL,
    "name" TEXT,

    CONSTRAINT "DomainRef_pkey" PRIMARY KEY ("connectionId","ref")
);

-- CreateTable
CREATE TABLE "MessageBatch" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "connectionId" TEXT NOT NULL,
    "origin" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "closedAt" TIMESTAMPTZ(3),
    "summarisedAt" TIMESTAMPTZ(3),

    CONSTRAINT "MessageBatch_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "NotificationRule" (
    "connectionId" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "destinationId" TEXT NOT NULL,
    "enabled" BOOLEAN NOT NULL,

    CONSTRAINT "NotificationRule_pkey" PRIMARY KEY ("connectionId","type","destinationId")
);

-- CreateTable
CREATE TABLE "User" (
    "id" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "name" TEXT,
    "passwordHash" TEXT,
    "totpSecret" BYTEA,
    "totpEnabledAt" TIMESTAMPTZ(3),
    "totpStep" INTEGER NOT NULL DEFAULT 0,
    "recoveryHashes" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "resetHash" TEXT,
    "resetExpiresAt" TIMESTAMPTZ(3),
    "unproven" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "User_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Membership" (
    "workspaceId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "role" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Membership_pkey" PRIMARY KEY ("workspaceId","userId")
);

-- CreateTable
CREATE TABLE "Session" (
    "id" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "workspaceId" TEXT,
    "userAgent" TEXT,
    "address" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "lastSeenAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Session_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Invitation" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "role" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "invitedBy" TEXT NOT NULL,
    "invitedById" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Invitation_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "DomainSync" (
    "connectionId" TEXT NOT NULL,
    "requested" BOOLEAN NOT NULL DEFAULT false,
    "nextAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "startedAt" TIMESTAMPTZ(3),
    "phase" TEXT,
    "done" INTEGER NOT NULL DEFAULT 0,
    "total" INTEGER,
    "lastSuccessAt" TIMESTAMPTZ(3),
    "listed" INTEGER NOT NULL DEFAULT 0,
    "found" INTEGER NOT NULL DEFAULT 0,
    "changed" INTEGER NOT NULL DEFAULT 0,
    "missing" INTEGER NOT NULL DEFAULT 0,
    "failures" INTEGER NOT NULL DEFAULT 0,
    "lastError" TEXT,

    CONSTRAINT "DomainSync_pkey" PRIMARY KEY ("connectionId")
);

-- CreateTable
CREATE TABLE "ListedName" (
    "connectionId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "facts" JSONB NOT NULL,

    CONSTRAINT "ListedName_pkey" PRIMARY KEY ("connectionId","name")
);

-- CreateTable
CREATE TABLE "Reminder" (
    "domainId" TEXT NOT NULL,
    "deadline" TEXT NOT NULL,
    "days" INTEGER NOT NULL,

    CONSTRAINT "Reminder_pkey" PRIMARY KEY ("domainId")
);

-- CreateTable
CREATE TABLE "CalendarFeed" (
    "workspaceId" TEXT NOT NULL,
    "tokenHash" TEXT NOT NULL,
    "createdBy" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "lastReadAt" TIMESTAMPTZ(3),

    CONSTRAINT "CalendarFeed_pkey" PRIMARY KEY ("workspaceId")
);

-- CreateIndex
CREATE UNIQUE INDEX "ApiKey_hash_key" ON "ApiKey"("hash");

-- CreateIndex
CREATE INDEX "ApiKey_workspaceId_idx" ON "ApiKey"("workspaceId");

-- CreateIndex
CREATE INDEX "AuditEntry_workspaceId_id_idx" ON "AuditEntry"("workspaceId", "id");

-- CreateIndex
CREATE INDEX "AuditEntry_workspaceId_action_id_idx" ON "AuditEntry"("workspaceId", "action", "id");

-- CreateIndex
CREATE UNIQUE INDEX "Connection_tokenHash_key" ON "Connection"("tokenHash");

-- CreateIndex
CREATE UNIQUE INDEX "Connection_previousTokenHash_key" ON "Connection"("previousTokenHash");

-- CreateIndex
CREATE INDEX "Connection_workspaceId_idx" ON "Connection"("workspaceId");

-- CreateIndex
CREATE INDEX "QueueItem_messageId_idx" ON "QueueItem"("messageId");

-- CreateIndex
CREATE INDEX "QueueItem_connectionId_state_idx" ON "QueueItem"("connectionId", "state") WHERE (state <> 'done');

-- CreateIndex
CREATE UNIQUE INDEX "Destination_workspaceId_ownerId_key" ON "Destination"("workspaceId", "ownerId");

-- CreateIndex
CREATE INDEX "Delivery_workspaceId_id_idx" ON "Delivery"("workspaceId", "id");

-- CreateIndex
CREATE INDEX "Delivery_workspaceId_status_id_idx" ON "Delivery"("workspaceId", "status", "id") WHERE (status <> 'succeeded');

-- CreateIndex
CREATE INDEX "Delivery_workspaceId_origin_id_idx" ON "Delivery"("workspaceId", "origin", "id") WHERE (origin <> 'live');

-- CreateIndex
CREATE INDEX "Delivery_replacedById_idx" ON "Delivery"("replacedById") WHERE ("replacedById" IS NOT NULL);

-- CreateIndex
CREATE INDEX "Delivery_eventId_idx" ON "Delivery"("eventId");

-- CreateIndex
CREATE INDEX "Delivery_destinationId_status_id_idx" ON "Delivery"("destinationId", "status", "id");

-- CreateIndex
CREATE INDEX "Delivery_destinationId_priority_dueAt_id_idx" ON "Delivery"("destinationId", "priority", "dueAt", "id") WHERE (status = 'pending');

-- CreateIndex
CREATE INDEX "Delivery_replayId_status_idx" ON "Delivery"("replayId", "status") WHERE ("replayId" IS NOT NULL);

-- CreateIndex
CREATE INDEX "Attempt_deliveryId_idx" ON "Attempt"("deliveryId");

-- CreateIndex
CREATE INDEX "Replay_workspaceId_id_idx" ON "Replay"("workspaceId", "id");

-- CreateIndex
CREATE INDEX "Replay_queueing_idx" ON "Replay"("id") WHERE (queueing);

-- CreateIndex
CREATE INDEX "Domain_workspaceId_deadline_name_idx" ON "Domain"("workspaceId", "deadline", "name");

-- CreateIndex
CREATE INDEX "Domain_workspaceId_deadline_idx" ON "Domain"("workspaceId", "deadline") WHERE ("inPortfolio");

-- CreateIndex
CREATE INDEX "Domain_workspaceId_lastEventAt_name_idx" ON "Domain"("workspaceId", "lastEventAt", "name");

-- CreateIndex
CREATE INDEX "Domain_workspaceId_status_name_idx" ON "Domain"("workspaceId", "status", "name") WHERE (status <> 'active');

-- CreateIndex
CREATE INDEX "Domain_workspaceId_customer_name_idx" ON "Domain"("workspaceId", "customer", "name") WHERE (customer IS NOT NULL);

-- CreateIndex
CREATE INDEX "Domain_reviewAt_idx" ON "Domain"("reviewAt") WHERE ("reviewAt" IS NOT NULL);

-- CreateIndex
CREATE INDEX "Domain_unicodeName_idx" ON "Domain" USING GIN ("unicodeName" gin_trgm_ops);

-- CreateIndex
CREATE UNIQUE INDEX "Domain_workspaceId_name_key" ON "Domain"("workspaceId", "name");

-- CreateIndex
CREATE INDEX "Holding_connectionId_idx" ON "Holding"("connectionId");

-- CreateIndex
CREATE INDEX "TimelineEntry_domainId_occurredAt_tie_idx" ON "TimelineEntry"("domainId", "occurredAt", "tie");

-- CreateIndex
CREATE INDEX "Problem_workspaceId_closedAt_rankAt_id_idx" ON "Problem"("workspaceId", "closedAt", "rankAt", "id");

-- CreateIndex
CREATE UNIQUE INDEX "Problem_domainId_key_key" ON "Problem"("domainId", "key");

-- CreateIndex
CREATE INDEX "DomainNote_domainId_createdAt_idx" ON "DomainNote"("domainId", "createdAt");

-- CreateIndex
CREATE INDEX "Event_workspaceId_occurredAt_id_idx" ON "Event"("workspaceId", "occurredAt", "id");

-- CreateIndex
CREATE INDEX "Event_open_idx" ON "Event"("workspaceId", "inInbox", "occurredAt", "id") WHERE ("acknowledgedAt" IS NULL);

-- CreateIndex
CREATE INDEX "Event_acknowledged_idx" ON "Event"("workspaceId", "occurredAt", "id") WHERE ("acknowledgedAt" IS NOT NULL);

-- CreateIndex
CREATE INDEX "Event_connectionId_occurredAt_idx" ON "Event"("connectionId", "occurredAt");

-- CreateIndex
CREATE INDEX "Event_workspaceId_provider_occurredAt_idx" ON "Event"("workspaceId", "provider", "occurredAt");

-- CreateIndex
CREATE INDEX "Event_workspaceId_type_occurredAt_idx" ON "Event"("workspaceId", "type", "occurredAt");

-- CreateIndex
CREATE INDEX "Event_workspaceId_category_occurredAt_idx" ON "Event"("workspaceId", "category", "occurredAt");

-- CreateIndex
CREATE INDEX "Event_workspaceId_severity_occurredAt_idx" ON "Event"("workspaceId", "severity", "occurredAt") WHERE (severity <> 'info');

-- CreateIndex
CREATE INDEX "Event_workspaceId_outcome_occurredAt_idx" ON "Event"("workspaceId", "outcome", "occurredAt") WHERE (outcome <> 'succeeded');

-- CreateIndex
CREATE INDEX "Event_workspaceId_source_occurredAt_idx" ON "Event"("workspaceId", "source", "occurredAt") WHERE (source NOT IN ('webhook', 'poll'));

-- CreateIndex
CREATE INDEX "Event_domains_idx" ON "Event" USING GIN ("domains");

-- CreateIndex
CREATE INDEX "Event_words_idx" ON "Event" USING GIN ("words");

-- CreateIndex
CREATE INDEX "Event_search_idx" ON "Event" USING GIN ("search" gin_trgm_ops);

-- CreateIndex
CREATE UNIQUE INDEX "Event_workspaceId_position_key" ON "Event"("workspaceId", "position");

-- CreateIndex
CREATE INDEX "Import_workspaceId_id_idx" ON "Import"("workspaceId", "id");

-- CreateIndex
CREATE INDEX "Message_workspaceId_id_idx" ON "Message"("workspaceId", "id");

-- CreateIndex
CREATE INDEX "Message_connectionId_id_idx" ON "Message"("connectionId", "id");

-- CreateIndex
CREATE INDEX "Message_history_dueAt_id_idx" ON "Message"("history", "dueAt", "id") WHERE (status = 'pending');

-- CreateIndex
CREATE INDEX "Message_connectionId_status_id_idx" ON "Message"("connectionId", "status", "id") WHERE (status IN ('unreadable', 'rejected'));

-- CreateIndex
CREATE INDEX "Message_batchId_idx" ON "Message"("batchId") WHERE ("batchId" IS NOT NULL);

-- CreateIndex
CREATE INDEX "MessageBatch_createdAt_idx" ON "MessageBatch"("createdAt") WHERE ("summarisedAt" IS NULL);

-- CreateIndex
CREATE UNIQUE INDEX "User_email_key" ON "User"("email");

-- CreateIndex
CREATE UNIQUE INDEX "User_resetHash_key" ON "User"("resetHash");

-- CreateIndex
CREATE INDEX "Membership_userId_idx" ON "Membership"("userId");

-- CreateIndex
CREATE INDEX "Session_userId_idx" ON "Session"("userId");

-- CreateIndex
CREATE UNIQUE INDEX "Invitation_hash_key" ON "Invitation"("hash");

-- CreateIndex
CREATE INDEX "Invitation_email_idx" ON "Invitation"("email");

-- CreateIndex
CREATE UNIQUE INDEX "Invitation_workspaceId_email_key" ON "Invitation"("workspaceId", "email");

-- CreateIndex
CREATE UNIQUE INDEX "CalendarFeed_tokenHash_key" ON "CalendarFeed"("tokenHash");

-- AddForeignKey
ALTER TABLE "ApiKey" ADD CONSTRAINT "ApiKey_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Connection" ADD CONSTRAINT "Connection_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "QueueItem" ADD CONSTRAINT "QueueItem_connectionId_fkey" FOREIGN KEY ("connectionId") REFERENCES "Connection"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ConnectionAlert" ADD CONSTRAINT "ConnectionAlert_connectionId_fkey" FOREIGN KEY ("connectionId") REFERENCES "Connection"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Destination" ADD CONSTRAINT "Destination_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Destination" ADD CONSTRAINT "Destination_workspaceId_ownerId_fkey" FOREIGN KEY ("workspaceId", "ownerId") REFERENCES "Membership"("workspaceId", "userId") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Delivery" ADD CONSTRAINT "Delivery_eventId_fkey" FOREIGN KEY ("eventId") REFERENCES "Event"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Delivery" ADD CONSTRAINT "Delivery_destinationId_fkey" FOREIGN KEY ("destinationId") REFERENCES "Destination"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Delivery" ADD CONSTRAINT "Delivery_replayId_fkey" FOREIGN KEY ("replayId") REFERENCES "Replay"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Delivery" ADD CONSTRAINT "Delivery_replacedById_fkey" FOREIGN KEY ("replacedById") REFERENCES "Delivery"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Attempt" ADD CONSTRAINT "Attempt_deliveryId_fkey" FOREIGN KEY ("deliveryId") REFERENCES "Delivery"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Holding" ADD CONSTRAINT "Holding_domainId_fkey" FOREIGN KEY ("domainId") REFERENCES "Domain"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "TimelineEntry" ADD CONSTRAINT "TimelineEntry_domainId_fkey" FOREIGN KEY ("domainId") REFERENCES "Domain"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Problem" ADD CONSTRAINT "Problem_domainId_fkey" FOREIGN KEY ("domainId") REFERENCES "Domain"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DomainNote" ADD CONSTRAINT "DomainNote_domainId_fkey" FOREIGN KEY ("domainId") REFERENCES "Domain"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Event" ADD CONSTRAINT "Event_connectionId_fkey" FOREIGN KEY ("connectionId") REFERENCES "Connection"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ImportPart" ADD CONSTRAINT "ImportPart_importId_fkey" FOREIGN KEY ("importId") REFERENCES "Import"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Mailbox" ADD CONSTRAINT "Mailbox_connectionId_fkey" FOREIGN KEY ("connectionId") REFERENCES "Connection"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Message" ADD CONSTRAINT "Message_connectionId_fkey" FOREIGN KEY ("connectionId") REFERENCES "Connection"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "NotificationRule" ADD CONSTRAINT "NotificationRule_connectionId_fkey" FOREIGN KEY ("connectionId") REFERENCES "Connection"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Membership" ADD CONSTRAINT "Membership_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Membership" ADD CONSTRAINT "Membership_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Session" ADD CONSTRAINT "Session_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Invitation" ADD CONSTRAINT "Invitation_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DomainSync" ADD CONSTRAINT "DomainSync_connectionId_fkey" FOREIGN KEY ("connectionId") REFERENCES "Connection"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Reminder" ADD CONSTRAINT "Reminder_domainId_fkey" FOREIGN KEY ("domainId") REFERENCES "Domain"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "CalendarFeed" ADD CONSTRAINT "CalendarFeed_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

