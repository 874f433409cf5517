export const EXIT_STATUS = {
  success: 0,
  firmwareFailed: 1,
  badInput: 2,
  fault: 3,
  /** EX_SOFTWARE of sysexits.h. */
  internalError: 70,
  /** As `timeout` reports it. */
  limit: 124,
  /** As a shell reports a command that a closed pipe ended. */
  outputClosed: 141,
} as const;
