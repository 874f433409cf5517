/** A request that cannot be met. Its message is for the user. */
export class DebuggerError extends Error {}
