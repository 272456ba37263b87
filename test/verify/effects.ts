// What a class's methods do, in a form that two compilations of equivalent source have in common.
//
// A method is the set of its flows: which constant, parameter, field or call gives each operand of each call, store,
// comparison and return. Values are followed through local variables, so a lost assignment is a lost flow.
import { ACCESS } from '../../src/java/classFile/access';
import { bootstrapMethods } from '../../src/java/classFile/attributes';
import { readCode } from '../../src/java/classFile/code';
import type { ClassFile, Member } from '../../src/java/classFile/parseClassFile';
import { type Source, type Step, traceValues } from '../../src/java/flow/traceValues';
import { intConstant } from '../../src/java/flow/valueTypes';

/** Each compiler numbers these in its own order. */
const unnumbered = (text: string): string => text.replace(/\$\d+/g, '$$N').replace(/(?:val|this)\$\w+/g, 'captured');

/** Compilers of different years write these differently for the same source. */
const SCAFFOLDING =
  /^(?:getClass|requireNonNull|desiredAssertionStatus|\$values|clone)\(|\$SwitchMap|\$VALUES|\$assertionsDisabled|captured|class\$/;
/** How `try` with resources closes them has changed too. */
const CLOSING = /addSuppressed|^(?:caught|new \S+) -> if_acmp/;

function passesOn({ mnemonic, operands }: Step): boolean {
  if (/^i2[bcs]$/.test(mnemonic)) return operands[0].every((source) => intConstant(source) !== undefined);
  return /^(?:.load(?:_\w)?|.store(?:_\w)?|checkcast)$/.test(mnemonic);
}

/** By method. Lambdas and the methods of anonymous classes have no lasting name, and are taken together. */
export function effectsOf(classes: readonly ClassFile[]): Map<string, Set<string>> {
  const effects = new Map<string, Set<string>>();
  const byName = new Map(classes.map((it) => [it.name, it]));
  for (const classFile of classes) {
    for (const method of classFile.methods) {
      const isLambda = method.name.startsWith('lambda$');
      const isMadeUp = (method.access | classFile.access) & ACCESS.synthetic;
      if (isMadeUp && !isLambda) continue;
      const isUnnamed = /\$\d/.test(classFile.name) && method.name === '<init>';
      const key = unnumbered(
        `${classFile.name}#${isLambda ? 'lambda' : method.name + (isUnnamed ? '' : method.descriptor)}`,
      );
      const flows = flowsOf(classFile, method, byName, isLambda || isUnnamed);
      if (flows.length > 0) effects.set(key, new Set([...(effects.get(key) ?? []), ...flows]));
    }
  }
  return effects;
}

function flowsOf(classFile: ClassFile, method: Member, family: Map<string, ClassFile>, hasCaptures: boolean): string[] {
  const code = readCode(method);
  if (!code) return [];
  const steps = traceValues(classFile.name, method, code);
  const bootstraps = bootstrapMethods(classFile);

  const originsOf = (sources: readonly Source[], seen = new Set<Source>(), slot?: number): string[] =>
    sources.flatMap((source) => {
      if (seen.has(source)) return [];
      seen.add(source);
      if (source.index === undefined)
        return slot === undefined ? ['caught'] : [hasCaptures ? 'parameter' : `parameter ${slot}`];
      if (source.mnemonic.startsWith('iinc')) return ['iadd'];
      if (!passesOn(source)) return [nameOf(source)];
      return source.operands.length > 0
        ? originsOf(source.operands[0], seen)
        : originsOf(source.stores, seen, source.slot);
    });

  const nameOf = (step: Step): string => {
    const { mnemonic, constant } = step;
    if (intConstant(step) !== undefined) return `constant ${intConstant(step)}`;
    if (constant?.kind === 'callSite') {
      const shown = bootstraps[constant.bootstrap].arguments.map((index) => code.pool.constant(index));
      const words = shown.map((it) => ('target' in it ? it.target.name : 'value' in it ? it.value : ''));
      const isLambda = shown.some((it) => 'target' in it);
      return isLambda
        ? `function ${constant.name}`
        : `${constant.name}${constant.descriptor.replace(/L[^;]*;/g, 'L')} ${words.join('')}`;
    }
    if (constant && 'owner' in constant) {
      const bridge = family
        .get(constant.owner)
        ?.methods.find((it) => it.name === constant.name && it.descriptor === constant.descriptor);
      if (bridge && bridge.access & ACCESS.synthetic) return 'captured';
      if (constant.kind === 'field') return `${mnemonic} ${constant.name}`;
      // The owner is the declared type of the receiver, which a variable without debug information has lost.
      const owner = mnemonic === 'invokestatic' && /^java\/lang/.test(constant.owner) ? `${constant.owner}.` : '';
      if (constant.name === '<init>' && /\$\d/.test(constant.owner)) return 'captured';
      return `${constant.name}${constant.descriptor.replace(/\).*/, ')')} ${owner}`.trim();
    }
    if (constant)
      return `${mnemonic.replace(/^ldc.*/, 'constant')} ${'value' in constant ? String(constant.value) : 'name' in constant ? constant.name : ''}`;
    return mnemonic
      .replace(/^if(?:non)?null$/, 'if_acmp')
      .replace(/^if(?:_icmp)?(?:eq|ne)$/, 'equals')
      .replace(/^if(?:_icmp)?[lg].$/, 'orders')
      .replace(/^(if_acmp).*|^.*(switch)$/, '$1$2');
  };

  // Since Java 15 the array of an enum's constants is filled in a method of its own.
  const table = steps.find(({ constant }) => constant && 'name' in constant && constant.name.endsWith('$VALUES'))
    ?.operands[0]?.[0];
  const isEnumTable = (step: Step): boolean =>
    step === table || (table !== undefined && step.operands[0]?.[0] === table);

  return (
    steps
      .filter((step) => step.height !== undefined && !passesOn(step) && !/^(?:pop|monitor)/.test(step.mnemonic))
      .flatMap((step) => {
        const name = nameOf(step);
        if (isEnumTable(step)) return [];
        if (step.mnemonic.startsWith('iinc'))
          return originsOf(step.stores, new Set(), step.slot).map((it) => `${it} -> iadd`);
        const isCall = step.mnemonic.startsWith('invoke');
        const flows = step.operands.flatMap((sources, at) =>
          originsOf(sources).map((it) => `${it} -> ${name}${isCall ? ` #${at}` : ''}`),
        );
        return name.startsWith('function ') ? [] : isCall ? [name, ...flows] : flows;
      })
      .map(unnumbered)
      .filter((flow) => !CLOSING.test(flow))
      .filter((flow) => !flow.split(' -> ').some((part) => SCAFFOLDING.test(part)))
      // `x++` and `x += 1`, and `!b` and `b ? false : true`, differ in these alone.
      .filter(
        (flow) =>
          !/^constant -?\d+ -> i(?:add|sub)$|^(?:constant [01]|aconst_null) -> (?:equals|orders|if_acmp)$/.test(flow),
      )
      .map((flow) => flow.replaceAll('isub', 'iadd'))
  );
}
