export const MAX_UPLOAD_MB = 20;
export const MAX_UPLOAD_BYTES = MAX_UPLOAD_MB * 2 ** 20;
export const MAX_UPLOAD_EVENTS = 100_000;
