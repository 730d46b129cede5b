import { InputError } from "../input-error.js";

/** What was read is no difference formula. Any other InputError means that it could not be read. */
export class Skip extends InputError {}

/** A row of a scheme, in which an equation that we do not know has been put in for a derivative. */
export class UnknownEquation extends Skip {
  constructor() {
    super("It is a row of a differential equation that the text does not give.");
  }
}
