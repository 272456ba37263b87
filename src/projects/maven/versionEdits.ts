// The ways to give a library another version in a project's POMs. Only resolving the result shows whether one works.
import { compareVersions } from '../compareVersions';
import type { Coordinates } from '../resolution';
import { type TextPlace, placeIn } from '../textPlace';
import { childAt } from '../xml';
import { type NewElement, type Replacement, addElement, setText } from '../xmlEdits';
import type { Declaration } from './pom';
import { DEPENDENCIES, MANAGED, type Written, type WrittenPoms } from './writtenPoms';

export interface PomEdit {
  /** What it does, such as `set jackson.version`. */
  readonly action: string;
  /** What is replaced, and by what. */
  readonly place: TextPlace;
  readonly text: string;
  /** The whole file afterwards. */
  readonly draft: string;
}

/** What follows the properties and the management in Maven's convention. */
const LATER_PARTS = ['dependencyManagement', 'dependencies', 'build', 'profiles'];

/** First those that change the version where it is stated, and so keep a family of libraries together. */
export function* versionEdits(poms: WrittenPoms, library: Coordinates, version: string): Generator<PomEdit, void> {
  const declared = declarationOf(poms, library, DEPENDENCIES);
  const isHere = declared?.file === poms.pom.file;
  if (declared && childAt(declared.element, 'version')) {
    yield* changeVersion(poms, declared, version, 'set its version');
    if (!isHere) yield* override(poms, library, version, DEPENDENCIES);
    return;
  }
  yield* changeManaged(poms, library, version);
  const managed = declarationOf(poms, library, MANAGED);
  const holder = isHere ? declared : managed?.file === poms.pom.file ? managed : undefined;
  if (!holder) yield* override(poms, library, version, MANAGED);
  else if (!childAt(holder.element, 'version')) {
    const after = ['type', 'classifier', 'scope', 'optional', 'exclusions'];
    const add = (source: string): Replacement => addElement(source, holder.element, [], ['version', version], after);
    yield edit(poms, holder.file, 'state its version', add);
  }
}

function declarationOf(poms: WrittenPoms, library: Coordinates, list: readonly string[]): Written | undefined {
  return poms
    .declarationsOf(library, list)
    .find(({ element }) => (poms.valueOf(element, 'classifier') ?? '') === (library.classifier ?? ''));
}

/** In `<dependencyManagement>`, or in the first BOM that manages it. */
function* changeManaged(
  poms: WrittenPoms,
  library: Coordinates,
  version: string,
  followed = 0,
): Generator<PomEdit, void> {
  const managed = declarationOf(poms, library, MANAGED);
  if (managed) return yield* changeVersion(poms, managed, version, 'set its managed version');
  for (const imported of poms.below(MANAGED).filter(({ element }) => poms.valueOf(element, 'scope') === 'import')) {
    const [group, artifact, bomVersion] = ['groupId', 'artifactId', 'version'].map(
      (name) => poms.valueOf(imported.element, name) ?? '',
    );
    const bom = poms.models.find({ group, artifact, version: bomVersion }, 'import', imported.file);
    if (!('pom' in bom) || !bom.managed.some(isOf(library))) continue;
    if (poms.build.includes(bom.pom)) {
      // Modules may import each other.
      if (followed < poms.build.length) yield* changeManaged(poms.of(bom.pom), library, version, followed + 1);
    } else if (bomVersion === library.version || `${library.group}.`.startsWith(`${group}.`)) {
      // A BOM of the library's own family. Any other would move far more than the error asks for.
      const other = bomVersionFor({ ...library, version }, bom, poms);
      if (other) yield* changeVersion(poms, imported, other, `set its BOM to ${other}`);
    }
    return;
  }
}

/** The library's own version where that fits, and else the latest of the downloaded ones that manage it so. */
function bomVersionFor(wanted: Coordinates, bom: Coordinates, { models, pom }: WrittenPoms): string | undefined {
  const { group, artifact } = bom;
  const downloaded = models.repository.versionsOf(bom).downloaded.toSorted((a, b) => compareVersions(b, a));
  return [wanted.version, ...downloaded].find((version) => {
    const other = models.find({ group, artifact, version }, 'import', pom.file);
    return 'pom' in other && other.managed.find(isOf(wanted))?.version === wanted.version;
  });
}

/** A property that a parent from the repository defines is defined again in the module. */
function* changeVersion(
  poms: WrittenPoms,
  dependency: Written,
  version: string,
  action: string,
): Generator<PomEdit, void> {
  const stated = childAt(dependency.element, 'version');
  const properties = poms.below(['properties']);
  const chain = stated ? [{ ...dependency, element: stated }] : [];
  for (const { element } of chain) {
    const next = properties.find((it) => element.text === `\${${it.element.name}}`);
    if (next && !chain.includes(next)) chain.push(next);
  }
  for (const { file, element, isOwn } of chain.toReversed()) {
    const ofProperty = `set ${element.name} to ${version}`;
    if (isOwn) {
      yield edit(poms, file, element === stated ? action : ofProperty, (source) => setText(source, element, version));
    } else if (element !== stated) {
      yield add(poms, ofProperty, ['properties'], [element.name, version]);
    }
  }
}

/** A declaration replaces an inherited one whole, so it repeats all else that that one says. */
function* override(poms: WrittenPoms, library: Coordinates, version: string, list: string[]): Generator<PomEdit, void> {
  const inherited = (list === MANAGED ? poms.model.managed : poms.model.declared('dependencies')).find(isOf(library));
  const { type, scope, optional, exclusions = [] } = inherited ?? {};
  const named = ([groupId, artifactId]: string[]): NewElement[] => Object.entries({ groupId, artifactId });
  const more = { version, type: type === 'jar' ? undefined : type, classifier: library.classifier, scope, optional };
  const children: NewElement[] = [
    ...named([library.group, library.artifact]),
    ...Object.entries(more).flatMap(([name, text]): NewElement[] => (text ? [[name, text]] : [])),
  ];
  if (exclusions.length > 0) children.push(['exclusions', exclusions.map((it) => ['exclusion', named(it.split(':'))])]);
  // A value from the user's settings does not belong in a POM.
  if (poms.models.reveal(children.join()) !== children.join()) return;
  yield add(poms, list === MANAGED ? 'manage its version' : 'declare it', list, ['dependency', children]);
}

function isOf({ group, artifact, classifier = '' }: Coordinates): (declaration: Declaration) => boolean {
  return (it) => it.group === group && it.artifact === artifact && (it.classifier ?? '') === classifier;
}

function add(poms: WrittenPoms, action: string, path: readonly string[], element: NewElement): PomEdit {
  const { file, xml } = poms.pom;
  const before = path === DEPENDENCIES ? LATER_PARTS.slice(2) : LATER_PARTS;
  return edit(poms, file, action, (source) =>
    addElement(source, xml, path, element, childAt(xml, path[0]) ? [] : before),
  );
}

function edit(poms: WrittenPoms, file: string, action: string, change: (source: string) => Replacement): PomEdit {
  const source = poms.textOf(file);
  const { start, end, text } = change(source);
  const draft = source.slice(0, start) + text + source.slice(end);
  return { action, place: placeIn(file, source, start, end), text, draft };
}
