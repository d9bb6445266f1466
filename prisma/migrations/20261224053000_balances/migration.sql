CREATE TABLE "Balance" (
    "connectionId" TEXT NOT NULL,
    "floor" DOUBLE PRECISION,
    "requestedAt" TIMESTAMPTZ(3),
    "triedAt" TIMESTAMPTZ(3),
    "failures" INTEGER NOT NULL DEFAULT 0,
    "lastError" TEXT,
    "readAt" TIMESTAMPTZ(3),
    "kind" TEXT,
    "available" DOUBLE PRECISION,
    "currency" TEXT,
    "forecast" JSONB,
    "prices" JSONB NOT NULL DEFAULT '{}',
    "level" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "Balance_pkey" PRIMARY KEY ("connectionId")
);

ALTER TABLE "Balance" ADD CONSTRAINT "Balance_connectionId_fkey" FOREIGN KEY ("connectionId") REFERENCES "Connection"("id") ON DELETE CASCADE ON UPDATE CASCADE;
