// Reads the message of a linkage error as HotSpot writes it, in Java 8 to 25.
import { IS_FINAL, IS_NO_INTERFACE, type LinkageError } from './finding';

/** What a message says. The older ones say little: that of a `NoSuchFieldError` is only the field's name. */
export interface JvmMessage {
  readonly error: LinkageError;
  /** The internal name of the class that is needed. */
  readonly className?: string;
  readonly member?: string;
  readonly descriptor?: string;
  /** The class that fails, if the message names it. */
  readonly from?: string;
  /** The fault's reason, for the messages that say nothing else. */
  readonly reason?: string;
  /** The class was found, and its static initializer has failed before. */
  readonly isUninitialized?: boolean;
  /** Its text, by `spellingOf`. */
  readonly spelling: string;
  /** Of a name or a signature that is cut short: what is left of its spelling. */
  readonly start?: string;
  /** Its text, if that has no known form. Nothing may be concluded from it. */
  readonly unread?: string;
}

const NAME = String.raw`[^\s'"(),;:<>[\]{}|*\\]+`;
const CLASS = `(?<className>${NAME})`;
const FROM = `(?<from>${NAME})`;
/** From `(I)V`, or from Java 13 on, `(int)` with the result in front. */
const SIGNATURE = String.raw`(?<member>[^\s'"().]+)\((?<parameters>[^()]*)\)(?<returned>\[*(?:L[^\s;]+;|[BCDFIJSZV]))?`;
const RESULT = String.raw`(?:'?(?:(?:abstract|default|static) )*(?:(?<result>[^\s']+) )?)`;
const METHOD = String.raw`(?:'?(?<result>[^\s']+) )?${CLASS}\.${SIGNATURE}'?`;
const FIELD = String.raw`${CLASS}\.(?<member>[^\s.()]+)`;

/** The first that fits counts. */
const FORMS = [
  `^Class ${CLASS} does not have member field '(?<result>\\S+) (?<member>[^']+)'`,
  `^(?:Receiver class ${FROM} does not|Missing implementation).*? resolved method ${RESULT}${SIGNATURE}'? of (?:abstract class|class|interface) ${CLASS}`,
  `^${CLASS}: method ${RESULT}${SIGNATURE}'? not found`,
  `^(?:class ${FROM} )?tried to access (?:\\w+ )*?(?:method ${METHOD})`,
  `^(?:class ${FROM} )?tried to access (?:\\w+ )*?field ${FIELD}`,
  `^(?:tried|failed) to access class ${CLASS} from class ${FROM}`,
  `^(?:superclass|superinterface) access check failed: class ${FROM} .*?cannot access class ${CLASS}`,
  `^class ${FROM} (?:\\(.*?\\) )?cannot access (?:its (?:abstract )?super\\w+|class) ${CLASS}`,
  `^Update to \\S+ final field ${FIELD} attempted from a different class \\(${FROM}\\)`,
  `^Expected \\S+ field ${FIELD}`,
  `^Found (?:interface|class) ${CLASS}, but`,
  `^class ${FROM} has interface ${CLASS} as super class`,
  `^(?:class|interface) ${FROM} (?:can ?not (?:implement|extend)|cannot inherit from)(?: (?:final|sealed) (?:class|interface))? ${CLASS}`,
  `^class ${FROM} overrides final method (?<member>[^\\s.]+)\\.\\(`,
  `^class ${FROM} overrides final method ${METHOD}`,
  `^Failed (?:same \\w+|listed permitted subclass) check: .*?class ${FROM} .*?sealed (?:class|interface) ${CLASS}`,
  `^Class ${CLASS} does not implement the requested interface`,
  `^Conflicting default methods: ${FIELD}`,
  `^Could not initialize class ${CLASS}`,
  `^${CLASS} (?:has been compiled by|\\(class file version|: Unsupported major|\\(wrong name)`,
  `^Preview features are not enabled for ${CLASS}`,
  `^Inconsistent constant pool data in classfile for class ${CLASS}`,
  `^Type ${CLASS} not present`,
  `^Class ${CLASS} not found`,
  `^(?:Didn't find|Cannot find|Unable to load|Could not load requested) class ?:? ["'[]?${CLASS}`,
  `^(?:[A-Z][\\w -]*? )??${METHOD}`,
  `^\\[+L${CLASS};|^(?:Failed resolution of: )?L(?<array>${NAME});`,
  // A name alone. With words after it, only one with a package is told from the start of a sentence.
  `^'?(?=\\S+(?:$|\\s+[^\\sA-Za-z])|\\S+[./]\\S|\\S+")${CLASS}(?:$|[\\s"'<,;)\\]}*])`,
].map((form) => new RegExp(form));

/** Java 8 names no class in these, nor does Java 11 in the first. */
const BARE_MESSAGES = new Map([
  ['Cannot inherit from final class', IS_FINAL],
  ['Implementing class', IS_NO_INTERFACE],
]);

/** `name` is the throwable's simple name, and `details` are the lines below the message. */
export function readMessage(name: string, typed: string, details = ''): JvmMessage {
  let error = name.endsWith('Exception') ? 'NoClassDefFoundError' : (name as LinkageError);
  // Logback writes a missing message as null.
  const text = typed.replace(/^(?:null|[vi]table stub)$/, '').replace(/^"(.*)"$/, "'$1'");
  const spelling = spellingOf(text);
  // Older JVMs leave final classes and methods to the verifier.
  if (error === 'VerifyError' && /\bfinal (?:class|method)/.test(text)) error = 'IncompatibleClassChangeError';
  if (error === 'VerifyError') {
    const [className, from] = [/Type '([^']+)'/, /Location:\s+([^\s.]+)\./].map((fact) => fact.exec(details)?.[1]);
    return { error, spelling, className, from };
  }
  const reason = BARE_MESSAGES.get(text);
  if (reason || text === '') return { error, spelling, reason };
  const unread = { error, spelling, unread: text };
  // Surefire cuts a message off with three dots, anywhere in a name.
  const cut = /^(.*?)\.\.\.(?:\s|$)/.exec(text)?.[1];
  const isName = /^(?:NoSuch|NoClassDef|Instantiation)/.test(error) && /^(?:'[^']*|\S+)$/.test(cut ?? '');
  if (isName) return { error, spelling, start: spellingOf(cut!) };
  const whole = cut?.replace(/\S*$/, '') ?? text;
  const parts: Partial<Record<string, string>> = FORMS.map((form) => form.exec(whole)).find(Boolean)?.groups ?? {};
  const { member, parameters, returned, result } = parts;
  const className = internalName(parts.className ?? parts.array);
  const from = internalName(parts.from ?? /^tried to access .* from class (\S+)/.exec(whole)?.[1]);
  if (error === 'NoSuchFieldError' && member === undefined && className !== undefined) {
    const slash = className.lastIndexOf('/');
    return {
      error,
      spelling,
      className: slash > 0 ? className.slice(0, slash) : undefined,
      member: className.slice(slash + 1),
    };
  }
  let descriptor = result && descriptorOf(result);
  if (returned) descriptor = `(${parameters})${returned}`;
  else if (parameters !== undefined)
    descriptor &&= `(${(parameters.match(/[^\s,]+/g) ?? []).map(descriptorOf).join('')})${descriptor}`;
  if (error === 'NoSuchMethodError' && descriptor === undefined)
    return /^(?:'[\w$.[\]]+ )?[\w$/]+\.[\w$./<>]*(?:\([\w$./;[\], ]*(?:\)[\w$/[]*)?)?$/.test(text)
      ? { error, spelling, start: spelling }
      : unread;
  // A byte that was not valid in the log's encoding leaves a name that no class has.
  if ((className ?? member) === undefined || `${className}${member}${descriptor}`.includes('\ufffd')) return unread;
  const isUninitialized = text.startsWith('Could not initialize class');
  return { error, spelling, className, member, descriptor, from, isUninitialized };
}

/** Alike for all ways to write one name or signature. */
export function spellingOf(text: string): string {
  return text.replace(/[\s']/g, '').replaceAll('/', '.');
}

/** A lambda's class stands for the class that has the lambda. A name may end a sentence. */
function internalName(name: string | undefined): string | undefined {
  return name?.replace(/\$\$Lambda.*|\.$/, '').replaceAll('.', '/');
}

const PRIMITIVES = new Map(
  Object.entries({
    void: 'V',
    boolean: 'Z',
    byte: 'B',
    char: 'C',
    short: 'S',
    int: 'I',
    long: 'J',
    float: 'F',
    double: 'D',
  }),
);

function descriptorOf(type: string): string {
  const [element, ...dimensions] = type.split('[');
  return '['.repeat(dimensions.length) + (PRIMITIVES.get(element) ?? `L${element.replaceAll('.', '/')};`);
}
