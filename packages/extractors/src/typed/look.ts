/** What a run's format says about its text, once styles are inherited. */
export interface RunLook {
  isHidden?: boolean;
  isFixedPitch?: boolean;
  position?: "raised" | "lowered";
}
