// Gives hits the lines around them, each line once, as grep prints them.
import { type ContextLine, type Hit, linePreview } from './hit';

export class ContextLines {
  /** The lines since the last one that was given, of which the last `count` may be wanted. */
  private passed: ContextLine[] = [];
  private after?: ContextLine[];

  constructor(private readonly count: number) {}

  /** Whether the last hit has all its lines. */
  get isSatisfied(): boolean {
    return (this.after?.length ?? this.count) >= this.count;
  }

  /** Call it after each line. That line's own hits are those from `first` on, and they are replaced. */
  endLine(line: ContextLine, hits: Hit[], first: number): void {
    const { count } = this;
    if (first < hits.length) {
      hits[first] = { ...hits[first], before: this.passed.slice(-count).map(shortened) };
      hits.push({ ...hits.pop()!, after: (this.after = []) });
      this.passed = [];
    } else if (!this.isSatisfied) this.after!.push(shortened(line));
    else if (this.passed.push(line) > 2 * count) this.passed = this.passed.slice(-count);
  }
}

function shortened({ line, text }: ContextLine): ContextLine {
  return { line, text: linePreview(text, [0, 0]).text };
}
