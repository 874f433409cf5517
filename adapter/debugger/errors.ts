/** A request that cannot be met. Its message is for the user. */
export class DebuggerError extends Error {}

/** One whose causes the user already sees at their places in a file, so that it needs no dialog. */
export class ReportedError extends DebuggerError {}
