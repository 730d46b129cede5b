// A printed formula leaves things open: what M is, which interval h_i spans. Each way of settling
// them is one reading. The reader asks for every choice as it meets it, and is run once for each way.

/** What a failing formula must show before it is called wrong, from the least to the most. */
export const PROOFS = ["a repair", "one slip", "a striking slip", "nothing will do"] as const;
export type Proof = (typeof PROOFS)[number];

export interface Caution {
  readonly needs: Proof;
  /** Why the formula may be right after all. */
  readonly reason: string;
  /** A guess at a letter. It is lifted if the same guess makes another formula hold. */
  readonly guess?: string;
}

export type Picks = ReadonlyMap<string, unknown>;

/** More than the conventions of a mesh times the meanings of two letters. */
const MOST_READINGS = 24;

export class Choices {
  readonly picks: Map<string, unknown>;
  /** In words, for the reader of the report. */
  readonly assumed = new Set<string>();
  readonly cautions: Caution[] = [];
  /** It counts only if no other reading can be read at all. */
  isLastResort = false;
  /** For each option that was passed over, the picks that lead to it. */
  readonly others: Picks[] = [];

  constructor(picks: Picks = new Map()) {
    this.picks = new Map(picks);
  }

  /** The first option, unless this choice has been made before. */
  choose<Option>(key: string, options: () => readonly Option[]): Option {
    if (!this.picks.has(key)) {
      const [first, ...rest] = options();
      this.others.push(...rest.map((option) => new Map([...this.picks, [key, option]])));
      this.picks.set(key, first);
    }
    return this.picks.get(key) as Option;
  }

  caution(needs: Proof, reason: string, guess?: string): void {
    this.cautions.push({ needs, reason, guess });
  }
}

/** The results of `read` for every way of choosing, the likeliest first. */
export function* everyWay<Result>(read: (choices: Choices) => Result): Generator<Result> {
  const waiting: Picks[] = [new Map()];
  for (let i = 0; i < Math.min(waiting.length, MOST_READINGS); i++) {
    const choices = new Choices(waiting[i]);
    const result = read(choices);
    waiting.push(...choices.others);
    yield result;
  }
}
