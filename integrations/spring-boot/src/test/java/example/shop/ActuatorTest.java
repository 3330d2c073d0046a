package example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import example.shop.CacheMeters.Counts;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

class ActuatorTest extends RunningShop {
  @Autowired CacheMeters meters;
  @Autowired MeterRegistry registry;
  @Autowired Customers customers;
  @Autowired javax.cache.CacheManager manager;

  @Test
  void metersShowHitsMissesPutsAndEvictions() {
    Counts before = meters.of("searches");

    List.of(1, 2, 3, 1, 4, 5, 1, 5).forEach(page -> catalog.search("sea", page));

    assertThat(since(before, "searches")).isEqualTo(new Counts(3, 5, 5, 2));
  }

  @Test
  void syncCallsCountLikeOthers() throws Exception {
    Counts before = meters.of("reports");

    for (int call = 0; call < 3; call++) {
      catalog.report("sales", () -> "written");
    }

    assertThat(since(before, "reports")).isEqualTo(new Counts(2, 1, 1, 0));
  }

  @Test
  void cacheEvictCountsAsRemovalsAndNotAsEvictions() {
    List.of(1, 2, 3).forEach(catalog::book);
    Counts before = meters.of("books");
    double removalsBefore = removals("books");

    catalog.withdraw(1);
    catalog.restock();

    assertThat(removals("books") - removalsBefore).isEqualTo(3);
    assertThat(since(before, "books").evictions()).isZero();
  }

  @Test
  void aCacheWithStatisticsOffReportsNothing() {
    caches.getCache("drafts").put(1, "draft");

    // Micrometer binds meters that stay at zero before 1.18, and none from then on.
    assertThat(registry.find("cache.puts").tag("cache", "drafts").functionCounters())
        .noneMatch(counter -> counter.count() > 0);
  }

  @Test
  void aDeclaredHibernateRegionHasMeters() {
    customers.register(7, "Ada");
    Counts before = meters.of(Customer.class.getName());

    assertThat(customers.name(7)).isEqualTo("Ada");

    assertThat(since(before, Customer.class.getName())).isEqualTo(new Counts(1, 0, 0, 0));
  }

  @Test
  void aRegionThatHibernateCreatesIsInBootsManagerButTooLateForMeters() {
    assertThat(manager.getCacheNames()).contains(Supplier.class.getName());
    assertThat(registry.find("cache.gets").tag("cache", Supplier.class.getName()).meters())
        .isEmpty();
  }

  private double removals(String cache) {
    return registry
        .get("cache.removals")
        .tag("cache", cache)
        .meter()
        .measure()
        .iterator()
        .next()
        .getValue();
  }

  private Counts since(Counts before, String cache) {
    Counts now = meters.of(cache);
    return new Counts(
        now.hits() - before.hits(),
        now.misses() - before.misses(),
        now.puts() - before.puts(),
        now.evictions() - before.evictions());
  }
}
