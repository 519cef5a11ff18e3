/** Why a text is not an expression. It unwinds the parser, and does not leave this folder. */
export class ExpressionError extends Error {
  constructor(
    message: string,
    readonly overLimit = false,
  ) {
    super(message);
  }
}
