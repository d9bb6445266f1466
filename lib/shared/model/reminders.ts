export const MAX_OFFSETS = 10;
export const MAX_OFFSET_DAYS = 365;
