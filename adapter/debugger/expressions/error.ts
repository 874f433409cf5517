/** An expression that cannot be parsed, evaluated or assigned. The message is for the user. */
export class ExpressionError extends Error {}
