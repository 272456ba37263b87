// What the sample's archives and its project are both made of.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import JSZip from 'jszip';
import { classFile, defaultConstructor, type MethodSpec } from './classFile';

export type Files = Readonly<Record<string, string | Buffer>>;

/** Fixed, so that the sample has the same bytes on every run. */
const BUILD_TIME = new Date('2025-03-14T09:26:00Z');

const PERCENT_IN: MethodSpec = {
  name: 'percentIn',
  access: 'public static',
  descriptor: '(Ljava/lang/String;)I',
  code: [['ldc', 21], 'ireturn'],
};

export function writeFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

export function pricingLibrary(version: '1.4.0' | '1.5.0'): Promise<Buffer> {
  const isNewer = version === '1.5.0';
  return zip({
    ...mavenMetadata('pricing', version, { 'Automatic-Module-Name': 'com.acme.pricing' }),
    ...javaClass('com/acme/pricing/TaxRate', [
      returnsText('region', 'EU'),
      { name: 'percent', access: 'public static', descriptor: '()I', code: [['ldc', isNewer ? 21 : 19], 'ireturn'] },
      ...(isNewer ? [PERCENT_IN] : []),
    ]),
    ...javaClass('com/acme/pricing/Currency', [returnsText('code', 'EUR'), returnsText('symbol', '€')]),
    ...javaClass(`com/acme/pricing/${isNewer ? 'Discount' : 'Coupon'}`, [returnsText('code', 'SPRING10')]),
    'pricing.properties': lines('currency=EUR', `tax.percent=${isNewer ? 21 : 19}`, 'rounding=HALF_EVEN'),
  });
}

export function mavenMetadata(
  artifact: string,
  version: string,
  headers: Readonly<Record<string, string>> = {},
): Files {
  const all = {
    'Manifest-Version': '1.0',
    'Implementation-Title': artifact,
    'Implementation-Version': version,
    ...headers,
  };
  // JAR File Specification: a line holds at most 72 bytes, and goes on in the next after one space.
  const wrapped = Object.entries(all).map(([name, value]) => `${name}: ${value}`.replace(/.{71}(?=.)/g, '$&\r\n '));
  return {
    'META-INF/MANIFEST.MF': `${wrapped.join('\r\n')}\r\n\r\n`,
    [`META-INF/maven/com.acme/${artifact}/pom.properties`]: lines(
      `artifactId=${artifact}`,
      'groupId=com.acme',
      `version=${version}`,
    ),
  };
}

export function javaClass(name: string, methods: readonly MethodSpec[], root = ''): Files {
  return { [`${root}${name}.class`]: classFile({ name, methods: [defaultConstructor(), ...methods] }) };
}

export function returnsText(name: string, text: string): MethodSpec {
  return { name, descriptor: '()Ljava/lang/String;', code: [['ldc', text], 'areturn'] };
}

export function lines(...texts: string[]): string {
  return `${texts.join('\n')}\n`;
}

export function zip(files: Files, stored?: RegExp): Promise<Buffer> {
  const archive = new JSZip();
  for (const [name, content] of Object.entries(files)) {
    archive.file(name, content, { compression: stored?.test(name) ? 'STORE' : 'DEFLATE' });
  }
  archive.forEach((_name, entry) => (entry.date = BUILD_TIME));
  return archive.generateAsync({ type: 'nodebuffer' });
}
