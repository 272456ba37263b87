// Compares two compilations of what should be the same source, method by method.
//
// The product's own comparison sees what happens in which order, and where values come from. With bytecode on both
// sides, more can be told: the descriptor of each call, and which constant, parameter, field or call gives each operand.
import type { Behaviour } from '../../src/java/behaviour/behaviour';
import { compareBehaviours } from '../../src/java/behaviour/compareBehaviours';
import { compiledBehaviour } from '../../src/java/behaviour/compiledBehaviour';
import { CONSTRUCTS, authorOfNullCheck, effectsImpliedBy, isImpliedMethod } from '../../src/java/behaviour/implied';
import { bootstrapMethods } from '../../src/java/classFile/attributes';
import { readCode } from '../../src/java/classFile/code';
import { isSynthetic } from '../../src/java/classFile/declaredSymbols';
import type { ClassFile, Member } from '../../src/java/classFile/parseClassFile';
import { type Source, type Step, traceValues } from '../../src/java/flow/traceValues';
import { intConstant } from '../../src/java/flow/valueTypes';

/** Each compiler numbers these in its own order. */
const unnumbered = (text: string): string => text.replace(/\$\d+/g, '$$N').replace(/(?:val|this)\$\w+/g, 'captured');

/** Compilers of different years write these differently for the same source. */
const SCAFFOLDING =
  /^(?:desiredAssertionStatus|\$values|clone)\(|\$SwitchMap|\$VALUES|\$assertionsDisabled|captured|class\$/;
/** How `try` with resources closes them has changed too. */
const CLOSING = /addSuppressed|^(?:caught|new \S+) -> if_acmp/;
const JOINS = /^java\/lang\/(?:StringBu\w+\.(?:<init>|append|toString)|String\.valueOf)$/;

/** Each compiler has its own calls for `+`. What counts is which values are joined, and as what. */
function isJoining({ constant }: Step): boolean {
  if (constant?.kind === 'callSite') return constant.name.startsWith('makeConcat');
  return constant?.kind === 'method' && JOINS.test(`${constant.owner}.${constant.name}`);
}

function passesOn({ mnemonic, operands }: Step): boolean {
  if (/^i2[bcs]$/.test(mnemonic)) return operands[0].every((source) => intConstant(source) !== undefined);
  return /^(?:.load(?:_\w)?|.store(?:_\w)?|checkcast)$/.test(mnemonic);
}

interface Effects {
  readonly flows: Set<string>;
  readonly behaviours: Behaviour[];
}

const EXPECTATION = { implied: effectsImpliedBy(CONSTRUCTS), has: () => false };

/** How many methods the original has, and for each that differs what the copy lost and gained. */
export function compareFamilies(
  original: readonly ClassFile[],
  copy: readonly ClassFile[],
): { methods: number; differences: Map<string, string[]> } {
  const [before, after] = [effectsOf(original), effectsOf(copy)];
  const differences = new Map<string, string[]>();
  for (const method of new Set([...before.keys(), ...after.keys()])) {
    const found = [
      ...onlyIn(before.get(method), after.get(method)).map((it) => `- ${it}`),
      ...onlyIn(after.get(method), before.get(method)).map((it) => `+ ${it}`),
    ];
    if (found.length > 0) differences.set(method, found);
  }
  return { methods: before.size, differences };
}

function onlyIn(one?: Effects, other?: Effects): string[] {
  if (!one || !other) return one ? ['the whole method'] : [];
  const reasons = one.behaviours.flatMap((behaviour) => {
    const found = other.behaviours.map((it) => compareBehaviours(behaviour, it));
    return found.every(Boolean) ? found.slice(0, 1).map((it) => it!.reason) : [];
  });
  return [...reasons, ...[...one.flows].filter((flow) => !other.flows.has(flow))];
}

/** By method. Lambdas and the methods of anonymous classes have no lasting name, and are taken together. */
function effectsOf(classes: readonly ClassFile[]): Map<string, Effects> {
  const effects = new Map<string, Effects>();
  const family = new Map(classes.map((it) => [it.name, it]));
  for (const classFile of classes) {
    for (const method of classFile.methods) {
      const isLambda = method.name.startsWith('lambda$');
      if ((isImpliedMethod(classFile, method) && !isLambda) || !readCode(method)) continue;
      const isUnnamed = /\$\d/.test(classFile.name) && method.name === '<init>';
      const key = unnumbered(
        `${classFile.name}#${isLambda ? 'lambda' : method.name + (isUnnamed ? '' : method.descriptor)}`,
      );
      if (!effects.has(key)) effects.set(key, { flows: new Set(), behaviours: [] });
      const { flows, behaviours } = effects.get(key)!;
      for (const flow of flowsOf(classFile, method, family, isLambda || isUnnamed)) flows.add(flow);
      if (!isLambda) behaviours.push(compiledBehaviour(family, classFile, method, EXPECTATION).behaviour);
    }
  }
  return effects;
}

function flowsOf(classFile: ClassFile, method: Member, family: Map<string, ClassFile>, hasCaptures: boolean): string[] {
  const code = readCode(method)!;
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
    if (isJoining(step)) return 'text';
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
      if (bridge && isSynthetic(bridge)) return 'captured';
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
        if (isEnumTable(step) || authorOfNullCheck(step, steps) === 'compiler') return [];
        if (step.mnemonic.startsWith('iinc'))
          return originsOf(step.stores, new Set(), step.slot).map((it) => `${it} -> iadd`);
        if (isJoining(step)) {
          const joined = (sources: readonly Source[], at: number): string[] =>
            originsOf(sources)
              .filter((it) => !/^(?:text|constant|new java.lang.StringBu)/.test(it))
              .map((it) => `${it} -> text ${step.takes[at].replace(/^L.*/, 'L').replace(/^[BS]/, 'I')}`);
          return step.operands.flatMap(joined);
        }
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
