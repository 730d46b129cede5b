import { InputError } from "../input-error.js";

/** The file can be read, but its rows make no scheme. To an audit that is a finding, not bad input. */
export class UnsoundScheme extends InputError {}
