// Prints a line for each declaration of Kotlin in a jar, as kotlin-metadata-jvm reads it. kotlin.ts runs it.
import static kotlin.metadata.Attributes.*;

import java.util.*;
import java.util.function.Function;
import java.util.zip.*;
import kotlin.metadata.*;
import kotlin.metadata.jvm.*;
import org.jetbrains.org.objectweb.asm.ClassReader;
import org.jetbrains.org.objectweb.asm.tree.*;

public class ReadMetadata {
  static final java.io.PrintWriter OUT = new java.io.PrintWriter(System.out, false, java.nio.charset.StandardCharsets.UTF_8);
  static String owner;

  public static void main(String[] args) throws Exception {
    try (ZipFile jar = new ZipFile(args[0])) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        if (!entry.getName().endsWith(".class")) continue;
        ClassNode node = new ClassNode();
        new ClassReader(jar.getInputStream(entry)).accept(node, ClassReader.SKIP_CODE);
        owner = node.name;
        for (AnnotationNode annotation : Objects.requireNonNullElse(node.visibleAnnotations, List.<AnnotationNode>of())) {
          if (annotation.desc.equals("Lkotlin/Metadata;")) print(read(annotation));
        }
      }
    }
    OUT.flush();
  }

  static KotlinClassMetadata read(AnnotationNode annotation) {
    Map<Object, Object> values = new HashMap<>();
    for (int at = 0; at < annotation.values.size(); at += 2) values.put(annotation.values.get(at), annotation.values.get(at + 1));
    Function<String, List<?>> array = name -> (List<?>) values.getOrDefault(name, List.of());
    int[] version = array.apply("mv").stream().mapToInt(it -> (Integer) it).toArray();
    String[] data = array.apply("d1").toArray(new String[0]), strings = array.apply("d2").toArray(new String[0]);
    return KotlinClassMetadata.readLenient(JvmMetadataUtil.Metadata((Integer) values.get("k"), version, data, strings, null, null, null));
  }

  static void print(KotlinClassMetadata metadata) {
    if (metadata instanceof KotlinClassMetadata.FileFacade it) members(it.getKmPackage());
    if (metadata instanceof KotlinClassMetadata.MultiFileClassPart it) members(it.getKmPackage());
    if (metadata instanceof KotlinClassMetadata.MultiFileClassFacade it) line("facade", it.getPartClassNames());
    if (!(metadata instanceof KotlinClassMetadata.Class found)) return;
    KmClass it = found.getKmClass();
    String keyword = getKind(it) == ClassKind.ENUM_ENTRY ? "class" : lower(getKind(it)).replace('_', ' ');
    line(keyword, className(it.getName()),
        words(lower(getVisibility(it)), true, lower(getModality(it)), true, "expect", isExpect(it), "external", isExternal(it),
            "inner", isInner(it), "fun", isFunInterface(it), "value", isValue(it), "data", isData(it)),
        list(it.getTypeParameters(), ReadMetadata::typeParameter), list(it.getSupertypes(), ReadMetadata::type),
        new TreeSet<>(list(it.getKmEnumEntries(), KmEnumEntry::getName)), new TreeSet<>(it.getNestedClasses()));
    for (KmConstructor one : it.getConstructors()) {
      line("constructor constructor", words(lower(getVisibility(one)), true), "[] -", list(one.getValueParameters(), ReadMetadata::parameter),
          "-", signature(JvmExtensionsKt.getSignature(one)), "- []");
    }
    members(it);
  }

  static void members(KmDeclarationContainer container) {
    for (KmFunction it : container.getFunctions()) {
      line("fun", it.getName(),
          words(lower(getVisibility(it)), true, lower(getModality(it)), true, "expect", isExpect(it), "external", isExternal(it),
              "tailrec", isTailrec(it), "suspend", isSuspend(it), "inline", isInline(it), "infix", isInfix(it), "operator", isOperator(it)),
          list(it.getTypeParameters(), ReadMetadata::typeParameter), type(it.getReceiverParameterType()),
          list(it.getValueParameters(), ReadMetadata::parameter), type(it.getReturnType()), signature(JvmExtensionsKt.getSignature(it)), "- []");
    }
    for (KmProperty it : container.getProperties()) {
      List<String> accessors = new ArrayList<>(List.of(accessor(it.getGetter(), JvmExtensionsKt.getGetterSignature(it))));
      if (isVar(it)) accessors.add(accessor(it.getSetter(), JvmExtensionsKt.getSetterSignature(it)));
      line(isVar(it) ? "var" : "val", it.getName(),
          words(lower(getVisibility(it)), true, lower(getModality(it)), true, "expect", isExpect(it), "external", isExternal(it),
              "const", isConst(it), "lateinit", isLateinit(it)),
          list(it.getTypeParameters(), ReadMetadata::typeParameter), type(it.getReceiverParameterType()), "[]", type(it.getReturnType()),
          "-", signature(JvmExtensionsKt.getFieldSignature(it)), accessors);
    }
    for (KmTypeAlias it : container.getTypeAliases()) {
      line("typealias", it.getName(), words(lower(getVisibility(it)), true), list(it.getTypeParameters(), ReadMetadata::typeParameter),
          "- []", type(it.getUnderlyingType()), "- - []");
    }
  }

  static String accessor(KmPropertyAccessorAttributes it, JvmMemberSignature method) {
    return words(lower(getVisibility(it)), true, "external", isExternal(it), "inline", isInline(it)) + isNotDefault(it) + " " + signature(method);
  }

  static String parameter(KmValueParameter it) {
    KmType element = it.getVarargElementType();
    return words("vararg", element != null, "crossinline", isCrossinline(it), "noinline", isNoinline(it))
        + it.getName() + ":" + type(element != null ? element : it.getType()) + (getDeclaresDefaultValue(it) ? "=" : "");
  }

  static String typeParameter(KmTypeParameter it) {
    return words("reified", isReified(it), lower(it.getVariance()), it.getVariance() != KmVariance.INVARIANT)
        + it.getName() + list(it.getUpperBounds(), ReadMetadata::type);
  }

  static String type(KmType it) {
    if (it == null) return "-";
    KmClassifier classifier = it.getClassifier();
    String name = classifier instanceof KmClassifier.Class named ? className(named.getName())
        : classifier instanceof KmClassifier.TypeAlias alias ? className(alias.getName())
        : "#" + ((KmClassifier.TypeParameter) classifier).getId();
    List<String> given = list(it.getArguments(), one -> one.getType() == null ? "*" : lower(one.getVariance()).replace("invariant", "") + type(one.getType()));
    String suffix = isNullable(it) ? "?" : it.getFlexibleTypeUpperBound() != null ? "!" : isDefinitelyNonNull(it) ? " & Any" : "";
    boolean hasReceiver = JvmExtensionsKt.getAnnotations(it).stream().anyMatch(one -> one.getClassName().equals("kotlin/ExtensionFunctionType"));
    return name + given + suffix + (isSuspend(it) ? "S" : "") + (hasReceiver ? "R" : "") + "(" + type(it.getOuterType()) + " " + type(it.getAbbreviatedType()) + ")";
  }

  /** The library marks a local class with a dot. */
  static String className(String name) {
    return name.replaceFirst("^\\.", "");
  }

  static String signature(JvmMemberSignature it) {
    return it == null ? "-" : it.getName() + ":" + it.getDescriptor();
  }

  static String lower(Enum<?> it) {
    return it.name().toLowerCase(Locale.ROOT).replace("_to_this", "");
  }

  /** Each word is followed by whether it applies. */
  static String words(Object... pairs) {
    Set<Object> words = new TreeSet<>();
    for (int at = 0; at < pairs.length; at += 2) if ((Boolean) pairs[at + 1]) words.add(pairs[at]);
    return words.toString();
  }

  static <T> List<String> list(List<T> items, Function<T, String> spell) {
    return items.stream().map(spell).toList();
  }

  static void line(Object... parts) {
    OUT.println(owner + " " + String.join(" ", list(List.of(parts), String::valueOf)));
  }
}
