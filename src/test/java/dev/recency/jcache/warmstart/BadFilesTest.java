package dev.recency.jcache.warmstart;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.logging.LogRecord;
import java.util.zip.CRC32C;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A file that cannot be trusted costs a warning and a cold start. */
@Tag("slow")
class BadFilesTest extends Restarts {
  private static final Map<Object, Object> ENTRIES =
      Map.of("text", "v", 7L, new ArrayList<>(List.of(1, "two")), 'c', LocalDate.of(2020, 2, 29));

  /** {@link #ENTRIES} in version 1 of the format, which every later release must read. */
  private static final Path VERSION_1 = Path.of("src/test/resources/warm-start/version-1.warm");

  private void assertColdStart(LruJCache<Object, Object> cache, String cause) {
    assertThat(cache).isEmpty();
    assertThat(log.warnings(""))
        .singleElement()
        .extracting(LogRecord::getMessage)
        .asString()
        .contains("'a' starts cold", cause);
    assertThat(files()).singleElement().asString().endsWith(".lock");
  }

  @Test
  void versionOneIsRead() throws IOException {
    Files.write(save(Map.of()), Files.readAllBytes(VERSION_1));

    assertThat(contents(start())).isEqualTo(ENTRIES);
  }

  @Test
  void aFileThatIsCutOrChangedAnywhereGivesNoEntry() throws IOException {
    Path file = save(ENTRIES);
    byte[] whole = Files.readAllBytes(file);
    for (int at = 0; at < whole.length; at++) {
      byte[] flipped = whole.clone();
      flipped[at] ^= (byte) (1 << at % 8);
      for (byte[] damaged : List.of(Arrays.copyOf(whole, at), flipped)) {
        assertThat(restore(file, damaged)).as("at byte %d", at).isEmpty();
      }
    }
    assertThat(log.warnings("starts cold")).hasSize(2 * whole.length);
  }

  /** The checksum is mended, so that the damage reaches the parser. */
  @Test
  void noBodyFailsAStartOrLeavesItHalfDone() throws IOException {
    Path file = save(ENTRIES);
    byte[] whole = Files.readAllBytes(VERSION_1);
    int body = Format.MAGIC.length + Integer.BYTES + Long.BYTES;
    int end = whole.length - Integer.BYTES;
    var random = new Random(Long.getLong("fuzz.seed", 1));
    for (int round = Integer.getInteger("fuzz.rounds", 1_500); round > 0; round--) {
      byte[] damaged = whole.clone();
      random
          .ints(1 + random.nextInt(3), body, end)
          .boxed()
          .toList()
          .forEach(at -> damaged[at] = (byte) random.nextInt());
      var checksum = new CRC32C();
      checksum.update(damaged, body, end - body);
      ByteBuffer.wrap(damaged).putInt(end, (int) checksum.getValue());
      int refusals = log.warnings("starts cold").size();

      Map<Object, Object> restored = restore(file, damaged);

      assertThat(restored)
          .hasSizeLessThanOrEqualTo(
              log.warnings("starts cold").size() > refusals ? 0 : ENTRIES.size());
    }
    assertThat(log.warnings("checksum")).isEmpty();
    assertThat(log.warnings("starts cold")).isNotEmpty();
  }

  private Map<Object, Object> restore(Path file, byte[] bytes) throws IOException {
    Files.write(file, bytes);
    try (CacheManager manager = open(directory, null)) {
      Map<Object, Object> contents = contents(create(manager, "a", warm()));
      manager.destroyCache("a");
      return contents;
    }
  }

  @Test
  void aForeignFile() throws IOException {
    Files.writeString(save(ENTRIES), "something else altogether");

    assertColdStart(start(), "no warm-start file");
  }

  @Test
  void aFileOfALaterVersion() throws IOException {
    Path file = save(ENTRIES);
    Files.write(
        file, ByteBuffer.wrap(Files.readAllBytes(file)).putInt(Format.MAGIC.length, 2).array());

    assertColdStart(start(), "version 2");
  }

  @Test
  void anotherCachesFile() throws IOException {
    Path file = save(ENTRIES);
    Files.delete(file);
    create(run(null), "b", warm()).close();
    Files.move(savedFile(), file);

    assertColdStart(start(), "another cache's");
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aLinkIsNotFollowed(@TempDir Path elsewhere) throws IOException {
    Path file = save(ENTRIES);
    Path target = Files.move(file, elsewhere.resolve("target"));
    Files.createSymbolicLink(file, target);

    assertColdStart(start(), "a link");
    assertThat(target).isNotEmptyFile();
  }

  @Test
  void entriesOfOtherTypesThanTheCacheNowHas() {
    save(Map.of("text", "v", "number", 1));

    Cache<String, String> cache =
        run(null)
            .createCache(
                "a",
                new LruConfiguration<String, String>()
                    .setTypes(String.class, String.class)
                    .setWarmStart(true));

    assertThat(cache).isEmpty();
    assertThat(log.warnings("starts cold")).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          class Value implements Serializable { static final long serialVersionUID = 1; int a, b; } | has changed
          class Value implements Serializable { static final long serialVersionUID = 2; int a; }    | has changed
          class Value implements Serializable { static final long serialVersionUID = 1; long a; }   | has changed
          class Other {}                                                                            | Value
          """)
  void aClassThatHasChanged(String after, String cause, @TempDir Path classes) throws Exception {
    String before =
        "class Value implements Serializable { static final long serialVersionUID = 1; int a; }";
    try (URLClassLoader old = compile(before, classes.resolve("old"));
        URLClassLoader changed = compile(after, classes.resolve("new"))) {
      Constructor<?> constructor = old.loadClass("Value").getDeclaredConstructor();
      constructor.setAccessible(true);
      try (LruJCache<Object, Object> cache = create(run(old), "a", warm())) {
        cache.put("plain", "v");
        cache.put("k", List.of(constructor.newInstance()));
      }
      try (LruJCache<Object, Object> same = create(run(old), "a", warm())) {
        assertThat(same.size()).isEqualTo(2);
      }

      assertColdStart(create(run(changed), "a", warm()), cause);
    }
  }

  private static URLClassLoader compile(String source, Path folder) throws IOException {
    Path file =
        Files.writeString(
            Files.createDirectories(folder).resolve("Source.java"), "import java.io.*; " + source);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", file.toString()))
        .isZero();
    return new URLClassLoader(new URL[] {folder.toUri().toURL()});
  }

  @Test
  void aRunThatCouldNotReadTheFileLeavesNoneForTheNext() throws IOException {
    Path file = save(ENTRIES);
    Files.createDirectory(Path.of(file.toString().replace(".warm", ".lock")));

    assertThat(start()).isEmpty();
    assertThat(file).doesNotExist();
  }

  @Test
  void aDirectoryThatCannotBeMadeCostsAWarning() throws IOException {
    directory = Files.createFile(directory.resolve("file")).resolve("below");

    try (LruJCache<Object, Object> cache = start()) {
      cache.put("k", "v");
      assertThat(cache.get("k")).isEqualTo("v");
    }

    assertThat(log.warnings("cannot use the directory")).hasSize(1);
  }
}
