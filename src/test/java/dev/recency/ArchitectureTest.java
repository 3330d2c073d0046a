package dev.recency;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.recency");

  @Test
  void noPackagesFormACycle() {
    slices().matching("dev.(**)").should().beFreeOfCycles().check(LIBRARY);
  }

  @Test
  void theCoreImportsOnlyTheJdk() {
    classes()
        .that()
        .resideInAPackage("dev.recency.core..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("dev.recency.core..", "java..", "org.jspecify..")
        .check(LIBRARY);
  }

  @Test
  void lruCacheKnowsNothingOfJCache() {
    noClasses()
        .that()
        .resideInAPackage("dev.recency")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("javax..", "dev.recency.jcache..")
        .check(LIBRARY);
  }

  /** NullAway checks only the packages that are marked. */
  @Test
  void everyPackageIsNullMarked() {
    assertThat(LIBRARY).allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
  }
}
