// Which files on a class path can hide each other: those of which a class loader gives only the first.

/** Papers that no program reads, in the folders where they are usual. */
const PAPER =
  /^(?:META-INF\/)?(?:[^/]*(?:LICEN[CS]E|NOTICE)[^/]*(?<!\.(?:properties|xml|ya?ml|json|lic|key))|(?:README|COPYRIGHT|COPYING|DEPENDENCIES|CHANGE(?:S|LOG)|AUTHORS|DISCLAIMER|THIRD.?PARTY|RELEASE.?NOTES)[^/]*|AL2\.0|ASL2\.0|LGPL2\.1)$|^(?:META-INF\/)?(?:licen[cs]es?|legal|about_files)\/|(?:^|\/)(?:about\.html|overview\.html|package\.html|\.gitkeep|\.DS_Store)$/i;

/** What describes its own jar, or is read from every jar and merged. */
const FOLDERS =
  `maven services versions sbom sisu plexus m2e gradle native-image proguard com.android.tools spring micronaut
  groovy cxf dubbo hk2-locator smithy extensions`.split(/\s+/);
const FILES =
  `MANIFEST.MF INDEX.LIST eclipse.inf beans.xml web-fragment.xml faces-config.xml ejb-jar.xml persistence.xml
  aop.xml jandex.idx microprofile-config.properties io.netty.versions.properties
  org/apache/logging/log4j/core/config/plugins/Log4j2Plugins.dat`.split(/\s+/);
const IN_META_INF = /^(?:[^/]+\.(?:SF|RSA|DSA|EC|kotlin_module)|(?:SIG-|spring[.-]|additional-spring-|quarkus-)[^/]+)$/;
const ELSEWHERE =
  /^(?:reference\.conf|(?:plugin|fragment)\.(?:xml|properties)|\.api_description|\.options)$|^(?:OSGI-(?:INF|OPT)|__MACOSX)\//;
/** Code is no resource. */
const CODE = /\.(?:class|java|jar)$|\/$/;

/** `name` is relative to a root of the class path. */
export function canBeHidden(name: string): boolean {
  if (CODE.test(name) || PAPER.test(name) || ELSEWHERE.test(name)) return false;
  if (!/^META-INF\//i.test(name)) return true;
  const rest = name.slice('META-INF/'.length);
  const isListed = FILES.some((file) => file.toLowerCase() === rest.toLowerCase());
  return !isListed && !IN_META_INF.test(rest) && !FOLDERS.some((folder) => rest.startsWith(`${folder}/`));
}
