// Sifts a class path in the linker's module. What plainly links passes, which is nearly all, and any doubt is left to
// the rules, so that only they need strings and objects.
import type { SymbolicReference } from '../../java/classFile/symbolicReferences';
import type { ClassScanner } from './classScanner';
import type { Linker } from './linker';
import type { LinkerModule } from './linkerModule';
import type { PlatformClass } from './platform';
import { ScannedClass } from './scannedClass';

export interface Doubts {
  /** Whether the class may fail to load, or may lack a method. */
  readonly ofClass: boolean;
  /** Of those to a missing class, only the first. */
  readonly references: readonly SymbolicReference[];
}

/** A scanner has one at a time. */
export class Screen {
  private readonly module: LinkerModule;

  constructor(
    scanner: ClassScanner,
    /** The JDK's. */
    private readonly release = 0,
  ) {
    this.module = scanner.module;
    this.module.exports.forgetClassPath();
  }

  /**
   * Gives those of a loader's copies that it loads. They hide the classes of earlier calls, so a loader comes after its
   * parent, and after `doubtsAbout` the parent's classes.
   */
  async define<Copy extends PlatformClass, Own extends Copy>(
    linker: Linker<Copy>,
    copies: ReadonlyMap<string, Own>,
  ): Promise<Own[]> {
    const loaded: Own[] = [];
    for (const [name, copy] of copies) {
      const found = linker.locate(name);
      if ((found instanceof Promise ? await found : found) !== copy) continue;
      loaded.push(copy);
      this.add(copy);
    }
    return loaded;
  }

  /** Takes in what the defined classes need from elsewhere, such as the JDK. It must come before `doubtsAbout`. */
  async complete(linker: Linker<PlatformClass>): Promise<void> {
    const { module } = this;
    for (module.exports.giveWanted(); module.hasAnswer; module.exports.giveWanted()) {
      for (const name of module.takeNames()) {
        const found = linker.locate(name);
        const copy = found instanceof Promise ? await found : found;
        if (copy) this.add(copy);
      }
    }
  }

  doubtsAbout({ handle }: ScannedClass): Doubts | undefined {
    const { module } = this;
    const ofClass = !module.exports.screen(handle, this.release);
    return ofClass || module.hasAnswer ? { ofClass, references: module.takeReferences() } : undefined;
  }

  private add({ outline, hiddenIn }: PlatformClass): void {
    this.module.exports.define((outline as ScannedClass).handle, hiddenIn !== undefined);
  }
}
