package example.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.util.Set;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;

class LifecycleTest extends StockedLibrary {
  @Test
  void hibernateCreatesItsRegionsInTheDefaultManagerWithoutBeingToldTheProvider() {
    open();

    assertThat(manager()).isSameAs(Caching.getCachingProvider().getCacheManager());
    assertThat(manager().getCachingProvider().getClass().getSimpleName())
        .isEqualTo("LruCachingProvider");
    assertThat(manager().getCacheNames())
        .containsExactlyInAnyOrder(
            "example.library.Author",
            "example.library.Author.books",
            "example.library.Author##NaturalId",
            "example.library.Book",
            "example.library.Loan",
            "default-query-results-region",
            "default-update-timestamps-region");
  }

  @Test
  void closingTheSessionFactoryLeavesNothingBehindAndAnotherCanStart() throws JMException {
    open("per-region.properties");
    CacheManager first = manager();
    assertThat(cacheBeans()).hasSize(7);

    library.close();
    assertThat(first.isClosed()).isTrue();
    assertThat(cacheBeans()).isEmpty();

    open("per-region.properties");
    assertThat(statements(() -> library.book(1))).isOne();
    assertThat(statements(() -> library.book(1))).isZero();
  }

  private static Set<ObjectName> cacheBeans() throws JMException {
    return ManagementFactory.getPlatformMBeanServer()
        .queryNames(new ObjectName("javax.cache:*"), null);
  }
}
