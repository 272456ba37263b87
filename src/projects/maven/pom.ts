// One POM as it is written, before profiles, inheritance and properties.
import { fileAddress } from '../../archive/address';
import { distinctBy } from '../../archive/groupBy';
import { ProblemError, errorAt } from '../../archive/problem';
import { readSmallFile } from '../projectFiles';
import { type XmlElement, childAt, childrenAt, parseXml, textAt } from '../xml';

/** A `<dependency>`. Maven tells an absent element from an empty one. */
export interface Declaration {
  readonly group: string;
  readonly artifact: string;
  readonly version?: string;
  readonly type: string;
  readonly classifier?: string;
  readonly scope?: string;
  readonly optional?: string;
  readonly systemPath?: string;
  /** Each is `group:artifact`, where either may be `*`. */
  readonly exclusions: readonly string[];
}

/** What a POM and each of its profiles can both declare. */
export interface Section {
  readonly xml: XmlElement;
  readonly properties: ReadonlyMap<string, string>;
  readonly dependencies: readonly Declaration[];
  readonly managed: readonly Declaration[];
  readonly modules: readonly string[];
}

export interface Parent {
  readonly group?: string;
  readonly artifact?: string;
  readonly version?: string;
  /** Empty if the parent is not to be looked for on disk. */
  readonly relativePath: string;
}

export interface Pom extends Section {
  readonly file: string;
  /** The group and the version are the parent's if it states none. */
  readonly group?: string;
  readonly artifact?: string;
  readonly version?: string;
  readonly parent?: Parent;
  /** Its model is 4.1.0 or later, which only Maven 4 reads. */
  readonly hasNewModel: boolean;
  /** It says that the build begins in its folder. */
  readonly isRoot: boolean;
}

/** Each property that a POM uses is looked for in each of its profiles. The largest real ones have some dozens. */
const MAX_PROFILES = 500;

export function readPom(file: string): Pom {
  return parsePom(file, readXmlFile(file));
}

export function parsePom(file: string, xml: XmlElement): Pom {
  if (xml.name !== 'project') {
    throw new ProblemError('damaged', `not a POM: it holds <${xml.name}>, not <project>`, fileAddress(file));
  }
  if (childrenAt(xml, 'profiles').length > MAX_PROFILES) {
    throw new ProblemError('limit', `it has more than ${MAX_PROFILES} profiles`, fileAddress(file));
  }
  const stated = childAt(xml, 'parent');
  const parent = stated && { ...coordinatesOf(stated), relativePath: textAt(stated, 'relativePath') ?? '../pom.xml' };
  const { group = parent?.group, artifact, version = parent?.version } = coordinatesOf(xml);
  const section = sectionOf(xml);
  const hasNewModel = /(?:^|POM\/)4\.[1-9]/.test(textAt(xml, 'modelVersion') ?? xml.attributes?.xmlns ?? '');
  const isRoot = xml.attributes?.root === 'true';
  const dependencies = lastOfEach(section.dependencies);
  return { ...section, dependencies, file, group, artifact, version, parent, hasNewModel, isRoot };
}

export function readXmlFile(file: string): XmlElement {
  try {
    return parseXml(readSmallFile(file));
  } catch (error) {
    throw errorAt(error, fileAddress(file));
  }
}

export function sectionOf(xml: XmlElement): Section {
  return {
    xml,
    properties: new Map(childrenAt(xml, 'properties').map(({ name, text }) => [name, text])),
    dependencies: childrenAt(xml, 'dependencies').map(declarationOf),
    managed: childrenAt(xml, 'dependencyManagement', 'dependencies').map(declarationOf),
    modules: [...childrenAt(xml, 'modules'), ...childrenAt(xml, 'subprojects')].map(({ text }) => text),
  };
}

/** Every field is spelled out, since code that reads objects of many shapes is several times slower. */
export function changed(declaration: Declaration, changes: Partial<Declaration>): Declaration {
  const { group, artifact, version, type, classifier, scope, optional, systemPath, exclusions } = {
    ...declaration,
    ...changes,
  };
  return { group, artifact, version, type, classifier, scope, optional, systemPath, exclusions };
}

/** Two declarations with one key override each other. */
export function keyOf({ group, artifact, type, classifier }: Declaration): string {
  return classifier === undefined ? `${group}:${artifact}:${type}` : `${group}:${artifact}:${type}:${classifier}`;
}

/** Of those with one key, the last, at the position of the first. */
export function lastOfEach(declarations: readonly Declaration[]): Declaration[] {
  return distinctBy(declarations, keyOf);
}

/** The first list, and after it those of the second whose key is new. */
export function withAdded(own: readonly Declaration[], more: readonly Declaration[]): readonly Declaration[] {
  if (more.length === 0) return own;
  const merged = new Map(own.map((it) => [keyOf(it), it]));
  for (const declaration of more) {
    const key = keyOf(declaration);
    if (!merged.has(key)) merged.set(key, declaration);
  }
  return [...merged.values()];
}

export function isExcluded(
  { group, artifact }: Declaration,
  exclusions: ReadonlySet<string>,
  reveal: (text: string) => string,
): boolean {
  if (exclusions.size === 0) return false;
  return [`${group}:${artifact}`, `${group}:*`, `*:${artifact}`, '*:*'].some((it) => exclusions.has(reveal(it)));
}

export function coordinatesOf(xml: XmlElement): Omit<Parent, 'relativePath'> {
  return { group: textAt(xml, 'groupId'), artifact: textAt(xml, 'artifactId'), version: textAt(xml, 'version') };
}

function declarationOf(xml: XmlElement): Declaration {
  const exclusions = childrenAt(xml, 'exclusions');
  return {
    group: textAt(xml, 'groupId') ?? '',
    artifact: textAt(xml, 'artifactId') ?? '',
    version: textAt(xml, 'version'),
    type: textAt(xml, 'type') || 'jar',
    classifier: textAt(xml, 'classifier'),
    scope: textAt(xml, 'scope'),
    optional: textAt(xml, 'optional'),
    systemPath: textAt(xml, 'systemPath'),
    exclusions: exclusions.map((it) => `${textAt(it, 'groupId')}:${textAt(it, 'artifactId')}`),
  };
}
