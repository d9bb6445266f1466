/** How far ahead automatic renewals are counted. */
export const FORECAST_DAYS = 30;
