// Decides which profiles of a POM or of `settings.xml` are active.
import { type XmlElement, childAt, textAt } from '../xml';
import { type Surroundings, Undecided, holdsCondition } from './condition';

export interface Circumstances extends Omit<Surroundings, 'exists'> {
  /** A user or system property. A POM's own properties activate nothing. */
  readonly property: (name: string) => string | undefined;
  /** Nothing if the path cannot be made absolute or may not be read, which fails `<exists>` and `<missing>` alike. */
  readonly exists: (path: string, profile: XmlElement) => boolean | undefined;
  /** By id: true if it is switched on, false if off. */
  readonly chosen?: ReadonlyMap<string, boolean>;
  /** Hears of a profile that is taken as inactive, though only Maven can tell, and that may change the class path. */
  readonly doubt: (message: string) => void;
}

const CLASS_PATH_PARTS = ['dependencies', 'dependencyManagement', 'modules', 'subprojects', 'properties'];
/** Every run of Maven defines these, but what they hold is not known here. */
const RUN_PROPERTIES =
  /^(?:java\.(?:vendor|vm|runtime|class|io|library|version|specification)\b|sun\.|user\.(?:name|country|language)$|maven\.(?:version|build\.version|home|conf)$|(?:file|native)\.encoding$)/;

/** In a POM, any other active profile turns off those that are active by default. In the settings it does not. */
export function activeProfiles(
  profiles: readonly XmlElement[],
  circumstances: Circumstances,
  source: 'pom' | 'settings',
): XmlElement[] {
  const choice = (profile: XmlElement): boolean | undefined =>
    circumstances.chosen?.get(textAt(profile, 'id') ?? 'default');
  const isDefault = (profile: XmlElement): boolean =>
    choice(profile) !== false && isTrue(textAt(profile, 'activation', 'activeByDefault'));
  const active = profiles.filter((profile) => {
    try {
      return (source === 'settings' && isDefault(profile)) || (choice(profile) ?? isActivated(profile, circumstances));
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      if ([profile, ...profiles.filter(isDefault)].some(shapesClassPath)) {
        const id = textAt(profile, 'id') ?? 'default';
        const cause = `only Maven can tell whether the profile ${id} is active, as its condition ${error.message}`;
        circumstances.doubt(
          circumstances.chosen ? `${cause}; choose with -P${id} or -P!${id} in .mvn/maven.config` : cause,
        );
      }
      return false;
    }
  });
  return active.length > 0 ? active : profiles.filter(isDefault);
}

/** Many only set up a plugin. */
export function shapesClassPath(profile: XmlElement): boolean {
  const movesFolder = childAt(profile, 'build')?.children.some(({ name }) => /directory$/i.test(name));
  return movesFolder || CLASS_PATH_PARTS.some((name) => childAt(profile, name));
}

export function isTrue(text: string | undefined): boolean {
  return text?.toLowerCase() === 'true';
}

/** There must be a condition, and all must hold. */
function isActivated(profile: XmlElement, circumstances: Circumstances): boolean {
  const activation = childAt(profile, 'activation');
  const conditions = activation?.children ?? [];
  const results = conditions.flatMap((it) => (it.name === 'file' ? [] : (holds(it, circumstances) ?? [])));
  // A file is asked about only if that decides, since asking may be refused.
  const file = childAt(activation, 'file');
  const condition = textAt(activation, 'condition');
  if (!results.every(Boolean) || (file && !holdsForFile(file, profile, circumstances))) return false;
  return condition
    ? holdsCondition(condition, surroundingsOf(profile, circumstances))
    : Boolean(file) || results.length > 0;
}

function surroundingsOf(profile: XmlElement, { valueOf, exists, matches }: Circumstances): Surroundings {
  return {
    matches,
    valueOf(name) {
      const value = valueOf(name);
      if (value === undefined && RUN_PROPERTIES.test(name)) throw new Undecided(`asks for \${${name}}`);
      return value;
    },
    exists(path) {
      const isThere = exists(path, profile);
      if (isThere === undefined) throw new Undecided('asks about a file that is out of reach');
      return isThere;
    },
  };
}

function holdsForFile(condition: XmlElement, profile: XmlElement, { exists }: Circumstances): boolean {
  const [present, missing] = [textAt(condition, 'exists'), textAt(condition, 'missing')];
  return present ? exists(present, profile) === true : Boolean(missing) && exists(missing!, profile) === false;
}

function holds(condition: XmlElement, circumstances: Circumstances): boolean | undefined {
  const { property } = circumstances;
  switch (condition.name) {
    case 'jdk': {
      const version = property('java.version') ?? '';
      const { text } = condition;
      return /^[[(]/.test(text) ? isInJdkRange(version, text) : negatable(text, (it) => version.startsWith(it));
    }
    case 'os':
      return condition.children.length > 0 && condition.children.every((it) => fitsSystem(it, circumstances));
    case 'packaging':
      return condition.text ? condition.text === circumstances.valueOf('project.packaging') : undefined;
    case 'property': {
      const [name = '', value] = [textAt(condition, 'name'), textAt(condition, 'value')];
      if (value) return negatable(value, (it) => it === property(name.replace(/^!/, '')));
      return name !== '' && negatable(name, (it) => Boolean(property(it)));
    }
    default:
      return undefined;
  }
}

function negatable(text: string, test: (wanted: string) => boolean): boolean {
  return text.startsWith('!') ? !test(text.slice(1)) : test(text);
}

function fitsSystem({ name, text }: XmlElement, { property, matches }: Circumstances): boolean {
  const actual = property(name === 'family' ? 'os.name' : `os.${name}`)?.toLowerCase() ?? '';
  if (name === 'version' && text.startsWith('regex:')) return matches(actual, text.slice('regex:'.length));
  return negatable(text.toLowerCase(), (wanted) => {
    if (name !== 'family') return wanted === actual;
    if (wanted === 'unix') return !actual.includes('windows');
    return actual.includes(wanted === 'winnt' ? 'windows' : wanted);
  });
}

/** Unlike a range of versions, it compares three numbers and no more, and only its first two bounds count. */
function isInJdkRange(version: string, range: string): boolean {
  const [lower, upper = ''] = range.split(',').map((bound) => bound.trim());
  const numbers = (text: string): number[] => text.match(/\d+/g)?.map(Number) ?? [];
  const compareTo = (bound: string): number | undefined => {
    const [own, other] = [numbers(version), numbers(bound)];
    return other.length === 0
      ? undefined
      : ([0, 1, 2].map((at) => (own[at] ?? 0) - (other[at] ?? 0)).find(Boolean) ?? 0);
  };
  const [fromLower, fromUpper] = [compareTo(lower) ?? 1, compareTo(upper) ?? -1];
  if (fromLower <= 0) return fromLower === 0 && lower.startsWith('[');
  return fromUpper < 0 || (fromUpper === 0 && upper.endsWith(']'));
}
