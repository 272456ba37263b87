// Generates a Maven project whose class path does not link, with a repository of its own and the log of its failure.
import { classFile, defaultConstructor } from './classFile';
import { type Files, lines, mavenMetadata, pricingLibrary, writeFiles, zip } from './sampleParts';

const REPOSITORY = '.repository';
const MAIN = 'com/acme/storefront/Main';
const INVOICE = 'com/acme/billing/Invoice';
const TOTAL = '(ILjava/lang/String;)I';

/** `billing` needs pricing 1.5.0, but the project names 1.4.0 itself, and the nearer version wins. */
export async function writeProject(folder: string): Promise<string> {
  writeFiles(folder, {
    'pom.xml': pom('storefront:1.0.0', ['billing:3.0.0', 'pricing:1.4.0']),
    '.mvn/maven.config': lines(`-Dmaven.repo.local=${REPOSITORY}`),
    '.vscode/settings.json': lines(JSON.stringify({ 'jardive.exclude': ['.git', REPOSITORY] })),
    [`src/main/java/${MAIN}.java`]: lines(
      'package com.acme.storefront;',
      '',
      'import com.acme.billing.Invoice;',
      '',
      'public class Main {',
      '  public static void main(String[] args) {',
      '    new Invoice().total(100, "DE");',
      '  }',
      '}',
    ),
    [`target/classes/${MAIN}.class`]: mainClass(),
    'storefront.log': lines(
      `Exception in thread "main" java.lang.NoSuchMethodError: 'int com.acme.pricing.TaxRate.percentIn(java.lang.String)'`,
      '\tat com.acme.billing.Invoice.total(Invoice.java:21)',
      '\tat com.acme.storefront.Main.main(Main.java:7)',
    ),
    ...published('billing:3.0.0', await billingLibrary(), ['pricing:1.5.0']),
    ...published('pricing:1.4.0', await pricingLibrary('1.4.0')),
    ...published('pricing:1.5.0', await pricingLibrary('1.5.0')),
  });
  return folder;
}

function mainClass(): Buffer {
  const create = [`new ${INVOICE}`, 'dup', `invokespecial ${INVOICE}.<init>:()V`];
  return classFile({
    name: MAIN,
    sourceFile: 'Main.java',
    methods: [
      defaultConstructor(),
      {
        name: 'main',
        access: 'public static',
        descriptor: '([Ljava/lang/String;)V',
        code: [
          'line 7',
          ...create,
          'bipush 100',
          ['ldc', 'DE'],
          `invokevirtual ${INVOICE}.total:${TOTAL}`,
          'pop',
          'return',
        ],
      },
    ],
  });
}

function billingLibrary(): Promise<Buffer> {
  const rate = ['aload_2', 'invokestatic com/acme/pricing/TaxRate.percentIn:(Ljava/lang/String;)I', 'istore_3'];
  const sum = ['iload_1', 'iload_1', 'iload_3', 'imul', 'bipush 100', 'idiv', 'iadd', 'ireturn'];
  const locals = [
    { slot: 1, name: 'net', descriptor: 'I' },
    { slot: 2, name: 'country', descriptor: 'Ljava/lang/String;' },
    { slot: 3, name: 'percent', descriptor: 'I' },
  ];
  const total = { name: 'total', descriptor: TOTAL, locals, code: ['line 21', ...rate, 'line 22', ...sum] };
  return zip({
    ...mavenMetadata('billing', '3.0.0'),
    [`${INVOICE}.class`]: classFile({
      name: INVOICE,
      sourceFile: 'Invoice.java',
      methods: [defaultConstructor(), total],
    }),
    'billing.properties': lines('invoice.prefix=AC', 'payment.timeout=14d'),
  });
}

/** A library is written `artifact:version`. */
function published(library: string, jar: Buffer, dependencies: readonly string[] = []): Files {
  const path = `${REPOSITORY}/com/acme/${library.replace(':', '/')}/${library.replace(':', '-')}`;
  return { [`${path}.jar`]: jar, [`${path}.pom`]: pom(library, dependencies) };
}

function pom(library: string, dependencies: readonly string[]): string {
  const coordinates = (of: string, indent: string): string[] => {
    const [artifactId, version] = of.split(':');
    return Object.entries({ groupId: 'com.acme', artifactId, version }).map(
      ([name, text]) => `${indent}<${name}>${text}</${name}>`,
    );
  };
  return lines(
    '<project xmlns="http://maven.apache.org/POM/4.0.0">',
    '  <modelVersion>4.0.0</modelVersion>',
    ...coordinates(library, '  '),
    '  <dependencies>',
    ...dependencies.flatMap((it) => ['    <dependency>', ...coordinates(it, '      '), '    </dependency>']),
    '  </dependencies>',
    '</project>',
  );
}
