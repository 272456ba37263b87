// Runs something once its input has changed and come to rest, so that a build which writes for a while gives one run.

export interface Watched<Input extends { readonly stamp: string }> {
  /** The stamp differs whenever a run could give another result. */
  read(): Promise<Input>;
  /** The last result does not hold any more, and a run will follow. */
  onStale(input: Input): void;
  run(input: Input, signal: AbortSignal): Promise<void>;
  onFailure(error: unknown): void;
}

/** After a window has opened there are better things to do first. */
const START_MILLISECONDS = 3000;
const PROMPT_MILLISECONDS = 300;
export const QUIET_MILLISECONDS = 2000;

export class SettledRun<Input extends { readonly stamp: string }> {
  private timer?: NodeJS.Timeout;
  private isReading = false;
  private isDue = false;
  private stamp?: string;
  /** Of the run for `stamp`, once that has begun. */
  private controller?: AbortController;
  private isDisposed = false;

  constructor(private readonly watched: Watched<Input>) {
    this.lookIn(START_MILLISECONDS);
  }

  /** Something may have changed. It costs little to be wrong. */
  poke(): void {
    if (this.isReading) this.isDue = true;
    else this.lookIn(PROMPT_MILLISECONDS);
  }

  dispose(): void {
    this.isDisposed = true;
    clearTimeout(this.timer);
    this.controller?.abort();
  }

  private lookIn(milliseconds: number): void {
    if (!this.isDisposed) this.timer ??= setTimeout(() => void this.look(), milliseconds);
  }

  private async look(): Promise<void> {
    [this.timer, this.isReading, this.isDue] = [undefined, true, false];
    try {
      const input = await this.watched.read();
      if (this.isDisposed) return;
      if (input.stamp !== this.stamp) {
        this.forget(input.stamp);
        this.watched.onStale(input);
        this.lookIn(QUIET_MILLISECONDS);
      } else if (!this.controller) {
        const { signal } = (this.controller = new AbortController());
        this.watched.run(input, signal).catch((error) => signal.aborted || this.watched.onFailure(error));
      }
    } catch (error) {
      this.forget(undefined);
      if (!this.isDisposed) this.watched.onFailure(error);
    } finally {
      this.isReading = false;
      if (this.isDue) this.poke();
    }
  }

  private forget(stamp: string | undefined): void {
    this.controller?.abort();
    [this.stamp, this.controller] = [stamp, undefined];
  }
}
