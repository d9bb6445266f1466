export type Tone = "neutral" | "accent" | "success" | "warning" | "danger";

export const TONE_TINTS: Record<Tone, string> = {
  neutral: "bg-hover text-muted",
  accent: "bg-accent-soft text-accent-text",
  success: "bg-success-soft text-success",
  warning: "bg-warning-soft text-warning",
  danger: "bg-danger-soft text-danger",
};

export const TONE_TEXT: Record<Tone, string> = {
  neutral: "text-faint",
  accent: "text-accent-text",
  success: "text-success",
  warning: "text-warning",
  danger: "text-danger",
};
