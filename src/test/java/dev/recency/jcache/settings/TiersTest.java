package dev.recency.jcache.settings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.jcache.LruCachingProvider;
import dev.recency.testing.OwnJvm;
import java.net.URI;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What becomes of Ehcache 3's sizes in bytes, its off-heap tier and its disk. */
@Tag("slow")
class TiersTest extends Sandbox {
  private static final String HEAP_AND_MEGABYTE = "<heap>5</heap><offheap unit='MB'>1</offheap>";

  private static String xml(String body) {
    return "<config xmlns='http://www.ehcache.org/v3'>" + body + "</config>";
  }

  private static String cacheOf(String name, String tiers) {
    return "<cache alias='" + name + "'><resources>" + tiers + "</resources></cache>";
  }

  private Cache<Object, Object> cache(String tiers, String... settings) {
    return manager(write("test.xml", xml(cacheOf("a", tiers))), settings).getCache("a");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          <heap unit='MB'>1</heap>                                  | false
          <heap unit='kB'>1024</heap>                               | false
          <offheap unit='MB'>1</offheap>                            | true
          <heap>5</heap><offheap unit='MB'>1</offheap>              | true
          <heap unit='kB'>9</heap><disk unit='MB'>1</disk>          | true
          <heap>5</heap><offheap unit='kB'>99</offheap><disk>1048576</disk> | true
          """)
  void aCacheHoldsWhatItsLargestTierWouldAndCopiesIfThatSerializes(String tiers, boolean copies) {
    Cache<Object, Object> cache = cache(tiers);
    assertThat(fill(cache, 3_000)).isBetween(850L, 1_000L);

    int[] value = {1};
    cache.put("k", value);
    value[0] = 2;
    assertThat((int[]) cache.get("k")).containsExactly(copies ? 1 : 2);
    assertThat(warnings()).isEmpty();
  }

  @Test
  void aHeapTierThatIsTheLargestStillHoldsItsCount() {
    assertThat(fill(cache("<heap>2000</heap><offheap unit='MB'>1</offheap>"), 3_000))
        .isEqualTo(2_000);
  }

  @Test
  void aValueThatTheHeapTierWouldTakeIsNotRefused() {
    Cache<Object, Object> cache = cache(HEAP_AND_MEGABYTE);
    var unserializable = new Object();

    cache.put("large", new byte[2 << 20]);
    cache.put(unserializable, unserializable);

    assertThat((byte[]) cache.get("large")).hasSize(2 << 20);
    assertThat(cache.get(unserializable)).isSameAs(unserializable);
    assertThat(warnings()).singleElement().asString().contains("'a'", "by reference");
  }

  @ParameterizedTest
  @CsvSource({"capacity=7, 7, 7", "max-memory=2KB, 1, 1", "max-memory=2MB, 1700, 2000"})
  void aBoundOfOurOwnReplacesTheTiers(String setting, long least, long most) {
    assertThat(fill(cache(HEAP_AND_MEGABYTE, "recency.cache.a." + setting), 3_000))
        .isBetween(least, most);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<disk>${unset}</disk>",
        "<offheap unit='pages'>1</offheap>",
        "<disk persistant='true'>1</disk>"
      })
  void aFaultyTierBesideAHeapCostsAWarning(String tier) {
    assertThat(fill(cache("<heap>5</heap>" + tier), 10)).isEqualTo(5);
    assertThat(warnings()).anyMatch(warning -> warning.contains("test.xml line 1"));
  }

  @Test
  void aSharedTierIsDividedEqually() {
    URI file =
        write(
            "test.xml",
            xml(
                "<shared-resources><heap>10</heap></shared-resources>"
                    + cacheOf("a", "<sharedheap/>")
                    + cacheOf("b", "<sharedheap/>")));

    assertThat(declared(manager(file), "b").getCapacity()).isEqualTo(5);
    assertThat(warnings()).singleElement().asString().contains("equal part");
  }

  @Test
  void aPersistentDiskStartsWarm() {
    URI file =
        write(
            "test.xml",
            xml(
                "<persistence directory='"
                    + folder.resolve("data")
                    + "'/>"
                    + cacheOf("kept", "<heap>5</heap><disk unit='MB' persistent='true'>1</disk>")
                    + cacheOf("lost", "<heap>5</heap><disk unit='MB'>1</disk>")));
    try (CacheManager first = manager(file)) {
      first.getCache("kept").put("k", "v");
      first.getCache("lost").put("k", "v");
    }

    assertThat(manager(file).getCache("kept").get("k")).isEqualTo("v");
    assertThat(manager(file).getCache("lost")).isEmpty();
    assertThat(warnings()).isEmpty();
  }

  @Test
  void aHeapBoundThatTheJvmCannotHoldIsWarnedOf() {
    cache("<heap unit='TB'>1</heap>");

    assertThat(warnings())
        .singleElement()
        .asString()
        .contains("'a'", "recency.tune.a.max-memory", "-Xmx");
  }

  @Test
  void twentyDisksOfTenGigabytesFitInASmallHeap() throws Exception {
    String caches =
        IntStream.range(0, 20)
            .mapToObj(i -> cacheOf("c" + i, "<heap>10</heap><disk unit='GB'>10</disk>"))
            .collect(Collectors.joining());

    List<String> sizes =
        OwnJvm.run(List.of("-Xmx64m"), FillAll.class, write("test.xml", xml(caches)).toString());

    assertThat(sizes)
        .hasSize(20)
        .allSatisfy(size -> assertThat(Long.parseLong(size)).isBetween(500L, 900L));
  }

  @Test
  void aCappedCacheSaysSoAndGrowsAgainWhenAnotherCloses() {
    String tiers = "<heap>1</heap><disk unit='PB'>1</disk>";
    CacheManager manager =
        manager(write("test.xml", xml(cacheOf("a", tiers) + cacheOf("b", tiers))));
    long alone = declared(manager, "a").getMaxMemory();

    Cache<Object, Object> other = manager.getCache("b");
    assertThat(declared(manager, "a").getMaxMemory()).isEqualTo(alone / 2);
    other.close();

    assertThat(declared(manager, "a").getMaxMemory())
        .isEqualTo(alone)
        .isEqualTo(Runtime.getRuntime().maxMemory() / 4);
    assertThat(warnings()).hasSize(2).allMatch(warning -> warning.contains("capped"));
  }

  static final class FillAll {
    public static void main(String[] args) {
      CacheManager manager = new LruCachingProvider().getCacheManager(URI.create(args[0]), null);
      manager.getCacheNames().forEach(name -> fill(manager.getCache(name), 20_000));
      manager.getCacheNames().forEach(name -> System.out.println(fill(manager.getCache(name), 0)));
    }
  }
}
