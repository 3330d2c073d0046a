package dev.recency.benchmarks.suite;

import static dev.recency.benchmarks.Provider.MAP;
import static dev.recency.benchmarks.Provider.RECENCY;

import dev.recency.benchmarks.Provider;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds libraries on the class path. */
final class Jars {
  private Jars() {}

  /** Returns the jars that a provider loads classes from; annotations and XML binding are not. */
  static List<File> of(Provider provider) {
    return switch (provider) {
      case RECENCY -> named("recency");
      case CAFFEINE -> named("jcache", "caffeine", "config");
      case CACHE2K -> named("cache2k-jcache", "cache2k-core", "cache2k-api");
      case EHCACHE -> named("ehcache", "slf4j-api");
      case MAP -> List.of();
    };
  }

  /** Returns the jars of these artifacts, in whatever version the build chose. */
  static List<File> named(String... artifacts) {
    List<File> classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(File::new)
            .toList();
    List<File> jars = new ArrayList<>();
    for (String artifact : artifacts) {
      jars.add(
          classPath.stream()
              .filter(file -> file.getName().matches(artifact + "-\\d.*\\.jar"))
              .findFirst()
              .orElseThrow(
                  () -> new IllegalStateException(artifact + " is not on the class path")));
    }
    return jars;
  }
}
