package dev.recency.jcache.warmstart;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.jcache.LruJCache;
import dev.recency.testing.OwnJvm;
import java.io.File;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Exits, crashes and neighbours, each in a JVM of its own. */
@Tag("slow")
class ProcessesTest extends Restarts {
  private List<String> inOwnJvm(Story story, String... options) throws Exception {
    return OwnJvm.run(List.of(options), Story.class, story.name(), directory.toString());
  }

  @Test
  void aNormalExitSaves() throws Exception {
    inOwnJvm(Story.EXIT);

    assertThat(contents(start())).isEqualTo(Map.of("k", "new"));
  }

  @Test
  void aCrashRevivesNothingAndItsLockIsNoObstacle() throws Exception {
    save(Map.of("k", "old"));

    assertThat(inOwnJvm(Story.CRASH)).containsExactly("old");

    try (LruJCache<Object, Object> cache = start()) {
      assertThat(cache).isEmpty();
    }
    assertThat(savedFile()).exists();
  }

  @Test
  void whatALateShutdownHookChangesIsNotRevived() throws Exception {
    save(Map.of("removed", "old", "updated", "old", "kept", "old"));

    inOwnJvm(Story.LATE_CHANGES);

    assertThat(contents(start())).isEqualTo(Map.of("kept", "old"));
  }

  @Test
  void norIsWhatItClears() throws Exception {
    save(Map.of("k", "old"));

    inOwnJvm(Story.LATE_CLEAR);

    assertThat(start()).isEmpty();
  }

  @Test
  void ofTwoJvmsOnOneDirectoryOnlyTheLastToLeaveSaves() throws Exception {
    try (LruJCache<Object, Object> cache = start()) {
      inOwnJvm(Story.EXIT);
      assertThat(files()).singleElement().asString().endsWith(".lock");
      cache.put("own", "v");
    }

    assertThat(contents(start())).isEqualTo(Map.of("own", "v"));
  }

  @Test
  void theSerialFilterApplies() throws Exception {
    save(Map.of("k", LocalDate.EPOCH));

    assertThat(inOwnJvm(Story.CRASH, "-Djdk.serialFilter=!java.time.*")).containsExactly("null");
  }

  @Test
  void entriesStreamThroughAHeapThatHasNoRoomForThemTwice() throws Exception {
    assertThat(inOwnJvm(Story.FILL, "-Xmx64m")).containsExactly("0");
    assertThat(inOwnJvm(Story.FILL, "-Xmx64m")).containsExactly("4000");
  }

  /** A limit on the size of files fails a write as a full disk does. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskCostsAWarningAndLeavesNoFile() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process child =
        new ProcessBuilder(
                "sh",
                "-c",
                "ulimit -f 2000 && exec \"$@\"",
                "sh",
                java,
                "-cp",
                System.getProperty("java.class.path"),
                Story.class.getName(),
                "FILL",
                directory.toString())
            .redirectErrorStream(true)
            .start();

    assertThat(new String(child.getInputStream().readAllBytes(), UTF_8))
        .contains("is not saved", "will start cold");
    assertThat(child.waitFor()).isZero();
    assertThat(files()).isEmpty();
  }

  enum Story {
    EXIT,
    CRASH,
    LATE_CHANGES,
    LATE_CLEAR,
    FILL;

    public static void main(String[] args) {
      LruJCache<Object, Object> cache = create(open(args[1], null), "a", warm());
      switch (valueOf(args[0])) {
        case EXIT -> cache.put("k", "new");
        case CRASH -> {
          System.out.println(cache.getAndRemove("k"));
          Runtime.getRuntime().halt(0);
        }
        case LATE_CHANGES ->
            onceSaved(
                args[1],
                () -> {
                  cache.remove("removed");
                  cache.put("updated", "new");
                });
        case LATE_CLEAR -> onceSaved(args[1], cache::clear);
        case FILL -> {
          System.out.println(cache.size());
          IntStream.range(0, 4_000).forEach(key -> cache.putIfAbsent(key, new byte[10_000]));
          cache.close();
        }
      }
    }

    private static void onceSaved(String directory, Runnable change) {
      Runnable hook =
          () -> {
            while (new File(directory).list((parent, name) -> name.endsWith(".warm")).length == 0) {
              LockSupport.parkNanos(1_000_000);
            }
            change.run();
          };
      Runtime.getRuntime().addShutdownHook(new Thread(hook));
    }
  }
}
