package example.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.junit.jupiter.api.Test;

class CacheableTest extends RunningShop {
  @Test
  void aSecondCallIsServedFromTheCache() {
    Book first = catalog.book(1);

    assertThat(catalog.book(1)).isEqualTo(first);
    assertThat(warehouse.takeLookups()).isOne();
  }

  @Test
  void aNullResultIsRemembered() {
    assertThat(catalog.book(0)).isNull();
    assertThat(catalog.book(0)).isNull();
    assertThat(warehouse.takeLookups()).isOne();
  }

  @Test
  void anExceptionReachesTheCallerAndIsNotRemembered() {
    assertThatIllegalArgumentException().isThrownBy(() -> catalog.book(-1));
    assertThatIllegalArgumentException().isThrownBy(() -> catalog.book(-1));
    assertThat(warehouse.takeLookups()).isEqualTo(2);
  }

  @Test
  void changingAResultLeavesTheCacheAlone() {
    catalog.book(1).tags().add("after the miss");
    catalog.book(1).tags().add("after the hit");

    assertThat(catalog.book(1).tags()).containsExactly("new");
  }

  @Test
  void aKeyOfSeveralArgumentsIsFoundAgain() {
    catalog.search("sea", 1);
    catalog.search("sea", 2);

    assertThat(catalog.search("sea", 1)).containsExactly("sea, page 1");
    assertThat(warehouse.takeLookups()).isEqualTo(2);
  }

  @Test
  void aFullCacheDropsTheLeastRecentlyUsedResultOnly() {
    List.of(1, 2, 3, 1, 4).forEach(page -> catalog.search("sea", page));
    assertThat(warehouse.takeLookups()).isEqualTo(4);

    List.of(1, 3, 4).forEach(page -> catalog.search("sea", page));
    assertThat(warehouse.takeLookups()).isZero();

    catalog.search("sea", 2);
    assertThat(warehouse.takeLookups()).isOne();
  }

  @Test
  void cachePutReplacesTheResult() {
    catalog.book(1);
    Book revised = catalog.revise(new Book(1, "Second edition", List.of()));

    assertThat(catalog.book(1)).isEqualTo(revised);
    assertThat(warehouse.takeLookups()).isOne();
  }

  @Test
  void cacheEvictForgetsOneKey() {
    List.of(1, 2).forEach(catalog::book);
    warehouse.takeLookups();

    catalog.withdraw(1);

    catalog.book(2);
    assertThat(warehouse.takeLookups()).isZero();
    catalog.book(1);
    assertThat(warehouse.takeLookups()).isOne();
  }

  @Test
  void cacheEvictOfAllEntriesForgetsEveryKey() {
    List.of(1, 2).forEach(catalog::book);
    warehouse.takeLookups();

    catalog.restock();

    List.of(1, 2).forEach(catalog::book);
    assertThat(warehouse.takeLookups()).isEqualTo(2);
  }
}
