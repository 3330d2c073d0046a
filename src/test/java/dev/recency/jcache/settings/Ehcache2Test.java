package dev.recency.jcache.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.time.Duration;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a comparison with Ehcache 2 itself, in integrations/peer-files, cannot show. */
class Ehcache2Test extends Sandbox {
  private URI file(String body) {
    return write("ehcache.xml", "<ehcache updateCheck='false'>\n" + body + "\n</ehcache>");
  }

  @Test
  void defaultCacheIsOnlyForTheCachesThatTheFileDoesNotName() {
    CacheManager manager =
        manager(
            file(
                "<defaultCache maxElementsInMemory='5' timeToLiveSeconds='60'/><cache name='a' maxEntriesLocalHeap='0'/>"));

    assertThat(manager.getCacheNames()).containsExactly("a");
    assertThat(limits(declared(manager, "a"))).isEqualTo(limits(Long.MAX_VALUE, "never", "never"));
    assertThat(limits(created(manager, "b"))).isEqualTo(limits(5, "PT1M", "never"));
    assertThat(limits(created(manager, "default-update-timestamps-region")))
        .isEqualTo(limits(Long.MAX_VALUE, "never", "never"));
    assertThat(warnings()).isEmpty();
  }

  @Test
  void readsKeepAnEntryAliveOnlyUpToItsTimeToLive() {
    Cache<Object, Object> cache =
        manager(
                file(
                    "<defaultCache maxEntriesLocalHeap='5' timeToLiveSeconds='90' timeToIdleSeconds='60'/>"))
            .createCache("a", clocked());

    cache.put("k", "v");
    advance(Duration.ofSeconds(50));
    cache.get("k");

    assertThat(livesFor(cache, Duration.ofSeconds(40))).isTrue();
  }

  @Test
  void copyingIsForValuesSoThatKeysNeedNotBeSerializable() {
    Cache<Object, Object> cache =
        manager(
                file(
                    "<cache name='a' maxEntriesLocalHeap='5' copyOnRead='true' copyOnWrite='true'/>"))
            .getCache("a");
    var key = new Object();
    int[] value = {1};

    cache.put(key, value);
    value[0] = 2;
    ((int[]) cache.get(key))[0] = 3;

    assertThat((int[]) cache.get(key)).containsExactly(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          maxBytesLocalHeap='1M'                                                   | 850 | 1000
          maxEntriesLocalHeap='5' maxEntriesLocalDisk='70'                         | 5   | 5
          maxEntriesLocalHeap='5' overflowToDisk='true' maxElementsOnDisk='70'     | 70  | 70
          maxEntriesLocalHeap='90' overflowToDisk='true' maxElementsOnDisk='70'    | 90  | 90
          maxEntriesLocalHeap='5' overflowToDisk='true' maxBytesLocalDisk='1m'     | 850 | 1000
          maxEntriesLocalHeap='5' overflowToDisk='true'                            | 3000 | 3000
          maxEntriesLocalHeap='5' overflowToOffHeap='true' maxBytesLocalOffHeap='1024k' | 850 | 1000
          """)
  void aCacheHoldsWhatItsLargestStoreWould(String attributes, long least, long most) {
    Cache<Object, Object> cache =
        manager(file("<cache name='a' " + attributes + "/>")).getCache("a");

    assertThat(fill(cache, 3_000)).isBetween(least, most);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "overflowToDisk='true' diskPersistent='true'>",
        "><persistence strategy='localRestartable'/>"
      })
  void aPersistentCacheStartsWarm(String rest) {
    system("ehcache.disk.store.dir", folder.toString());
    URI file =
        file(
            "<diskStore path='ehcache.disk.store.dir/data'/><cache name='a' maxEntriesLocalHeap='5' "
                + rest
                + "</cache>");
    try (CacheManager first = manager(file)) {
      first.getCache("a").put("k", "v");
    }

    assertThat(folder.resolve("data")).isNotEmptyDirectory();
    assertThat(manager(file).getCache("a").get("k")).isEqualTo("v");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          memoryStoreEvictionPolicy='LFU'>                 | eviction
          ><cacheEventListenerFactory class='a.B'/>        | listeners
          ><terracotta/>                                   | shared
          ><searchable/>                                   | searchable
          transactionalMode='xa'>                          | transaction
          timeToLiveSeconds='010'>                         | octal
          """)
  void whatCannotBeHonouredGetsOneWarningWithTheWayForward(String rest, String wayForward) {
    CacheManager manager =
        manager(file("<cache name='a' maxEntriesLocalHeap='5' " + rest + "</cache>"));

    assertThat(declared(manager, "a").getCapacity()).isEqualTo(5);
    assertThat(warnings()).singleElement().asString().contains("ehcache.xml line 2", wayForward);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          <cache maxEntriesLocalHeap='5'/>                    | name is missing
          <cache name='a' maxEntriesLocalHeap='many'/>        | not a whole number
          <cache name='a' maxEntriesLocalHeep='5'/>           | Did you mean maxEntriesLocalHeap?
          <cache name='a' maxBytesLocalHeap='5 lots'/>        | not a size
          <cache name='a' maxBytesLocalHeap='5%'/>            | no part of a pool
          <cache name='a' maxEntriesLocalHeap='${unset}'/>    | -Dunset=
          <defaultCache/><defaultCache/>                      | defined twice
          """)
  void whatEhcacheRefusesIsRefusedWithTheLineAndTheRemedy(String body, String remedy) {
    assertThatThrownBy(() -> manager(file(body)))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("ehcache.xml line 2", remedy);
  }
}
