package dev.recency;

import static java.util.stream.Collectors.joining;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Describes the public API and the MBeans, one fact on each line. */
final class Api {
  /** Ends the line of each method that a user's class must implement. */
  static final String ABSTRACT = " is abstract";

  private Api() {}

  /** Writes the record of the library that is on the class path, to the file given. */
  public static void main(String[] args) throws IOException, URISyntaxException {
    Files.write(Path.of(args[0]), facts());
  }

  static NavigableSet<String> facts() throws URISyntaxException {
    NavigableSet<String> facts = new TreeSet<>();
    Path library =
        Path.of(LruCache.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    for (JavaClass found : new ClassFileImporter().importPath(library)) {
      boolean isExported = found.getPackageName().matches("dev\\.recency(\\.jcache)?");
      if ((isExported || found.getName().endsWith("MXBean"))
          && found.getModifiers().contains(JavaModifier.PUBLIC)) {
        describe(found.reflect(), isExported)
            .map(fact -> found.getName() + " " + fact)
            .map(fact -> fact.replace("java.lang.", ""))
            .forEach(facts::add);
      }
    }
    return facts;
  }

  private static Stream<String> describe(Class<?> type, boolean mayBeImplemented) {
    List<String> facts = new ArrayList<>();
    facts.add(
        "is "
            + (type.isInterface() ? "an interface" : "a class")
            + " of "
            + List.of(type.getTypeParameters()));
    if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed()) {
      facts.add("can be extended");
    }
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .forEach(parent -> facts.add("extends " + parent.getTypeName()));
    Stream.of(type.getFields())
        .forEach(
            field ->
                facts.add("has " + field.getName() + ": " + field.getGenericType().getTypeName()));
    Stream.of(type.getConstructors())
        .forEach(constructor -> facts.add("has new" + parameters(constructor)));
    for (Method method : type.getMethods()) {
      if (method.getDeclaringClass().getName().startsWith("dev.recency.") && !method.isBridge()) {
        String signature =
            (Modifier.isStatic(method.getModifiers()) ? "static " : "")
                + method.getName()
                + parameters(method);
        facts.add("has " + signature + ": " + method.getGenericReturnType().getTypeName());
        if (mayBeImplemented && Modifier.isAbstract(method.getModifiers())) {
          facts.add(signature + ABSTRACT);
        }
      }
    }
    return facts.stream();
  }

  private static String parameters(Executable member) {
    String thrown =
        Stream.of(member.getExceptionTypes())
            .map(type -> " throws " + type.getName())
            .collect(joining());
    return Stream.of(member.getGenericParameterTypes())
            .map(Type::getTypeName)
            .collect(joining(", ", "(", ")"))
        + thrown;
  }
}
