-- AlterTable
ALTER TABLE "Workspace" ADD COLUMN     "registryChecks" BOOLEAN NOT NULL DEFAULT false;

-- CreateTable
CREATE TABLE "RegistryCheck" (
    "domainId" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL,
    "host" TEXT,
    "outcome" TEXT NOT NULL DEFAULT 'waiting',
    "error" TEXT,
    "triedAt" TIMESTAMPTZ(3),
    "retryAt" TIMESTAMPTZ(3),
    "record" JSONB,
    "readAt" TIMESTAMPTZ(3),
    "readFrom" TEXT,
    "hasExpiry" BOOLEAN NOT NULL DEFAULT false,
    "absentSince" TIMESTAMPTZ(3),

    CONSTRAINT "RegistryCheck_pkey" PRIMARY KEY ("domainId")
);

-- CreateTable
CREATE TABLE "RegistryHost" (
    "host" TEXT NOT NULL,
    "nextAt" TIMESTAMPTZ(3) NOT NULL,
    "pausedUntil" TIMESTAMPTZ(3),
    "failures" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "RegistryHost_pkey" PRIMARY KEY ("host")
);

-- CreateTable
CREATE TABLE "RegistryDirectory" (
    "url" TEXT NOT NULL,
    "servers" JSONB NOT NULL,
    "etag" TEXT,
    "modified" TEXT,
    "staleAt" TIMESTAMPTZ(3) NOT NULL,
    "error" TEXT,

    CONSTRAINT "RegistryDirectory_pkey" PRIMARY KEY ("url")
);

-- CreateIndex
CREATE INDEX "RegistryCheck_workspaceId_idx" ON "RegistryCheck"("workspaceId");

-- CreateIndex
CREATE INDEX "RegistryCheck_host_idx" ON "RegistryCheck"("host");

-- AddForeignKey
ALTER TABLE "RegistryCheck" ADD CONSTRAINT "RegistryCheck_domainId_fkey" FOREIGN KEY ("domainId") REFERENCES "Domain"("id") ON DELETE CASCADE ON UPDATE CASCADE;

