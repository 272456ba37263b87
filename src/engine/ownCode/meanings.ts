// What a name in a source file means by its text and the class path.
import type { ClassLoader } from '../../classes/classLoader';
import type { OpenFiles } from '../../classes/openFiles';
import type { Declared } from '../../classes/resolveMember';
import { ACCESS } from '../../java/classFile/access';
import { parameterTypes } from '../../java/classFile/declaredTypes';
import { parseMemberKey } from '../../java/classFile/symbolicReferences';
import type { Declaration } from '../../java/source/outline';
import type { SourceFile } from '../../java/source/sourceFile';
import { isCaseLabel, variableAt } from '../../java/source/variables';
import { ExpressionTypes, type Meaning } from './expressionTypes';
import { type ClassType, membersNamed, nameOf, overloadsFor } from './members';
import { MAPPED_BY_KOTLIN, type TypeNames } from './typeNames';

const NO_MEMBER: Meaning = { kind: 'members', own: [], linked: [] };
const HIDING_MEMBERS = new Set(MAPPED_BY_KOTLIN.values());

/** Positions are indexes of lexemes. Each call must end before the next starts, as for the loader. */
export class Meanings {
  readonly expressions: ExpressionTypes;
  private readonly known = new Map<number, Meaning | undefined>();

  constructor(
    private readonly file: SourceFile,
    private readonly types: TypeNames,
    private readonly loader: ClassLoader,
    private readonly files: OpenFiles,
  ) {
    this.expressions = new ExpressionTypes(file, types, loader, files, (name) => this.of(name));
  }

  async of(name: number): Promise<Meaning | undefined> {
    if (!this.known.has(name) && this.file.isName(name)) {
      this.files.context.checkpoint();
      this.known.set(name, undefined).set(name, await this.find(name));
    }
    return this.known.get(name);
  }

  private async find(name: number): Promise<Meaning | undefined> {
    const { file, types } = this;
    const first = file.firstName(name);
    const asType = async (): Promise<Meaning | undefined> => {
      const type = file.receiverOf(first) === undefined ? await types.endingAt(name) : undefined;
      return type && { kind: 'type', type };
    };
    if (file.is(first - 1, 'package') || file.declares(name)) return NO_MEMBER;
    const imported = file.imports.find(({ from, to }) => from < name && name < to);
    if (imported) return name > imported.last ? this.of(imported.last) : ((await asType()) ?? this.importedBy(name));
    if (file.is(first - 1, 'new')) return file.is(first - 2, '.') ? NO_MEMBER : asType();
    if (file.is(first - 1, '@') && !(file.isKotlin && file.isLabel(first - 1))) return asType();
    const list = file.openerOf(name);
    if (file.is(name - 1, '(', ',') && file.isAssignment(name + 1) && file.is(list, '(')) {
      const isOfAnnotation = file.is(file.firstName(list - 1) - 1, '@');
      const annotation = isOfAnnotation ? await types.endingAt(list - 1) : undefined;
      if (annotation || file.isKotlin)
        return (annotation && (await this.membersOf(annotation, name, true))) ?? NO_MEMBER;
    }
    // In `Foo foo`, the first can only be a type.
    if (!file.isKotlin && file.isName(name + 1) && !file.is(name + 1, 'when')) return asType();

    const isMethod = file.isCall(name);
    const receiver = file.receiverOf(name);
    if (receiver === undefined) {
      const value = isMethod && !file.isKotlin ? await this.methodAround(name) : await this.valueAround(name);
      return value ?? (isMethod && !file.isKotlin ? undefined : asType());
    }
    const type = await this.expressions.typeEndingAt(receiver);
    if (type?.kind !== 'class') return type || (await this.of(first)) ? undefined : asType();
    const isStatic = (await this.of(receiver))?.kind === 'type';
    const member = file.isKotlin
      ? await this.kotlinMember(type, name, isStatic)
      : await this.membersOf(type, name, isMethod);
    if (member || !isStatic || (isMethod && !file.isKotlin)) return member;
    const nested = await types.nestedIn(type, file.at(name));
    return nested && { kind: 'type', type: nested };
  }

  /** Nothing if the class has no member of that name, as far as is known. */
  async membersOf(
    type: ClassType,
    at: number,
    isMethod: boolean,
    name = this.file.at(at),
  ): Promise<Meaning | undefined> {
    const { file } = this;
    const kinds = isMethod ? ['method'] : ['field', 'enumConstant'];
    const own = type.own.flatMap(({ kind, children }) =>
      children.filter(
        (it) => it.name === name && (kinds.includes(it.kind) || (kind === 'record' && it.kind === 'field')),
      ),
    );
    const linked = membersNamed(type, name, isMethod, file.package);
    if (own.length + linked.length === 0) return undefined;
    const parts = isMethod ? file.argumentsOf(at) : undefined;
    if (!parts) return { kind: 'members', own, linked: isMethod || own.length === 0 ? linked : [] };
    const fitting = own.filter(
      ({ parameters = [] }) => file.isKotlin || parameters.length === parts.length || parameters.at(-1)?.endsWith('[]'),
    );
    // A function of Kotlin that has default values takes fewer arguments.
    const hasDefaults =
      file.isKotlin &&
      type.linked.some(({ outline }) => [...outline.members.keys()].some((key) => key.startsWith(`${name}$default.`)));
    if (hasDefaults) return { kind: 'members', own: fitting, linked };
    const given = [];
    for (const part of parts) given.push(await this.expressions.typeOf(part));
    return { kind: 'members', own: fitting, linked: await overloadsFor(this.loader, linked, given) };
  }

  /** An extension may have the name of a member, and the text does not tell which of the two takes the arguments. */
  private async kotlinMember(type: ClassType, at: number, isStatic: boolean): Promise<Meaning | undefined> {
    const { file } = this;
    const name = file.at(at);
    const isExtension = (it: number): boolean => file.declares(it) && file.is(it - 1, '.');
    if (name === 'forEach' || file.imports.some((it) => it.name === name) || file.indexesOf(name).some(isExtension))
      return undefined;
    if (HIDING_MEMBERS.has(nameOf(type) ?? '')) return undefined;
    const companion = isStatic ? await this.types.nestedIn(type, 'Companion') : undefined;
    for (const holder of companion ? [companion, type] : [type]) {
      const member = await this.membersOf(holder, at, file.isCall(at));
      if (member) return member;
      if (file.isCall(at)) continue;
      const capital = name[0].toUpperCase() + name.slice(1);
      const isFlag = /^is\p{Lu}/u.test(name);
      const isWritten = file.isAssignment(at + 1) && !isFlag;
      const accessors = membersNamed(
        holder,
        isWritten ? `set${capital}` : isFlag ? name : `get${capital}`,
        true,
        file.package,
      );
      const linked = accessors.filter(
        ({ key }) => parameterTypes(parseMemberKey(key).descriptor)?.length === Number(isWritten),
      );
      if (linked.length > 0) return { kind: 'members', own: [], linked };
    }
    return undefined;
  }

  /** The nearest class that has the name decides, whether or not one of its methods fits (JLS 15.12.1). */
  private async methodAround(name: number): Promise<Meaning | undefined> {
    for (const around of this.file.classesAround(name)) {
      const type = await this.types.ofDeclaration(around);
      const member = await this.membersOf(type, name, true);
      if (member) return member;
      if (type.isIncomplete) return this.importedValue(name, true, false);
    }
    return this.importedValue(name, true, true);
  }

  private async valueAround(name: number): Promise<Meaning | undefined> {
    const { file } = this;
    const isLabel =
      !file.isKotlin && isCaseLabel(file, name) && (file.is(name + 1, ',', ':') || file.isArrow(name + 1));
    if (isLabel) {
      const end = file.openerOf(name) - 1;
      const selector = await this.expressions.typeOf({ from: file.openerOf(end) + 1, to: end });
      if (!selector) return NO_MEMBER;
      if (selector.kind === 'class' && selector.linked.some((it) => it.outline.name === 'java/lang/Enum'))
        return this.membersOf(selector, name, false);
    }
    const variable = variableAt(file, name);
    const isProperty = (it: Declaration): boolean => it.kind === 'field' && it.name === file.at(name) && !it.receiver;
    let isComplete = true;
    if (file.isKotlin) {
      // A lambda or an extension may have a receiver that is written nowhere, so only the file's own properties count.
      if (variable) return { kind: 'variable', ...variable };
      const holders = file
        .classesAround(name)
        .flatMap((it) => [it, ...it.children.filter((child) => child.isCompanion)]);
      const own = [...holders.flatMap(({ children }) => children), ...file.declarations].find(isProperty);
      return own ? { kind: 'members', own: [own], linked: [] } : this.importedValue(name, file.isCall(name), false);
    }
    for (const around of file.classesAround(name)) {
      if (variable && variable.name > file.bodyOf(around)) break;
      const type = await this.types.ofDeclaration(around);
      const member = await this.membersOf(type, name, false);
      if (member) return member;
      isComplete &&= !type.isIncomplete;
    }
    return variable ? { kind: 'variable', ...variable } : this.importedValue(name, false, isComplete);
  }

  /** Imports of one name come before those with a `*`. */
  private async importedValue(at: number, isMethod: boolean, isOnDemand: boolean): Promise<Meaning | undefined> {
    const { file } = this;
    const imports = file.imports.filter(({ from }) => file.isKotlin || file.is(from + 1, 'static'));
    for (const name of isOnDemand ? [file.at(at), '*'] : [file.at(at)]) {
      const linked: Declared[] = [];
      for (const { last } of imports.filter((it) => it.name === name)) {
        const type = await this.types.endingAt(name === '*' ? last : last - 2);
        // A class that is missing may have a better overload.
        if (!type && name !== '*') return undefined;
        const member = type && (await this.membersOf(type, at, isMethod, file.at(name === '*' ? at : last)));
        if (member?.kind === 'members')
          linked.push(...member.linked.filter(({ access }) => file.isKotlin || access & ACCESS.static));
      }
      if (linked.length > 0) return { kind: 'members', own: [], linked };
    }
    return undefined;
  }

  private async importedBy(name: number): Promise<Meaning | undefined> {
    const type = this.file.is(name - 1, '.') ? await this.types.endingAt(name - 2) : undefined;
    return type && ((await this.membersOf(type, name, true)) ?? this.membersOf(type, name, false));
  }
}
