package dev.recency;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.Map.entry;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import dev.recency.jcache.LruCachingProvider;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

/**
 * Holds the layout. A <i>part</i> is a package, named without {@code dev.recency}, or the provider
 * class: that is the entry point, so it stands above everything although it lives beside the types
 * that everything uses.
 */
class ArchitectureTest {
  private static final String ROOT = "dev.recency";
  private static final String ENTRY_POINT = "LruCachingProvider";

  /** Each part, and all that it may import beside {@code java.*} and JSpecify. */
  private static final Map<String, Set<String>> MAY_IMPORT =
      Map.ofEntries(
          row(ENTRY_POINT, "jcache.provider javax.cache"),
          row(
              "jcache.provider",
              """
              jcache jcache.sharing jcache.management jcache.report jcache.events jcache.operations
              jcache.memory jcache.warmstart jcache.copying jcache.settings.discovery jcache.settings.objects
              jcache.settings dev.recency CORE javax.cache
              """),
          row("jcache", "dev.recency CORE javax.cache"),
          row("jcache.sharing", "jcache.events jcache.operations jcache.copying CORE javax.cache"),
          row(
              "jcache.management",
              "jcache.report jcache.operations dev.recency CORE javax.cache javax.management"),
          row("jcache.report", "dev.recency"),
          row("jcache.events", "jcache.operations jcache.copying dev.recency CORE javax.cache"),
          row("jcache.operations", "jcache.copying CORE javax.cache"),
          row("jcache.warmstart", "jcache.operations jcache.copying CORE"),
          row("jcache.memory", "jcache.copying core.table com.sun"),
          row("jcache.copying", "javax.cache"),
          row("jcache.settings.objects", "jcache.settings javax.cache"),
          row(
              "jcache.settings.discovery",
              """
              jcache.settings.properties jcache.settings.ehcache jcache.settings.caffeine
              jcache.settings javax.cache
              """),
          row("jcache.settings.properties", "jcache.settings javax.cache"),
          row("jcache.settings.ehcache", "jcache.settings javax.cache javax.xml org.xml"),
          row("jcache.settings.caffeine", "jcache.settings javax.cache com.typesafe"),
          row("jcache.settings", "dev.recency javax.cache"),
          row("dev.recency", "CORE"),
          row("core", "core.keys core.eviction core.time core.curve core.table core.support"),
          row("core.keys", "core.table core.support"),
          row("core.eviction", "core.support"),
          row("core.time", "core.table core.support"),
          row("core.curve", "core.eviction core.support"),
          row("core.table", "core.support"),
          row("core.support", ""));

  /** What the exported packages hold beside their public types. */
  private static final Set<String> HELPERS =
      Set.of(
          "dev.recency.Departures",
          "dev.recency.Nulls",
          "dev.recency.MapView",
          "dev.recency.MapParts");

  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(ROOT);

  @Test
  void everyPartHasARowAndEveryRowAPart() {
    assertThat(LIBRARY.stream().map(ArchitectureTest::partOf).collect(toSet()))
        .containsExactlyInAnyOrderElementsOf(MAY_IMPORT.keySet());
  }

  @Test
  void everyPartImportsOnlyWhatItsRowAllows() {
    assertThat(dependencies().filter(it -> !isAllowed(it)).map(Dependency::getDescription))
        .isEmpty();
  }

  @Test
  void noPartsFormACycle() {
    var parts =
        new SliceAssignment() {
          @Override
          public SliceIdentifier getIdentifierOf(JavaClass type) {
            return LIBRARY.contain(type.getName())
                ? SliceIdentifier.of(partOf(type))
                : SliceIdentifier.ignore();
          }

          @Override
          public String getDescription() {
            return "the parts";
          }
        };
    slices().assignedFrom(parts).should().beFreeOfCycles().check(LIBRARY);
  }

  @Test
  void theExportedPackagesHoldOnlyPublicTypesAndNamedHelpers() {
    assertThat(
            LIBRARY.stream()
                .filter(type -> Set.of(ROOT, ROOT + ".jcache").contains(type.getPackageName()))
                .filter(type -> type.isTopLevelClass() && !type.getName().endsWith("package-info"))
                .filter(type -> !type.getModifiers().contains(JavaModifier.PUBLIC))
                .map(JavaClass::getName))
        .containsExactlyInAnyOrderElementsOf(HELPERS);
  }

  /** Any other class must load without that optional jar. */
  @Test
  void onlyTwoClassesImportTypesafeConfig() {
    assertThat(
            dependencies()
                .filter(it -> partOf(it.getTargetClass()).equals("com.typesafe"))
                .map(it -> outermost(it.getOriginClass())))
        .containsOnly(
            "dev.recency.jcache.settings.caffeine.Hocon",
            "dev.recency.jcache.settings.caffeine.Growth");
  }

  /** NullAway checks only the packages that are marked. */
  @Test
  void everyPackageIsNullMarked() {
    assertThat(LIBRARY).allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
  }

  /** {@code CORE} stands for the parts of the core that the two faces may see. */
  private static Map.Entry<String, Set<String>> row(String part, String imports) {
    String all = imports.replace("CORE", "core core.keys core.time core.curve core.support");
    return entry(part, Arrays.stream(all.split("\\s+")).collect(toSet()));
  }

  private static Stream<Dependency> dependencies() {
    return LIBRARY.stream().flatMap(type -> type.getDirectDependenciesFromSelf().stream());
  }

  private static boolean isAllowed(Dependency dependency) {
    String from = partOf(dependency.getOriginClass());
    String to = partOf(dependency.getTargetClass());
    return to.equals(from)
        || to.startsWith("java.")
        || to.equals("org.jspecify")
        || MAY_IMPORT.getOrDefault(from, Set.of()).contains(to);
  }

  /** Another library's class is known by the first two words of its package. */
  private static String partOf(JavaClass given) {
    JavaClass type = given.getBaseComponentType();
    String name = type.isPrimitive() ? "java.lang" : type.getPackageName();
    if (outermost(type).equals(LruCachingProvider.class.getName())) {
      return ENTRY_POINT;
    }
    return name.startsWith(ROOT + ".")
        ? name.substring(ROOT.length() + 1)
        : name.replaceFirst("^(\\w+\\.\\w+).*", "$1");
  }

  private static String outermost(JavaClass type) {
    return type.getName().replaceFirst("\\$.*", "");
  }
}
