/** A fault that the person at the terminal can mend. It is shown as a sentence, with no stack trace. */
export class Failure extends Error {}
