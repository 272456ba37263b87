// The groups of well-known libraries whose jars do not state one, because Gradle, Ant or Bazel built them.
import { compareVersions } from '../../projects/compareVersions';

/**
 * A family of artifacts, the package that their classes are in, and the version at which they moved to this group.
 * A `*` stands for any text, and `%` for a word that is the same in all three. The first family that fits counts.
 */
type Family = readonly [group: string, packageName: string, artifacts: string, since?: string];

const SPRING = 'aop aspects beans context context-* core core-test expression instrument jdbc jms messaging orm oxm';
const MORE_SPRING = 'r2dbc test tx web webflux webmvc websocket';
const ECLIPSE_PLATFORM = 'ant compare core debug equinox jface ltk osgi search swt team text ui';

const FAMILIES: readonly Family[] = [
  ['org.springframework', 'org.springframework', `${SPRING} ${MORE_SPRING}`.replace(/\S+/g, 'spring-$&')],
  ['org.springframework', 'org.apache.commons.logging', 'spring-jcl'],
  ['org.springframework.amqp', 'org.springframework.amqp', 'spring-rabbit*'],
  ['org.springframework.%', 'org.springframework.%', 'spring-% spring-%-*'],
  ['io.projectreactor.netty', 'reactor.netty', 'reactor-netty*'],
  ['io.projectreactor', 'reactor', 'reactor-core reactor-test reactor-tools'],
  ['org.reactivestreams', 'org.reactivestreams', 'reactive-streams*'],
  ['io.reactivex.rxjava3', 'io.reactivex.rxjava3', 'rxjava'],
  ['io.reactivex.rxjava2', 'io.reactivex', 'rxjava'],
  ['io.reactivex', 'rx', 'rxjava'],
  ['org.hibernate.common', 'org.hibernate.annotations.common', 'hibernate-commons-annotations', '4'],
  ['org.hibernate.orm', 'org.hibernate', 'hibernate-core hibernate-envers hibernate-jcache hibernate-hikaricp', '6'],

  ['org.eclipse.platform', 'org.eclipse', ECLIPSE_PLATFORM.replace(/\S+/g, 'org.eclipse.$& org.eclipse.$&.*')],
  ['org.eclipse.sisu', 'org.eclipse.sisu', 'org.eclipse.sisu.inject org.eclipse.sisu.plexus'],
  ['org.eclipse.jdt', 'org.eclipse.jdt', 'ecj'],
  ['org.eclipse.%', 'org.eclipse', 'org.eclipse.% org.eclipse.%.*'],
  ['org.aspectj', 'org.aspectj', 'aspectjrt aspectjtools aspectjweaver'],

  ['org.apache.tomcat.embed', 'org.apache', 'tomcat-embed-*'],
  ['org.apache.tomcat', '', 'tomcat-annotations-api tomcat-el-api tomcat-jsp-api tomcat-servlet-api'],
  ['org.apache.tomcat', 'org.apache', 'tomcat-*'],
  ['org.apache.ant', 'org.apache.tools', 'ant ant-*', '1.7'],
  ['ant', 'org.apache.tools', 'ant ant-*'],
  ...['groovy', 'org.apache.groovy', 'org.codehaus.groovy'].flatMap((packageName): Family[] => [
    ['org.apache.groovy', packageName, 'groovy groovy-*', '4'],
    ['org.codehaus.groovy', packageName, 'groovy groovy-*'],
  ]),
  ['org.apache.derby', 'org.apache.derby', 'derby*'],
  ['org.apache.kafka', 'kafka', 'kafka'],
  ['org.apache.kafka', 'org.apache.kafka', 'connect-*'],
  ['org.apache.thrift', 'org.apache.thrift', 'libthrift'],
  ['org.apache.thrift', 'com.facebook.fb303', 'libfb303'],
  ['org.apache.xmlgraphics', 'org.apache', 'batik-* fop fop-* xmlgraphics-commons'],
  ['commons-%', 'org.apache.commons.%', 'commons-%'],
  ['log4j', 'org.apache.log4j', 'log4j'],
  ['oro', 'org.apache.oro', 'oro'],
  ['xalan', 'org.apache', 'xalan serializer'],
  ['xerces', 'org.apache.xerces', 'xercesImpl'],
  ['xml-apis', 'org.w3c', 'xml-apis xml-apis-ext'],
  ['xml-resolver', 'org.apache.xml.resolver', 'xml-resolver'],

  ['org.jetbrains.kotlinx', 'kotlinx', 'kotlinx-* atomicfu*'],
  ['org.jetbrains.kotlin', 'kotlin', 'kotlin-*'],
  ['org.jetbrains.kotlin', 'org.jetbrains.kotlin', 'kotlin-*'],
  ['org.jetbrains', 'org.jetbrains.annotations', 'annotations'],
  ['org.scala-lang', 'scala', 'scala-compiler scala-library scala-reflect scalap scala3-library'],
  ['org.clojure', 'clojure', 'clojure'],

  ['org.junit.%', 'org.junit.%', 'junit-% junit-%-*'],
  ['junit', 'junit', 'junit'],
  ['org.apiguardian', 'org.apiguardian', 'apiguardian-api'],
  ['org.spockframework', 'org.spockframework', 'spock-*'],
  ['org.projectlombok', 'lombok', 'lombok'],
  ['org.checkerframework', 'org.checkerframework', 'checker-qual checker-compat-qual'],
  ['com.github.spotbugs', 'edu.umd.cs.findbugs', 'spotbugs spotbugs-annotations'],
  ['com.google.code.findbugs', 'javax.annotation', 'jsr305'],
  ['net.jcip', 'net.jcip', 'jcip-annotations'],

  ['org.ow2.asm', 'org.objectweb.asm', 'asm asm-*', '4'],
  ['asm', 'org.objectweb.asm', 'asm asm-*'],
  ['cglib', 'net.sf.cglib', 'cglib cglib-nodep'],
  ['antlr', 'antlr', 'antlr'],
  ['aopalliance', 'org.aopalliance', 'aopalliance'],
  ['com.google.inject', 'com.google.inject', 'guice'],
  ['com.google.inject.extensions', 'com.google.inject', 'guice-*'],
  ['com.google.dagger', 'dagger', 'dagger dagger-*'],
  ['com.google.protobuf', 'com.google.protobuf', 'protobuf-java protobuf-java-util protobuf-javalite'],
  ['com.google.crypto.tink', 'com.google.crypto.tink', 'tink tink-*'],
  ['com.github.ben-manes.caffeine', 'com.github.benmanes.caffeine', 'caffeine guava jcache'],
  ['com.squareup.okhttp3', 'okhttp3', 'okhttp okhttp-* logging-interceptor mockwebserver'],
  ['com.squareup.okio', 'okio', 'okio okio-*'],
  ['com.squareup.retrofit2', 'retrofit2', 'retrofit adapter-* converter-*'],
  ['com.typesafe', 'com.typesafe.config', 'config'],
  ['com.jayway.jsonpath', 'com.jayway.jsonpath', 'json-path'],
  ['info.picocli', 'picocli', 'picocli picocli-*'],
  ['org.jcommander', 'com.beust.jcommander', 'jcommander', '1.83'],
  ['com.beust', 'com.beust.jcommander', 'jcommander'],
  ['it.unimi.dsi', 'it.unimi.dsi', 'fastutil fastutil-core'],
  ['org.bouncycastle', 'org.bouncycastle', 'bc*'],
  ['org.jdom', 'org.jdom2', 'jdom2'],
  ['org.dom4j', 'org.dom4j', 'dom4j', '2'],
  ['dom4j', 'org.dom4j', 'dom4j'],
  ['org.mozilla', 'org.mozilla', 'rhino rhino-*'],
  ['org.tukaani', 'org.tukaani.xz', 'xz'],
  ['org.lz4', 'net.jpountz', 'lz4-java', '1.4'],
  ['net.java.dev.jna', 'com.sun.jna', 'jna jna-*'],
  ['net.sf.saxon', 'net.sf.saxon', 'Saxon-HE'],
  ['net.sourceforge.f2j', 'org.netlib', 'arpack_combined_all'],

  ['com.h2database', 'org.h2', 'h2 h2-mvstore'],
  ['com.mysql', 'com.mysql', 'mysql-connector-j'],
  ['mysql', 'com.mysql', 'mysql-connector-java'],
  ['com.oracle.database.jdbc', 'oracle', 'ojdbc*'],
  ['org.mongodb', 'com.mongodb', 'mongo-java-driver mongodb-driver*'],
  ['org.mongodb', 'org.bson', 'bson bson-*'],
  ['org.rocksdb', 'org.rocksdb', 'rocksdbjni'],

  ['javax.%', 'javax.%', 'javax.% % %-api'],
  ['stax', 'javax.xml.stream', 'stax-api'],
  ['javax.annotation', 'javax.annotation', 'jsr250-api'],
  ['javax.servlet', 'javax.servlet', 'jstl'],
  ['javax.transaction', 'javax.transaction', 'jta'],
  ['javax.ws.rs', 'javax.ws.rs', 'jsr311-api'],
  ['javax.xml.bind', 'javax.xml.bind', 'jaxb-api'],
];

let patterns: readonly RegExp[] | undefined;

/**
 * The name alone proves nothing, so the family's package must be among `packages`, which have dots. Where the name
 * only fits a pattern, most must be the family's: `kafka-tools.jar` may be anyone's program with Kafka merged into it.
 * `packages` is absent for a jar that has no classes.
 */
export function knownGroup(artifact: string, version?: string, packages?: readonly string[]): string | undefined {
  patterns ??= FAMILIES.map(([, , artifacts]) => patternOf(artifacts));
  const plain = artifact.replace(/_(?:2\.1\d|3)$/, '');
  for (const [position, [group, packageName, artifacts, since]] of FAMILIES.entries()) {
    const match = patterns[position].exec(plain);
    if (!match || (since && version && compareVersions(version.replace(/[^\d.].*/, ''), since) < 0)) continue;
    const filled = (text: string): string => text.replace('%', match.slice(1).join(''));
    const prefix = packageName && `${filled(packageName)}.`;
    const count = packages?.filter((name) => name.startsWith(prefix)).length ?? 0;
    const isNamed = artifacts.split(' ').includes(plain);
    if (packages ? count > 0 && (isNamed || 2 * count >= packages.length) : isTelling(artifacts)) return filled(group);
  }
  return undefined;
}

/** The families that are known by name alone have jars without classes: starters, and those that only gather others. */
function isTelling(artifacts: string): boolean {
  return /^(?:spring|junit|kotlinx?)-/.test(artifacts);
}

function patternOf(artifacts: string): RegExp {
  const choices = artifacts.replaceAll('.', '\\.').replaceAll('*', '.*').replaceAll('%', '([a-z\\d]+)').split(' ');
  return new RegExp(`^(?:${choices.join('|')})$`);
}
