// The elements behind a module's effective POM: where a library is declared, managed or given its version.
import { placeOf, readSmallFile } from '../projectFiles';
import type { Coordinates } from '../resolution';
import type { Resolving } from '../resolving';
import { type TextPlace, placeIn } from '../textPlace';
import { type XmlElement, childAt, childrenAt, textAt, xmlText } from '../xml';
import { modelsFor } from './mavenClassPaths';
import type { Model, Models } from './models';
import type { Pom } from './pom';
import { openReactor } from './reactor';

export type LibraryName = Pick<Coordinates, 'group' | 'artifact'>;

/** An element of a POM. */
export interface Written {
  readonly file: string;
  readonly element: XmlElement;
  /** The file is the user's, and not a parent from the repository. */
  readonly isOwn: boolean;
}

export const DEPENDENCIES = ['dependencies'];
export const MANAGED = ['dependencyManagement', 'dependencies'];

export class WrittenPoms {
  readonly model: Model;

  private constructor(
    readonly models: Models,
    readonly pom: Pom,
    /** The modules of the build, the top one first. */
    readonly build: readonly Pom[],
  ) {
    this.model = models.build(pom, 'project');
  }

  /** Nothing if the POM cannot be read. */
  static open(file: string, resolving: Resolving): WrittenPoms | undefined {
    if (!resolving.files.mayRead(file)) return undefined;
    const models = modelsFor(file, resolving);
    const pom = models.read(file);
    if (!('file' in pom)) return undefined;
    const build = openReactor(pom, models).modules.map((it) => it.pom);
    return new WrittenPoms(models, pom, build);
  }

  /** Another module of the same build. */
  of(pom: Pom): WrittenPoms {
    return new WrittenPoms(this.models, pom, this.build);
  }

  /** The children of this element in the POM, its active profiles and its ancestors, the strongest first. */
  below(path: readonly string[]): Written[] {
    const { sections } = this.model;
    const own = new Set(this.build);
    for (let it: Pom | undefined = this.pom, seen = new Set<Pom>(); it && !seen.has(it);) {
      seen.add(it);
      own.add(it);
      it = this.models.parentOnDisk(it);
    }
    return sections.flatMap(({ xml }, at) => {
      // A POM comes right after its profiles.
      const pom = sections.slice(at).find((it): it is Pom => 'file' in it)!;
      return childrenAt(xml, ...path).map((element) => ({ file: pom.file, element, isOwn: own.has(pom) }));
    });
  }

  /** The `<dependency>` elements of a library in one of the two lists. */
  declarationsOf({ group, artifact }: LibraryName, list: readonly string[]): Written[] {
    return this.below(list).filter(
      // From model 4.1 on, the group of another module may be left out.
      ({ element }) =>
        this.valueOf(element, 'artifactId') === artifact && (this.valueOf(element, 'groupId') ?? group) === group,
    );
  }

  /** With its properties replaced. */
  valueOf(element: XmlElement, name: string): string | undefined {
    const text = textAt(element, name);
    return text && this.models.reveal(this.model.interpolate(text));
  }

  textOf(file: string): string {
    return xmlText(this.models.files.drafts.get(placeOf(file)) ?? readSmallFile(file));
  }

  /** The `<artifactId>` of a dependency or a parent. */
  placeOf({ file, element }: Omit<Written, 'isOwn'>): TextPlace {
    const { start, end } = childAt(element, 'artifactId') ?? element;
    return placeIn(file, this.textOf(file), start, end);
  }
}
