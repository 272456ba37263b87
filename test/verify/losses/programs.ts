// The real programs whose jars are taken away: where their files are, how each is started, and what shows that it runs.
import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export interface Program {
  /** What its folder is, for the usage. */
  readonly folder: string;
  /** Copies it from its folder into the one that is checked. */
  copy(from: string, to: string): void;
  /** Where the jars are in the copy. */
  readonly libraries?: string;
  /** What a user would give as `--main`. */
  readonly main?: string;
  /** Without it, the program is only checked as it was released. */
  readonly start?: Start;
}

export interface Start {
  /** Java's arguments. It runs in a folder that has `files`, and the copy as `program`. */
  readonly args: readonly string[];
  readonly files?: Readonly<Record<string, string>>;
  readonly input?: string;
  /** What a server prints once it is up. Any other program must exit with 0. */
  readonly ready?: RegExp;
  /** What a server prints of a part that did not start, although it stays up. */
  readonly broken?: RegExp;
}

function copyJars(...folders: string[]): Program['copy'] {
  return (from, to) => {
    for (const folder of folders) {
      for (const name of readdirSync(join(from, folder)).filter((it) => it.endsWith('.jar')))
        cpSync(join(from, folder, name), join(to, name), { dereference: true });
    }
  };
}

const copyAll: Program['copy'] = (from, to) => cpSync(from, to, { recursive: true, dereference: true });

export function writeFiles(folder: string, files: Start['files'] = {}): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

const MAVEN = 'org.apache.maven.cli.MavenCli';
const TOMCAT = 'org.apache.catalina.startup.Bootstrap';
const KOTLIN = 'org.jetbrains.kotlin.cli.jvm.K2JVMCompiler';
const PMD = 'net.sourceforge.pmd.cli.PmdCli';

const PMD_FLAGS = ['--no-cache', '--no-progress', '--no-fail-on-violation'];
const REQUEST = '{"jsonrpc":"2.0","id":1,"method":"none"}';

const POM = `<project><modelVersion>4.0.0</modelVersion>
  <groupId>sample</groupId><artifactId>sample</artifactId><version>1</version><packaging>pom</packaging>
</project>`;

const SERVER = `<Server port="-1"><Service name="Catalina">
  <Connector address="127.0.0.1" port="0"/>
  <Engine name="Catalina" defaultHost="localhost"><Host name="localhost" appBase="webapps"/></Engine>
</Service></Server>`;

/** The two servlets that Tomcat's own `web.xml` starts in every application. */
const WEB = `<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">${[
  'org.apache.catalina.servlets.DefaultServlet',
  'org.apache.jasper.servlet.JspServlet',
]
  .map((name) => `<servlet-name>${name}</servlet-name><servlet-class>${name}</servlet-class>`)
  .map((servlet) => `<servlet>${servlet}<load-on-startup>1</load-on-startup></servlet>`)
  .join('')}</web-app>`;

export const PROGRAMS: Readonly<Record<string, Program>> = {
  maven: {
    folder: "Maven 3.9's home",
    copy: copyJars('lib', 'boot'),
    main: MAVEN,
    start: {
      args: ['-cp', 'program/*', '-Dmaven.multiModuleProjectDirectory=.', MAVEN, '--offline', '--quiet', 'validate'],
      files: { 'pom.xml': POM },
    },
  },
  tomcat: {
    folder: "Tomcat 10's home",
    copy: copyJars('lib', 'bin'),
    main: TOMCAT,
    start: {
      args: ['-cp', 'program/*', '-Dcatalina.home=.', TOMCAT, 'start'],
      files: {
        'conf/server.xml': SERVER,
        'conf/web.xml': WEB,
        'conf/catalina.properties': 'common.loader=\n',
        'webapps/ROOT/index.html': 'sample',
      },
      ready: /Server startup in/,
      broken: /^SEVERE/m,
    },
  },
  boot: {
    folder: "Spring Tools' language server, an unpacked Spring Boot 2 application",
    copy: copyAll,
    libraries: 'BOOT-INF/lib',
    start: {
      args: ['-cp', 'program', 'org.springframework.boot.loader.JarLauncher'],
      // Some losses silence its log. It refuses this request once it is up.
      input: `Content-Length: ${REQUEST.length}\r\n\r\n${REQUEST}`,
      ready: /Started \w+ in|"jsonrpc"/,
    },
  },
  kotlin: {
    folder: "Kotlin's home",
    copy: copyJars('lib'),
    main: KOTLIN,
    start: {
      args: ['-jar', 'program/kotlin-compiler.jar', '-no-stdlib', '-cp', 'program/kotlin-stdlib.jar', 'sample.kt'],
      files: { 'sample.kt': 'fun main() = println("sample")\n' },
    },
  },
  pmd: {
    folder: "PMD 7's home",
    copy: copyJars('lib'),
    main: PMD,
    start: {
      args: [
        '-cp',
        'program/*',
        PMD,
        'check',
        ...PMD_FLAGS,
        '-R',
        'category/java/bestpractices.xml',
        '-d',
        'Sample.java',
      ],
      files: { 'Sample.java': 'class Sample { private int unused; }\n' },
    },
  },
  spark: { folder: "Spark's jars", copy: copyAll },
};
