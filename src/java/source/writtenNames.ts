// From the names that the compilers of Kotlin, Scala and Groovy give to members, back to those that were written.
import type { NameAndType } from '../classFile/constantPool';
import type { ClassFile } from '../classFile/parseClassFile';
import type { Family } from '../family';
import type { KotlinMember } from '../kotlin/model';
import { metadataOf } from '../kotlin/readMetadata';

const SCALA_OPERATORS: Readonly<Record<string, string>> = {
  ...{ plus: '+', minus: '-', times: '*', div: '/', percent: '%', bslash: '\\', amp: '&', bar: '|', up: '^' },
  ...{ eq: '=', less: '<', greater: '>', bang: '!', qmark: '?', colon: ':', hash: '#', at: '@', tilde: '~' },
};
const SCALA_OPERATOR = new RegExp(String.raw`\$(${Object.keys(SCALA_OPERATORS).join('|')})`, 'g');

export function withScalaOperators(name: string): string {
  return name.replace(SCALA_OPERATOR, (_, word: string) => SCALA_OPERATORS[word]);
}

/** By the name alone, the likeliest first: `size` for `getSize`, `size$default`, `size-h4sH` and `size_$eq`. */
export function writtenNames(compiled: string): string[] {
  const own = compiled.replace(/^access\$|^.+\$\$(?=\w)/, '').replace(/(?<=.)-[\w-]+(?=\$|$)/, '');
  const name = withScalaOperators(own).replace(/(?<=.)\$.*/, '');
  const property = /^(?:[gs]et|is)(\P{Ll}.*)/u.exec(name)?.[1];
  const properties = property ? [property[0].toLowerCase() + property.slice(1), property, `is${property}`] : [];
  return [...new Set([name, name.replace(/_=$/, ''), ...properties, compiled])];
}

const compiledMembers = new WeakMap<ClassFile, Map<string, KotlinMember>>();

/** The declaration that it was compiled from. A facade and an outer class repeat what a part or a companion declares. */
export function kotlinMemberOf(family: Family, owner: ClassFile, member: NameAndType): KotlinMember | undefined {
  const metadata = metadataOf(owner);
  const others =
    metadata?.kind === 'facade'
      ? metadata.parts
      : metadata?.kind === 'class'
        ? metadata.nested.map((name) => `${owner.name}$${name}`)
        : [];
  const repeated = others.flatMap((name) => family.get(name) ?? []).filter((it) => !isPlainClass(it));
  return [owner, ...repeated].map((it) => membersOf(it).get(member.name + member.descriptor)).find(Boolean);
}

function isPlainClass(classFile: ClassFile): boolean {
  const metadata = metadataOf(classFile);
  return metadata?.kind === 'class' && metadata.keyword !== 'companion object';
}

function membersOf(classFile: ClassFile): Map<string, KotlinMember> {
  if (compiledMembers.has(classFile)) return compiledMembers.get(classFile)!;
  const members = new Map<string, KotlinMember>();
  const metadata = metadataOf(classFile);
  for (const member of metadata && metadata.kind !== 'facade' ? metadata.members : []) {
    const { method, field, accessors, parameters } = member;
    for (const it of [method, field, ...accessors.map((accessor) => accessor.method)])
      if (it) members.set(it.name + it.descriptor, member);
    if (!method || !parameters.some(({ hasDefault }) => hasDefault)) continue;
    // A call that leaves out arguments goes to a static method, with a bit for each parameter and the object first.
    const [, list, result] = /^\((.*)\)(.*)$/.exec(method.descriptor) ?? [];
    const masks = 'I'.repeat(Math.ceil(parameters.length / 32));
    for (const self of ['', `L${classFile.name};`])
      members.set(`${method.name}$default(${self}${list}${masks}Ljava/lang/Object;)${result}`, member);
  }
  compiledMembers.set(classFile, members);
  return members;
}
