export const SIGNAL_CHANNEL = "herald";
export const LISTEN = `LISTEN ${SIGNAL_CHANNEL}`;
export const NOTIFY = `SELECT pg_notify('${SIGNAL_CHANNEL}', $1)`;
